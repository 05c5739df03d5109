// Goes from a view to the text that it stands for.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";

/** Selects the location, in the editor that already shows its file if there is one. */
export async function reveal(location: Location): Promise<void> {
  const uri = vscode.Uri.parse(location.uri);
  const { start, end } = location.range;
  const showing = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  await vscode.window.showTextDocument(uri, {
    viewColumn: showing?.viewColumn ?? vscode.ViewColumn.One,
    selection: new vscode.Range(start.line, start.character, end.line, end.character),
  });
}

/** The active editor, if it holds an ontology. */
export function ontologyEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.languageId === "dl" ? editor : undefined;
}

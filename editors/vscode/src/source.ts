// Goes from a view to the text that it stands for.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { isOntology } from "./ontologies";

function shows(editor: vscode.TextEditor, uri: string): boolean {
  return editor.document.uri.toString() === vscode.Uri.parse(uri).toString();
}

function rangeOf({ range: { start, end } }: Location): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Selects the location, in the editor that already shows its file if there is one. */
export async function reveal(location: Location): Promise<void> {
  const showing = vscode.window.visibleTextEditors.find((editor) => shows(editor, location.uri));
  await vscode.window.showTextDocument(vscode.Uri.parse(location.uri), {
    viewColumn: showing?.viewColumn ?? vscode.ViewColumn.One,
    selection: rangeOf(location),
  });
}

/** Marks the parts of the source that matter to a view, until an ontology is edited. */
export class Underlines implements vscode.Disposable {
  private locations: Location[] = [];
  private readonly look = vscode.window.createTextEditorDecorationType({
    borderStyle: "solid",
    borderWidth: "0 0 2px",
    borderColor: new vscode.ThemeColor("textLink.foreground"),
  });
  private readonly subscriptions = vscode.Disposable.from(
    this.look,
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.set(this.locations);
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (this.locations.length > 0 && contentChanges.length > 0 && isOntology(document)) this.set([]);
    }),
  );

  dispose(): void {
    this.subscriptions.dispose();
  }

  set(locations: Location[]): void {
    this.locations = locations;
    for (const editor of vscode.window.visibleTextEditors) {
      const here = locations.filter(({ uri }) => shows(editor, uri));
      editor.setDecorations(this.look, here.map(rangeOf));
    }
  }
}

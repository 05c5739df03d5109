// Starts the server once an ontology is open, and wires the commands and views to it.

import * as vscode from "vscode";
import { Abbreviations } from "./abbreviations";
import { Converter } from "./convert";
import { HierarchyView, Row } from "./hierarchy";
import { showLenses } from "./lenses";
import { CANDIDATES, ontologyEditor, watchOntologies } from "./ontologies";
import { Panel } from "./panel";
import { PATH_SETTING } from "./program";
import type { ViewKind, ViewParams } from "./protocol";
import { Server } from "./server";
import { showStatus } from "./status";
import { termCommands } from "./termCommands";

const VIEW_COMMANDS: Record<string, ViewKind> = {
  "dlsp.showExplanation": "explanation",
  "dlsp.showProof": "proof",
  "dlsp.showModel": "model",
  "dlsp.showTableau": "tableau",
  "dlsp.showNeighbourhood": "neighbourhood",
};

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, "dist"), (params, token) => server.view(params, token));
  const show = (params: ViewParams): Promise<void> => panel.show(params);
  const server: Server = new Server(context, show);
  const converter = new Converter(context, server.log);
  const hierarchy = new HierarchyView(server);
  const start = (): void => {
    if (running) return;
    running = server;
    void vscode.commands.executeCommand("setContext", "dlsp.active", true);
    void server.restart();
  };
  const restartIfStarted = (): void => void running?.restart();

  context.subscriptions.push(
    panel,
    hierarchy,
    termCommands(server, hierarchy),
    new Abbreviations((name) => server.symbolOf(name)),
    showLenses(server, CANDIDATES),
    showStatus(server),
    ...Object.entries(VIEW_COMMANDS).map(([command, kind]) =>
      vscode.commands.registerCommand(command, async (clicked: unknown) => {
        const params = viewParams(kind, clicked);
        if (params) await show(params);
      }),
    ),
    vscode.commands.registerCommand("dlsp.importOwl", (file?: vscode.Uri) => converter.importOwl(file)),
    vscode.commands.registerCommand("dlsp.exportOwl", (file?: vscode.Uri) => converter.exportOwl(file)),
    vscode.commands.registerCommand("dlsp.restart", restartIfStarted),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(PATH_SETTING)) restartIfStarted();
    }),
    watchOntologies(start, restartIfStarted),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A view is about the clicked row of the hierarchy, or else about what is at the cursor. */
function viewParams(kind: ViewKind, clicked: unknown): ViewParams | undefined {
  if (clicked instanceof Row) {
    const textDocument = { uri: clicked.document.toString() };
    return { kind, textDocument, question: spellIri(clicked.concept.iri) };
  }
  const editor = ontologyEditor();
  if (!editor) return undefined;
  const { line, character } = editor.selection.start;
  return { kind, textDocument: { uri: editor.document.uri.toString() }, position: { line, character } };
}

/** An IRI as it is written in a `.dl` file, with escapes for what would end it. */
function spellIri(iri: string): string {
  return `<${iri.replace(/[\s\p{Cc}<>\\]/gu, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`)}>`;
}

// Starts the server and wires the commands and views to it.

import * as vscode from "vscode";
import { Abbreviations } from "./abbreviations";
import { Converter } from "./convert";
import { HierarchyView, Row } from "./hierarchy";
import { showLenses } from "./lenses";
import { Panel } from "./panel";
import { PATH_SETTING } from "./program";
import type { ViewKind, ViewParams } from "./protocol";
import { ONTOLOGIES, Server } from "./server";
import { ontologyEditor } from "./source";
import { showStatus } from "./status";

const VIEW_COMMANDS: Record<string, ViewKind> = {
  "dlsp.showExplanation": "explanation",
  "dlsp.showProof": "proof",
  "dlsp.showModel": "model",
  "dlsp.showTableau": "tableau",
  "dlsp.showNeighbourhood": "neighbourhood",
};

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const panel = new Panel(vscode.Uri.joinPath(context.extensionUri, "dist"));
  const show = (params: ViewParams): Promise<void> => panel.show((token) => server.view(params, token));
  const server: Server = new Server(context, show);
  const converter = new Converter(context, server.log);
  running = server;

  context.subscriptions.push(
    panel,
    new HierarchyView(server),
    new Abbreviations((name) => server.symbolOf(name)),
    showLenses(server, ONTOLOGIES),
    showStatus(server),
    ...Object.entries(VIEW_COMMANDS).map(([command, kind]) =>
      vscode.commands.registerCommand(command, async (clicked: unknown) => {
        const params = viewParams(kind, clicked);
        if (params) await show(params);
      }),
    ),
    vscode.commands.registerCommand("dlsp.importOwl", (file?: vscode.Uri) => converter.importOwl(file)),
    vscode.commands.registerCommand("dlsp.exportOwl", (file?: vscode.Uri) => converter.exportOwl(file)),
    vscode.commands.registerCommand("dlsp.restart", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration(PATH_SETTING)) await server.restart();
    }),
  );
  await vscode.commands.executeCommand("setContext", "dlsp.active", true);
  await server.restart();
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

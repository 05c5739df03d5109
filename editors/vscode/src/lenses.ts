// The code lenses of the lines around what is on screen. VS Code lays out all that it is given, after each edit.

import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import { isOntology } from "./ontologies";
import type { Server } from "./server";

/** Lines above and below the screen, so that scrolling finds the lenses in place. */
const MARGIN = 400;

const REMINDERS = 5;
const REMINDER_PAUSE_MS = 1500;

function inSight(document: vscode.TextDocument): vscode.Range {
  const editors = vscode.window.visibleTextEditors.filter((editor) => editor.document === document);
  const [first = new vscode.Range(0, 0, 0, 0), ...rest] = editors.flatMap((editor) => editor.visibleRanges);
  return rest.reduce((all, range) => all.union(range), first);
}

function widened({ start, end }: vscode.Range, lines: number): vscode.Range {
  return new vscode.Range(Math.max(start.line - lines, 0), 0, end.line + lines, 0);
}

/** Lenses that come after a jump push the last lines off the screen, and the cursor must not go with them. */
async function keepCursorInSight(document: vscode.TextDocument): Promise<void> {
  const [editor, before] = [vscode.window.activeTextEditor, inSight(document)];
  if (editor?.document !== document || !before.contains(editor.selection.active)) return;
  // No event tells when they are drawn.
  for (const milliseconds of [100, 200, 400, 800]) {
    await pause(milliseconds);
    const [now, cursor] = [inSight(document), editor.selection.active];
    const isSqueezed = now.end.line - now.start.line < before.end.line - before.start.line;
    const isScrolled = Math.abs(now.start.line - before.start.line) > 2;
    if (isSqueezed && !isScrolled && cursor.line > now.end.line && cursor.line <= before.end.line) {
      editor.revealRange(new vscode.Range(cursor, cursor), vscode.TextEditorRevealType.InCenter);
      return;
    }
  }
}

export function showLenses(server: Server, selector: vscode.DocumentSelector): vscode.Disposable {
  const asked = new WeakMap<vscode.TextDocument, vscode.Range>();
  const changed = new vscode.EventEmitter<void>();
  const outdated = new WeakSet<vscode.TextDocument>();
  let reminder: NodeJS.Timeout | undefined;
  // VS Code asks a moment after it is told of a change, and forgets to if the editor loses the focus in that moment.
  const remind = (times: number): void => {
    clearTimeout(reminder);
    if (times === 0 || !vscode.window.visibleTextEditors.some(({ document }) => outdated.has(document))) return;
    changed.fire();
    reminder = setTimeout(remind, REMINDER_PAUSE_MS, times - 1);
  };
  const renew = (): void => {
    for (const { document } of vscode.window.visibleTextEditors) {
      if (isOntology(document) && server.state(document.uri) !== "reasoning") outdated.add(document);
    }
    remind(REMINDERS);
  };
  const provider: vscode.CodeLensProvider = {
    onDidChangeCodeLenses: changed.event,
    provideCodeLenses: async (document, token) => {
      if (!isOntology(document)) return [];
      outdated.delete(document);
      const range = widened(inSight(document), MARGIN);
      asked.set(document, range);
      const lenses = await server.lenses(document, range, token);
      void keepCursorInSight(document);
      return lenses;
    },
  };
  return vscode.Disposable.from(
    changed,
    vscode.languages.registerCodeLensProvider(selector, provider),
    server.onChange(renew),
    vscode.window.onDidChangeVisibleTextEditors(renew),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("dlsp.lenses")) changed.fire();
    }),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor: { document } }) => {
      if (asked.get(document)?.contains(widened(inSight(document), MARGIN / 4)) !== false) return;
      // A jump from the hierarchy or a search often leaves the focus elsewhere.
      outdated.add(document);
      remind(REMINDERS);
    }),
  );
}

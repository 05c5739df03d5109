// Turns `\sqcap` into `⊓` at the key that ends the name.

import * as vscode from "vscode";

/** A string, a label, backticks, an IRI, or the primes of a name. */
const CLOSED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.|'(?=\p{L}))*'|`[^`]*`|<(?!=)[^<>\s]*>|[\p{L}\p{N}_]'+/gu;

/** A backslash is text in a comment and in those tokens. `before` is the line up to it. */
function isInCode(before: string): boolean {
  return !/[#"'`]|<[^=\s]\S*$/.test(before.replace(CLOSED, ""));
}

interface Expansion {
  offset: number;
  typed: string;
  symbol: string;
}

export class Abbreviations implements vscode.Disposable {
  /** An edit is refused if a key overtakes it, so each stays here, and follows the text, until it is made. */
  private pending: Expansion[] = [];
  private document: vscode.TextDocument | undefined;
  private isEditing = false;
  private readonly subscription = vscode.workspace.onDidChangeTextDocument((event) => {
    this.follow(event);
  });

  /** `symbolOf` takes a name without its backslash. */
  constructor(private readonly symbolOf: (name: string) => string | undefined) {}

  dispose(): void {
    this.subscription.dispose();
  }

  private follow({ document, contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    if (document.languageId !== "dl" || editor?.document !== document || contentChanges.length === 0) return;
    if (this.document !== document || reason !== undefined) this.pending = [];
    this.document = document;
    const moved = (offset: number): number =>
      contentChanges
        .filter((change) => change.rangeOffset + change.rangeLength <= offset)
        .reduce((sum, change) => sum + change.text.length - change.rangeLength, offset);
    for (const expansion of this.pending) expansion.offset = moved(expansion.offset);
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      // One key that is no letter, perhaps with the bracket that closes it. Undoing and pasting expand nothing.
      const isKey = reason === undefined && rangeLength <= 1 && /^(?:[^A-Za-z].?|\r?\n\s*)$/u.test(text);
      if (isKey) this.notice(document, moved(rangeOffset + rangeLength) - text.length);
    }
    void this.expand(editor);
  }

  private notice(document: vscode.TextDocument, end: number): void {
    const { line, character } = document.positionAt(end);
    const before = document.lineAt(line).text.slice(0, character);
    const typed = /\\[A-Za-z]+$/.exec(before)?.[0];
    const symbol = typed && this.symbolOf(typed.slice(1));
    if (symbol && isInCode(before.slice(0, -typed.length))) this.pending.push({ offset: end - typed.length, typed, symbol });
  }

  private async expand(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const rangeOf = ({ offset, typed }: Expansion): vscode.Range =>
      new vscode.Range(document.positionAt(offset), document.positionAt(offset + typed.length));
    this.pending = this.pending.filter((expansion) => document.getText(rangeOf(expansion)) === expansion.typed);
    if (this.isEditing || this.pending.length === 0) return;
    const version = document.version;
    this.isEditing = true;
    try {
      await editor.edit(
        (edit) => {
          for (const expansion of this.pending) edit.replace(rangeOf(expansion), expansion.symbol);
        },
        { undoStopBefore: true, undoStopAfter: false },
      );
    } finally {
      this.isEditing = false;
    }
    if (document.version !== version && this.document === document) await this.expand(editor);
  }
}

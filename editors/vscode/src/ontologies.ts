// Which documents the extension takes on. It claims no file extension but `.dl`, so other extensions keep their files.

import * as vscode from "vscode";
import { EXTENSIONS, type Format, formatOf, OPENING, SCHEMA } from "./formats";

export const DL = ["file", "untitled"].map((scheme) => ({ scheme, language: "dl" }));
/** The documents that may be ontologies. */
export const CANDIDATES = [...DL, { scheme: "file", pattern: `**/*.{${EXTENSIONS.join(",")}}` }];

const LANGUAGES: Record<Format, string> = {
  turtle: "dlsp-turtle",
  manchester: "dlsp-manchester",
  functional: "dlsp-functional",
  obo: "dlsp-obo",
  rdfXml: "xml",
  owlXml: "xml",
};

const formats = new WeakMap<vscode.TextDocument, Format | undefined>();

/** Undefined too for a format that is turned off. */
function owlFormat(document: vscode.TextDocument): Format | undefined {
  if (!vscode.languages.match(CANDIDATES, document)) return undefined;
  if (!formats.has(document)) formats.set(document, formatOf(document.uri.path, () => document.getText()));
  const format = formats.get(document);
  return format && vscode.workspace.getConfiguration("dlsp.formats").get<boolean>(format, true) ? format : undefined;
}

export function isOntology(document: vscode.TextDocument): boolean {
  return document.languageId === "dl" || owlFormat(document) !== undefined;
}

/** The active editor, if it holds an ontology. */
export function ontologyEditor(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isOntology(editor.document) ? editor : undefined;
}

/** VS Code takes every `.owl` for XML. That is corrected, unless the user has a rule for the extension. */
function lacksLanguage({ languageId, uri }: vscode.TextDocument): boolean {
  const extension = uri.path.slice(uri.path.lastIndexOf("."));
  const rules = Object.keys(vscode.workspace.getConfiguration("files").get<object>("associations", {}));
  const isUnknown = languageId === "plaintext" || (languageId === "xml" && extension === ".owl");
  return isUnknown && !rules.some((pattern) => pattern.endsWith(extension));
}

/** Whether an edit wrote what makes a file an ontology. Only its lines are read, since a file of data can be huge. */
function mayHaveBecomeOntology({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
  return contentChanges.some(({ range, text }) => {
    const written = `${document.lineAt(Math.min(range.start.line, document.lineCount - 1)).text}\n${text}`;
    return SCHEMA.test(written) || OPENING.test(written);
  });
}

/**
 * Gives each ontology a language if it has none. `onOpen` follows the opening of one, and `onChange` a change in which
 * of the open documents are ontologies.
 */
export function watchOntologies(onOpen: () => void, onChange: () => void): vscode.Disposable {
  // A change of language reopens the document, and the user's own choice must then stay.
  const seen = new WeakSet<vscode.TextDocument>();
  const markEditor = (): void => void vscode.commands.executeCommand("setContext", "dlsp.inOntology", !!ontologyEditor());
  const take = (document: vscode.TextDocument): void => {
    if (!isOntology(document)) return;
    const format = seen.has(document) ? undefined : owlFormat(document);
    seen.add(document);
    if (format && lacksLanguage(document) && document.languageId !== LANGUAGES[format]) {
      void vscode.languages.setTextDocumentLanguage(document, LANGUAGES[format]);
    }
    onOpen();
  };
  const takeAll = (): void => {
    vscode.workspace.textDocuments.forEach(take);
    markEditor();
  };
  takeAll();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(markEditor),
    vscode.workspace.onDidOpenTextDocument((document) => {
      take(document);
      markEditor();
    }),
    vscode.workspace.onDidChangeTextDocument((event) => {
      const { document } = event;
      if (!formats.has(document) || formats.get(document) || !mayHaveBecomeOntology(event)) return;
      formats.delete(document);
      if (!isOntology(document)) return;
      onChange();
      takeAll();
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (!change.affectsConfiguration("dlsp.formats")) return;
      onChange();
      takeAll();
    }),
  );
}

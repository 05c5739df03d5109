// The commands that find a term and add one.

import * as vscode from "vscode";
import { asText } from "./changes";
import type { Term, TermKind } from "./protocol";
import type { Server } from "./server";
import { reveal } from "./source";

export const ICONS: Record<TermKind, string> = {
  concept: "symbol-class",
  role: "symbol-property",
  attribute: "symbol-field",
  individual: "symbol-variable",
};

/** A picker draws `$(name)` as an icon unless a word joiner parts it. */
function literal(text: string): string {
  return text.replaceAll("$(", "$\u2060(");
}

/** Lets the user search an ontology by label, synonym or id. */
export function pickTerm(server: Server, document: vscode.Uri): Promise<Term | undefined> {
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { term: Term }>();
  picker.placeholder = "A label, synonym or id";
  // Left to itself, the picker puts the labels that match before the server's better matches by synonym or id.
  Object.assign(picker, { sortByLabel: false });
  picker.onDidChangeValue(async (query) => {
    const terms = query.trim() ? await server.terms({ textDocument: { uri: document.toString() }, query }) : [];
    if (picker.value !== query) return;
    picker.items = terms.map((term) => {
      const remarks = [!term.label.includes(term.id) && term.id, term.synonym && `“${term.synonym}”`, term.deprecated && "deprecated"];
      const description = literal(remarks.filter(Boolean).join(" · "));
      return { term, label: literal(term.label), description, iconPath: new vscode.ThemeIcon(ICONS[term.kind]), alwaysShow: true };
    });
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]?.term);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}

/** Whose range of ids the user chose last in this window. */
let chosenOwner: string | undefined;

/** Asks for the label and the definition, writes the term and goes there. Gives its IRI. */
export async function newSubclass(
  server: Server,
  document: vscode.Uri,
  parent: { iri: string; label: string },
): Promise<string | undefined> {
  const step = { title: `New subclass of ${parent.label}`, ignoreFocusOut: true };
  const label = await vscode.window.showInputBox({ ...step, placeHolder: "Label" });
  if (!label?.trim()) return undefined;
  const definition = await vscode.window.showInputBox({ ...step, placeHolder: "Definition, or nothing" });
  if (definition === undefined) return undefined;
  const textDocument = { uri: document.toString() };
  const write = (owner: string | undefined): ReturnType<Server["newSubclass"]> =>
    server.newSubclass({ textDocument, parent: parent.iri, label, definition, owner });
  try {
    let answer = await write(chosenOwner ?? vscode.workspace.getConfiguration("dlsp", document).get<string>("idOwner"));
    if ("owners" in answer) {
      const placeHolder = "Whose range of ids? The setting dlsp.idOwner saves this question.";
      const owners = answer.owners.map((owner) => ({ owner, label: literal(owner) }));
      chosenOwner = (await vscode.window.showQuickPick(owners, { ...step, placeHolder }))?.owner;
      if (chosenOwner) answer = await write(chosenOwner);
    }
    if ("owners" in answer) return undefined;
    const { iri, edit } = answer;
    if (!(await server.apply(edit))) throw new Error("The file changed before the term could be written.");
    const location = (await server.terms({ textDocument, query: iri })).find((term) => term.iri === iri)?.location;
    if (location) await reveal(location);
    return iri;
  } catch (error) {
    void vscode.window.showErrorMessage(asText(error instanceof Error ? error.message : String(error)));
    return undefined;
  }
}

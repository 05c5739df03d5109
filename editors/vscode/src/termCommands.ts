// The commands of the tree view.

import * as vscode from "vscode";
import { type HierarchyView, Row, TITLES } from "./hierarchy";
import { ontologyEditor } from "./ontologies";
import type { TermKind } from "./protocol";
import type { Server } from "./server";
import { ICONS, newSubclass, pickTerm } from "./terms";

const THING = { iri: "http://www.w3.org/2002/07/owl#Thing", label: "⊤" };

function cursorOf({ selection: { active } }: vscode.TextEditor): { line: number; character: number } {
  return { line: active.line, character: active.character };
}

export function termCommands(server: Server, view: HierarchyView): vscode.Disposable {
  const commands: Record<string, (clicked: unknown) => unknown> = {
    "dlsp.showStated": view.choose.bind(view, { stated: true }),
    "dlsp.showInferred": view.choose.bind(view, { stated: false }),
    "dlsp.showDeprecated": view.choose.bind(view, { hideDeprecated: false }),
    "dlsp.hideDeprecated": view.choose.bind(view, { hideDeprecated: true }),
    "dlsp.chooseTree": async () => {
      const trees = (Object.keys(TITLES) as TermKind[]).map((tree) => ({ tree, label: `$(${ICONS[tree]}) ${TITLES[tree]}` }));
      const chosen = await vscode.window.showQuickPick(trees, { placeHolder: "What the tree shows" });
      if (!chosen) return;
      view.choose({ termKind: chosen.tree });
      await vscode.commands.executeCommand("dlsp.hierarchy.focus");
    },
    "dlsp.findTerm": async () => {
      const term = view.document && (await pickTerm(server, view.document));
      if (!term) return;
      await view.show({ iri: term.iri, termKind: term.kind });
      if (term.location) await view.goTo(term.location);
    },
    "dlsp.revealInTree": async () => {
      const editor = ontologyEditor();
      if (editor && !(await view.show({ position: cursorOf(editor) }))) {
        vscode.window.setStatusBarMessage("The tree has no term for what is at the cursor", 5000);
      }
    },
    "dlsp.newSubclass": async (clicked) => {
      const editor = ontologyEditor();
      let iri: string | undefined;
      if (clicked instanceof Row) {
        iri = await newSubclass(server, clicked.document, clicked.concept);
      } else if (editor) {
        const textDocument = { uri: editor.document.uri.toString() };
        const found = await server.path({ textDocument, position: cursorOf(editor), stated: true });
        iri = await newSubclass(server, editor.document.uri, found?.kind === "concept" ? found : THING);
      }
      if (iri) view.showWhenPlaced(iri);
    },
  };
  return vscode.Disposable.from(...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(name, run)));
}

// The tree view of the inferred hierarchy of the ontology that was last active.

import * as vscode from "vscode";
import type { Concept } from "./protocol";
import type { Server } from "./server";
import { ontologyEditor, reveal } from "./source";

/** A concept appears once under each of its parents, so a row goes by its whole path. */
export class Row {
  constructor(
    readonly concept: Concept,
    readonly path: string,
    readonly document: vscode.Uri,
  ) {}
}

/** Only a file decoration can colour a label, so unsatisfiable rows pose as this file. */
const UNSATISFIABLE = vscode.Uri.from({ scheme: "dlsp-concept", path: "/unsatisfiable" });
const RED = new vscode.ThemeColor("list.errorForeground");
const IN_RED = new vscode.FileDecoration(undefined, "Unsatisfiable", RED);

export class HierarchyView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private document: vscode.Uri | undefined;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly tree: vscode.TreeView<Row>;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.tree = vscode.window.createTreeView("dlsp.hierarchy", { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = vscode.Disposable.from(
      this.tree,
      vscode.commands.registerCommand("dlsp.revealConcept", reveal),
      vscode.window.registerFileDecorationProvider({
        provideFileDecoration: (uri) => (uri.scheme === UNSATISFIABLE.scheme ? IN_RED : undefined),
      }),
      server.onChange(() => {
        this.refresh();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => {
        this.refresh();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (uri.toString() !== this.document?.toString()) return;
        this.document = undefined;
        this.changed.fire(undefined);
      }),
    );
    this.refresh();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    const document = parent?.document ?? this.document;
    if (!document) {
      this.tree.message = undefined;
      return [];
    }
    const uri = document.toString();
    const { concepts, note } = await this.server.hierarchy({ textDocument: { uri }, parent: parent?.concept.iri });
    if (!parent) this.tree.message = note;
    return concepts.map((concept) => new Row(concept, `${parent?.path ?? uri} ${concept.iri}`, document));
  }

  getTreeItem({ concept, path }: Row): vscode.TreeItem {
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem([concept.label, ...concept.equivalents].join(" ≡ "));
    item.id = path;
    item.tooltip = concept.iri;
    item.collapsibleState = concept.children === 0 ? None : concept.unsatisfiable ? Expanded : Collapsed;
    if (concept.unsatisfiable) {
      item.resourceUri = UNSATISFIABLE;
      item.iconPath = new vscode.ThemeIcon("error", RED);
      item.description = concept.children > 0 && `${concept.children} unsatisfiable`;
    } else {
      item.iconPath = new vscode.ThemeIcon("symbol-class");
      item.description = concept.inferred && "(inferred)";
    }
    if (concept.location) {
      item.contextValue = concept.unsatisfiable ? "unsatisfiable" : "satisfiable";
      item.command = { command: "dlsp.revealConcept", title: "Go to Definition", arguments: [concept.location] };
    }
    return item;
  }

  /** While the reasoner works, the tree of the same document stays as it is, and is marked as out of date. */
  private refresh(): void {
    const before = this.document?.toString();
    this.document = ontologyEditor()?.document.uri ?? this.document;
    if (!this.document) return;
    const reasoning = this.server.state(this.document) === "reasoning";
    this.tree.description = reasoning ? "reasoning…" : this.document.path.split("/").pop();
    if (!reasoning || before !== this.document.toString()) this.changed.fire(undefined);
  }
}

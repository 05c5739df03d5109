// The tree view of the terms of the ontology that was last active.

import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { ontologyEditor } from "./ontologies";
import type { Concept, Path, PathParams, TermKind, TreeOptions } from "./protocol";
import type { Server } from "./server";
import { reveal } from "./source";
import { ICONS } from "./terms";

/** A term appears once under each of its parents, so a row goes by its whole path. */
export class Row {
  readonly id: string;
  readonly kind: TermKind;

  constructor(
    readonly concept: Concept,
    readonly parent: Row | undefined,
    readonly document: vscode.Uri,
    readonly tree: TreeOptions,
  ) {
    this.id = `${parent?.id ?? `${document.toString()} ${tree.termKind} ${String(tree.stated)}`} ${concept.iri}`;
    this.kind = tree.termKind === "individual" && !parent ? "concept" : tree.termKind;
  }
}

export const TITLES: Record<TermKind, string> = {
  concept: "Concepts",
  role: "Roles",
  attribute: "Attributes",
  individual: "Individuals",
};

/** Only a file decoration can colour a label, so unsatisfiable rows pose as this file. */
const UNSATISFIABLE = vscode.Uri.from({ scheme: "dlsp-concept", path: "/unsatisfiable" });
const RED = new vscode.ThemeColor("list.errorForeground");
const IN_RED = new vscode.FileDecoration(undefined, "Unsatisfiable", RED);

const FOLLOW_PAUSE_MS = 300;

export class HierarchyView implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  document: vscode.Uri | undefined;
  private options: TreeOptions = { termKind: "concept", stated: false, hideDeprecated: true };
  /** The IRI of a term that was just written, to reveal once the reasoner has placed it. */
  private awaited: string | undefined;
  /** The file that a row last led to. It is a part of the ontology that is shown, so the tree stays while it is active. */
  private visited: string | undefined;
  private following: NodeJS.Timeout | undefined;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly tree: vscode.TreeView<Row>;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.tree = vscode.window.createTreeView("dlsp.hierarchy", { treeDataProvider: this, showCollapseAll: true });
    this.subscriptions = vscode.Disposable.from(
      this.tree,
      vscode.commands.registerCommand("dlsp.revealConcept", (location: Location) => this.goTo(location)),
      vscode.window.registerFileDecorationProvider({
        provideFileDecoration: (uri) => (uri.scheme === UNSATISFIABLE.scheme ? IN_RED : undefined),
      }),
      server.onChange(() => {
        this.refresh();
      }),
      vscode.window.onDidChangeActiveTextEditor(() => {
        const active = ontologyEditor()?.document.uri.toString();
        if (active === undefined || active === this.visited) return;
        this.visited = undefined;
        if (active !== this.document?.toString()) this.refresh();
      }),
      vscode.window.onDidChangeTextEditorSelection((event) => {
        this.follow(event);
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => {
        if (uri.toString() !== this.document?.toString()) return;
        this.document = this.visited = undefined;
        this.changed.fire(undefined);
        this.refresh();
      }),
    );
    this.choose({});
    this.refresh();
  }

  dispose(): void {
    clearTimeout(this.following);
    this.subscriptions.dispose();
  }

  choose(options: Partial<TreeOptions>): void {
    const { termKind, stated, hideDeprecated } = (this.options = { ...this.options, ...options });
    this.tree.title = stated ? `Stated ${TITLES[termKind]}` : TITLES[termKind];
    void vscode.commands.executeCommand("setContext", "dlsp.stated", stated);
    void vscode.commands.executeCommand("setContext", "dlsp.hidesDeprecated", hideDeprecated);
    this.changed.fire(undefined);
  }

  async goTo(location: Location): Promise<void> {
    this.visited = vscode.Uri.parse(location.uri).toString();
    await reveal(location);
  }

  /** Opens the view at a term, and turns to the tree that has it. False if none does. */
  async show(term: Pick<PathParams, "iri" | "position" | "termKind">): Promise<boolean> {
    const found = await this.find(term);
    if (!found) return false;
    const message = this.tree.message;
    if (found.kind !== this.options.termKind || (found.hidden && this.options.hideDeprecated)) {
      this.choose({ termKind: found.kind, hideDeprecated: this.options.hideDeprecated && !found.hidden });
    }
    await this.select(found);
    // A new message above the tree pushes the last rows out of sight once it is drawn.
    if (this.tree.message !== message) void pause(FOLLOW_PAUSE_MS).then(() => this.select(found));
    return true;
  }

  showWhenPlaced(iri: string): void {
    this.awaited = iri;
    this.refresh();
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    const [document, options] = [parent?.document ?? this.document, parent?.tree ?? this.options];
    if (!document) {
      this.tree.message = undefined;
      return [];
    }
    const params = { textDocument: { uri: document.toString() }, parent: parent?.concept.iri, ...options };
    const { concepts, note, hidden } = await this.server.hierarchy(params);
    if (!parent) {
      const absence = concepts.length === 0 && !note && `There are no ${TITLES[options.termKind].toLowerCase()}.`;
      const remarks = [note, hidden ? `${hidden} deprecated at this level, not shown.` : absence];
      this.tree.message = remarks.filter(Boolean).join(" ");
    }
    return concepts.map((concept) => new Row(concept, parent, document, options));
  }

  getParent(row: Row): Row | undefined {
    return row.parent;
  }

  getTreeItem({ concept, id, kind }: Row): vscode.TreeItem {
    const { Collapsed, Expanded, None } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem([concept.label, ...concept.equivalents].join(" ≡ "));
    item.id = id;
    item.tooltip = concept.iri;
    item.collapsibleState = concept.children === 0 ? None : concept.unsatisfiable ? Expanded : Collapsed;
    if (concept.unsatisfiable) {
      item.resourceUri = UNSATISFIABLE;
      item.iconPath = new vscode.ThemeIcon("error", RED);
      item.description = concept.children > 0 && `${concept.children} ${kind === "concept" ? "unsatisfiable" : "empty"}`;
    } else {
      item.iconPath = new vscode.ThemeIcon(concept.deprecated ? "circle-slash" : ICONS[kind]);
      item.description = [concept.inferred && "(inferred)", concept.deprecated && "(deprecated)"].filter(Boolean).join(" ");
    }
    if (concept.location) {
      if (kind === "concept") item.contextValue = concept.unsatisfiable ? "unsatisfiable" : "satisfiable";
      item.command = { command: "dlsp.revealConcept", title: "Go to Definition", arguments: [concept.location] };
    }
    return item;
  }

  private async find(term: Pick<PathParams, "iri" | "position" | "termKind">): Promise<Path | null> {
    const [shown, active] = [this.document?.toString(), ontologyEditor()?.document.uri.toString()];
    if (!shown) return null;
    if (!term.position || !active || active === shown) {
      return this.server.path({ textDocument: { uri: shown }, ...this.options, ...term });
    }
    const found = await this.server.path({ textDocument: { uri: active }, position: term.position, stated: true });
    return found && this.find({ iri: found.iri, termKind: found.kind });
  }

  /** VS Code finds a row by its id, so these need only their IRIs. */
  private async select({ path }: Path): Promise<void> {
    const { document, options } = this;
    if (!document) return;
    const stub = { label: "", equivalents: [], unsatisfiable: false, inferred: false, children: 0 };
    const row = path.reduce<Row | undefined>((parent, iri) => new Row({ ...stub, iri }, parent, document, options), undefined);
    try {
      if (row) await this.tree.reveal(row);
    } catch (error) {
      // An edit has changed the tree meanwhile.
      this.server.log.debug(String(error));
    }
  }

  /** Only the user's own moves count, and they never turn to another tree. */
  private follow({ textEditor, selections: [selection], kind }: vscode.TextEditorSelectionChangeEvent): void {
    const { Keyboard, Mouse } = vscode.TextEditorSelectionChangeKind;
    clearTimeout(this.following);
    if (!selection || !this.tree.visible || textEditor !== ontologyEditor() || (kind !== Keyboard && kind !== Mouse)) return;
    if (!vscode.workspace.getConfiguration("dlsp").get<boolean>("followCursor", true)) return;
    const { line, character } = selection.active;
    this.following = setTimeout(() => {
      if (this.server.state(textEditor.document.uri) === "reasoning") return;
      void this.find({ position: { line, character } }).then(async (found) => {
        if (found?.kind === this.options.termKind && !found.hidden) await this.select(found);
      });
    }, FOLLOW_PAUSE_MS);
  }

  /** While the reasoner works, the tree of the same document stays as it is, and is marked as out of date. */
  private refresh(): void {
    const before = this.document?.toString();
    const active = ontologyEditor()?.document.uri;
    if (active && active.toString() !== this.visited) this.document = active;
    if (!this.document) return;
    const reasoning = this.server.state(this.document) === "reasoning";
    this.tree.description = reasoning ? "reasoning…" : this.document.path.split("/").pop();
    if (!reasoning || before !== this.document.toString()) this.changed.fire(undefined);
    if (reasoning || this.awaited === undefined) return;
    if (this.tree.visible) void this.show({ iri: this.awaited });
    this.awaited = undefined;
  }
}

// The connection to the language server, which outlives restarts, and the state of each document in it.

import * as vscode from "vscode";
import {
  type CodeLens,
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
  LanguageClient,
  State as ClientState,
  type StaticFeature,
  type WorkspaceEdit,
} from "vscode-languageclient/node";
import { showChanges } from "./changes";
import { CANDIDATES, DL, isOntology } from "./ontologies";
import { findProgram } from "./program";
import type { Changed, Extras, Hierarchy, HierarchyParams, State, StatusParams, View, ViewParams } from "./protocol";
import type { NewSubclass, NewSubclassParams, Path, PathParams, Term, TermsParams } from "./protocol";

/** Offers the server's formatter for `.dl` alone, so that it never competes with one for Turtle or XML. */
function formattingOfDl(client: LanguageClient): StaticFeature {
  return {
    fillClientCapabilities: () => undefined,
    preInitialize: (capabilities) => {
      capabilities.documentFormattingProvider = capabilities.documentRangeFormattingProvider = false;
    },
    initialize: () => {
      const registration = { id: "dl", registerOptions: { documentSelector: DL } };
      client.getFeature(DocumentFormattingRequest.method).register(registration);
      client.getFeature(DocumentRangeFormattingRequest.method).register(registration);
    },
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  };
}

export class Server {
  readonly log = vscode.window.createOutputChannel("Description Logic", { log: true });
  private client: LanguageClient | undefined;
  private restarting = Promise.resolve();
  private readonly states = new Map<string, State>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the state of a document changes, and when the server starts or stops. */
  readonly onChange = this.changed.event;

  /** `show` takes the place of the server's own `dlsp.show`, which is for editors with no panel. */
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly show: (params: ViewParams) => Promise<void>,
  ) {
    context.subscriptions.push(
      this.log,
      vscode.workspace.onDidCloseTextDocument((document) => this.states.delete(document.uri.toString())),
      // An edit ends `ready` at once, however long the server takes to say so.
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0 && this.states.delete(document.uri.toString())) this.changed.fire();
      }),
    );
  }

  state(document: vscode.Uri): State | "stopped" {
    if (!this.client || this.client.state === ClientState.Stopped) return "stopped";
    return this.states.get(document.toString()) ?? "reasoning";
  }

  restart(): Promise<void> {
    this.restarting = this.restarting
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => {
        this.log.error(String(error));
      });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.changed.fire();
    if (client?.isRunning()) await client.dispose();
  }

  async hierarchy(params: HierarchyParams): Promise<Hierarchy> {
    if (!this.client?.isRunning()) return { concepts: [] };
    return this.client.sendRequest<Hierarchy>("dlsp/hierarchy", params);
  }

  async path(params: PathParams): Promise<Path | null> {
    return this.client?.isRunning() ? this.client.sendRequest<Path | null>("dlsp/path", params) : null;
  }

  async terms(params: TermsParams): Promise<Term[]> {
    return this.client?.isRunning() ? this.client.sendRequest<Term[]>("dlsp/terms", params) : [];
  }

  async newSubclass(params: NewSubclassParams): Promise<NewSubclass> {
    if (!this.client) throw new Error("The dlsp server is not running.");
    return this.client.sendRequest<NewSubclass>("dlsp/newSubclass", params);
  }

  /** False if a document is no longer the version that the edit was made for. */
  async apply(edit: WorkspaceEdit): Promise<boolean> {
    const isStale = edit.documentChanges?.some((change) => {
      if (!("textDocument" in change)) return false;
      const { uri, version } = change.textDocument;
      return vscode.workspace.textDocuments.some((open) => open.uri.toString() === uri && open.version !== version);
    });
    if (!this.client || isStale) return false;
    return vscode.workspace.applyEdit(await this.client.protocol2CodeConverter.asWorkspaceEdit(edit));
  }

  async view(params: ViewParams, token: vscode.CancellationToken): Promise<View> {
    if (!this.client) throw new Error("The dlsp server is not running.");
    return this.client.sendRequest<View>("dlsp/view", params, token);
  }

  async lenses(document: vscode.TextDocument, lines: vscode.Range, token: vscode.CancellationToken): Promise<vscode.CodeLens[]> {
    // VS Code asks once as the file opens, and not again while the focus is elsewhere.
    await this.restarting;
    const client = this.client;
    if (!client?.isRunning()) return [];
    const params = { textDocument: { uri: document.uri.toString() }, range: client.code2ProtocolConverter.asRange(lines) };
    const lenses = await client.sendRequest<CodeLens[] | null>("dlsp/lenses", params, token).catch((error: unknown) => {
      throw token.isCancellationRequested ? new vscode.CancellationError() : error;
    });
    return client.protocol2CodeConverter.asCodeLenses(lenses ?? [], token);
  }

  /** The symbol that a name stands for after a backslash. */
  symbolOf(name: string): string | undefined {
    const { abbreviations = {} } = (this.client?.initializeResult?.capabilities.experimental ?? {}) as Extras;
    return Object.hasOwn(abbreviations, name) ? abbreviations[name] : undefined;
  }

  private async start(): Promise<void> {
    const command = findProgram(this.context);
    if (!command) return;
    const client = new LanguageClient(
      "dlsp",
      "Description Logic",
      { command, args: ["lsp"] },
      {
        documentSelector: CANDIDATES,
        outputChannel: this.log,
        initializationOptions: () => vscode.workspace.getConfiguration("dlsp"),
        middleware: {
          // The server answers nothing about a document that it was not given.
          didOpen: async (document, next) => (isOntology(document) ? next(document) : undefined),
          didChange: async (event, next) => (isOntology(event.document) ? next(event) : undefined),
          didSave: async (document, next) => (isOntology(document) ? next(document) : undefined),
          executeCommand: (name, args, next): unknown => {
            if (name === "dlsp.show") return this.show(args[0] as ViewParams);
            if (name !== "dlsp.changed") return next(name, args);
            // The action is over, whether or not the user answers the notification.
            void showChanges(args[0] as Changed);
            return undefined;
          },
          // The extension asks for those in sight instead.
          provideCodeLenses: () => [],
          provideDocumentSemanticTokens: async (document, token, next) => {
            if (!isOntology(document)) return undefined;
            const tokens = await next(document, token);
            // A large file gets none. VS Code would take that for all there are, and never ask for those on screen.
            if (!tokens) throw new vscode.CancellationError();
            return tokens;
          },
        },
      },
    );
    client.registerFeature(formattingOfDl(client));
    client.onNotification("dlsp/status", ({ uri, version, state }: StatusParams) => {
      const key = vscode.Uri.parse(uri).toString();
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === key);
      if (!document) return;
      this.states.set(key, document.version === version ? state : "reasoning");
      this.changed.fire();
    });
    client.onDidChangeState(() => {
      this.states.clear();
      this.changed.fire();
    });
    this.client = client;
    await client.start();
  }
}

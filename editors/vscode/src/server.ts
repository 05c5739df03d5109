// The connection to the language server, which outlives restarts, and the state of each document in it.

import * as vscode from "vscode";
import { LanguageClient, State as ClientState } from "vscode-languageclient/node";
import { findProgram } from "./program";
import type { Hierarchy, HierarchyParams, State, StatusParams, View, ViewParams } from "./protocol";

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

  async view(params: ViewParams, token: vscode.CancellationToken): Promise<View> {
    if (!this.client) throw new Error("The dlsp server is not running.");
    return this.client.sendRequest<View>("dlsp/view", params, token);
  }

  private async start(): Promise<void> {
    const command = findProgram(this.context);
    if (!command) return;
    const client = new LanguageClient(
      "dlsp",
      "Description Logic",
      { command, args: ["lsp"] },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "dl" })),
        outputChannel: this.log,
        initializationOptions: () => vscode.workspace.getConfiguration("dlsp"),
        middleware: {
          executeCommand: (name, args, next): unknown =>
            name === "dlsp.show" ? this.show(args[0] as ViewParams) : next(name, args),
        },
      },
    );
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

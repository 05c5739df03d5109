// The panel beside the editor that shows one view at a time: an explanation, proof, model, tableau or neighbourhood.

import * as vscode from "vscode";
import type { PageMessage, View, ViewParams } from "./protocol";
import { reveal, Underlines } from "./source";

export class Panel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private view: View | undefined;
  private pending: vscode.CancellationTokenSource | undefined;
  private readonly underlines = new Underlines();

  constructor(
    private readonly assets: vscode.Uri,
    private readonly fetch: (params: ViewParams, token: vscode.CancellationToken) => Promise<View>,
  ) {}

  dispose(): void {
    this.panel?.dispose();
    this.underlines.dispose();
  }

  /** Closing the panel, or showing something else, cancels the request. */
  async show(params: ViewParams): Promise<void> {
    this.pending?.cancel();
    const { token } = (this.pending = new vscode.CancellationTokenSource());
    this.panel ??= this.open();
    this.panel.reveal(undefined, true);
    this.draw(notice("Reasoning…", "Close this panel to stop."));
    // A reason may quote the ontology, so it is kept out of notifications, which turn Markdown links into live ones.
    const view = await this.fetch(params, token).catch((error: unknown) =>
      notice("Nothing to show", error instanceof Error ? error.message : String(error)),
    );
    if (token.isCancellationRequested) return;
    this.draw(view);
    this.underlines.set(view.underlined);
  }

  private draw(view: View | undefined): void {
    this.view = view;
    if (!this.panel || !view) return;
    this.panel.title = view.title;
    void this.panel.webview.postMessage(view);
  }

  private open(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      "dlsp.panel",
      "Description Logic",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, localResourceRoots: [this.assets] },
    );
    const { webview } = panel;
    const asset = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(this.assets, name)).toString();
    webview.html = `<!DOCTYPE html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; style-src ${webview.cspSource}; script-src ${webview.cspSource}">
          <link rel="stylesheet" href="${asset("panel.css")}">
        </head>
        <body><script src="${asset("panel.js")}"></script></body>
      </html>`;
    webview.onDidReceiveMessage(async (message: PageMessage) => {
      if (message.type === "loaded") this.draw(this.view);
      else if (message.type === "reveal") await reveal(message.location);
      else if (this.view?.sequel) await this.show(this.view.sequel.params);
    });
    panel.onDidDispose(() => {
      this.pending?.cancel();
      this.panel = undefined;
      this.underlines.set([]);
    });
    return panel;
  }
}

function notice(title: string, text: string): View {
  return { title, lines: [{ parts: [{ text, style: "plain" }], indent: 0, style: "text" }], underlined: [] };
}

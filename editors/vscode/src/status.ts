// The status bar item, which says whether the diagnostics on screen are final.

import * as vscode from "vscode";
import { ontologyEditor } from "./ontologies";
import type { Server } from "./server";

const LOOKS = {
  reasoning: { icon: "sync~spin", tooltip: "The reasoner is at work: more findings may come." },
  ready: { icon: "check", tooltip: "Diagnostics and hovers are final for this text." },
  undecided: { icon: "warning", tooltip: "The reasoner could not finish: findings may be missing." },
  stopped: { icon: "error", tooltip: "The server is not running. Click to start it." },
};

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "Description Logic";
  const update = (): void => {
    const editor = ontologyEditor();
    if (!editor) {
      item.hide();
      return;
    }
    const state = server.state(editor.document.uri);
    const alarming = state === "undecided" || state === "stopped";
    item.text = `$(${LOOKS[state].icon}) dlsp: ${state}`;
    item.tooltip = LOOKS[state].tooltip;
    item.command = state === "stopped" ? "dlsp.restart" : "dlsp.hierarchy.focus";
    item.backgroundColor = alarming ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    item.show();
  };
  update();
  return vscode.Disposable.from(item, server.onChange(update), vscode.window.onDidChangeActiveTextEditor(update));
}

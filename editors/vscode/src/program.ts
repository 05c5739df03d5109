// Finds the dlsp program.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

export const PATH_SETTING = "dlsp.server.path";

/** The absolute path of the program. When there is none, tells the user what to do. */
export function findProgram(context: vscode.ExtensionContext): string | undefined {
  const chosen = vscode.workspace.getConfiguration().get<string>(PATH_SETTING)?.trim();
  const name = process.platform === "win32" ? "dlsp.exe" : "dlsp";
  const candidates = chosen ? meanings(chosen) : [context.asAbsolutePath(path.join("server", name)), ...onPath(name)];
  const found = candidates.find(isExecutable);
  if (!found) {
    void offerSettings(
      chosen
        ? `The setting ${PATH_SETTING} names no program. Correct it, or clear it to use the extension's own server.`
        : `The dlsp server was not found. Run "cargo install --locked --path server" in its source, or set ${PATH_SETTING}.`,
    );
  }
  return found;
}

/** A relative path leads into the workspace, so it has a meaning only when that is trusted. */
function meanings(setting: string): string[] {
  const file = setting.replace(/^~(?=[\\/])/, () => homedir());
  if (path.isAbsolute(file)) return [file];
  if (path.basename(file) === file) return onPath(file);
  const folders = vscode.workspace.isTrusted ? (vscode.workspace.workspaceFolders ?? []) : [];
  return folders.map((folder) => path.resolve(folder.uri.fsPath, file));
}

/** The system's own search is avoided, because on Windows it starts in the workspace. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const endings = process.platform === "win32" ? ["", ".exe"] : [""];
  return folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)));
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

async function offerSettings(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(message, "Open Settings")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}

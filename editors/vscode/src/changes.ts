// Shows what a fix has changed far from the cursor.

import * as vscode from "vscode";
import type { Changed } from "./protocol";
import { reveal } from "./source";

const GO = "Go There";

/** For a message that quotes the ontology: a notification makes `[text](command:…)` a link unless a word joiner parts it. */
export function asText(message: string): string {
  return message.replaceAll("](", "]\u2060(");
}

export async function showChanges({ message, changes: [first] }: Changed): Promise<void> {
  const answer = await vscode.window.showInformationMessage(asText(message), GO);
  if (answer === GO && first) await reveal(first.location);
}

// The commands that import and export OWL, through `dlsp convert`.

import { execFile } from "node:child_process";
import * as vscode from "vscode";
import { ontologyEditor } from "./ontologies";
import { findProgram } from "./program";

const WRITTEN_FORMATS = {
  "RDF/XML": ["owl", "rdf"],
  Turtle: ["ttl"],
  "N-Triples": ["nt"],
  "OWL/XML": ["owx"],
  "Functional syntax": ["ofn"],
  "Manchester syntax": ["omn"],
  OBO: ["obo"],
};

export class Converter {
  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async importOwl(clicked?: vscode.Uri): Promise<void> {
    const filters = { Ontologies: [...Object.values(WRITTEN_FORMATS).flat(), "xml", "jsonld", "trig", "gz"], "All files": ["*"] };
    const source = clicked ?? (await vscode.window.showOpenDialog({ title: "Import OWL File", filters }))?.[0];
    const target = source && (await this.convert(source, "Save as .dl", { "Description logic": ["dl"] }));
    if (target) await vscode.window.showTextDocument(target);
  }

  async exportOwl(clicked?: vscode.Uri): Promise<void> {
    const document = clicked ? await vscode.workspace.openTextDocument(clicked) : ontologyEditor()?.document;
    if (!document) return;
    const source = document.isDirty || document.isUntitled ? await vscode.workspace.save(document.uri) : document.uri;
    if (source && (await this.convert(source, "Export as OWL", WRITTEN_FORMATS))) {
      vscode.window.setStatusBarMessage("Exported the ontology", 5000);
    }
  }

  /** Asks where to write, and gives that place if the conversion succeeds. */
  private async convert(
    source: vscode.Uri,
    title: string,
    filters: Record<string, string[]>,
  ): Promise<vscode.Uri | undefined> {
    const extension = Object.values(filters).flat()[0] ?? "";
    const defaultUri = source.with({ path: source.path.replace(/(\.[^./]*)?(\.gz)?$/, `.${extension}`) });
    const program = findProgram(this.context);
    const target = program && (await vscode.window.showSaveDialog({ title, defaultUri, filters }));
    if (!target) return undefined;
    const succeeded = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: "Converting the ontology", cancellable: true },
      (_, token) => this.run(program, ["convert", source.fsPath, "-o", target.fsPath], token),
    );
    return succeeded ? target : undefined;
  }

  private run(program: string, args: string[], token: vscode.CancellationToken): Promise<boolean> {
    return new Promise((resolve) => {
      const child = execFile(program, args, { maxBuffer: Infinity }, (error, _, messages) => {
        const report = messages || error?.message;
        if (report && !token.isCancellationRequested) {
          this.log.appendLine(report);
          this.log.show(true);
          if (error) void vscode.window.showErrorMessage("The conversion failed. The output says why.");
        }
        resolve(!error);
      });
      token.onCancellationRequested(() => child.kill());
    });
  }
}

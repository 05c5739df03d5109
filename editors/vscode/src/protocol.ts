// What dlsp adds to the Language Server Protocol, as docs/protocol.md describes it. Shared with the panel's page.

import type { Location, Position, TextDocumentIdentifier, WorkspaceEdit } from "vscode-languageserver-protocol";

export type State = "reasoning" | "ready" | "undecided";

export interface StatusParams {
  uri: string;
  version: number;
  state: State;
}

export type TermKind = "concept" | "role" | "attribute" | "individual";

export interface TreeOptions {
  termKind: TermKind;
  stated: boolean;
  hideDeprecated: boolean;
}

export interface HierarchyParams extends Partial<TreeOptions> {
  textDocument: TextDocumentIdentifier;
  parent?: string | undefined;
}

export interface Hierarchy {
  concepts: Concept[];
  note?: string;
  hidden?: number;
}

export interface Concept {
  iri: string;
  label: string;
  equivalents: string[];
  unsatisfiable: boolean;
  inferred: boolean;
  children: number;
  deprecated?: boolean;
  location?: Location;
}

export interface PathParams extends Partial<TreeOptions> {
  textDocument: TextDocumentIdentifier;
  iri?: string;
  position?: Position;
}

export interface Path {
  iri: string;
  label: string;
  kind: TermKind;
  path: string[];
  hidden: boolean;
}

export interface TermsParams {
  textDocument: TextDocumentIdentifier;
  query: string;
}

export interface Term {
  iri: string;
  kind: TermKind;
  label: string;
  id: string;
  synonym?: string;
  deprecated: boolean;
  location?: Location;
}

export interface NewSubclassParams {
  textDocument: TextDocumentIdentifier;
  parent: string;
  label: string;
  definition?: string;
  owner?: string | undefined;
}

export type NewSubclass = { iri: string; id: string; edit: WorkspaceEdit } | { owners: string[] };

export type ViewKind = "explanation" | "proof" | "model" | "tableau" | "neighbourhood";

export interface ViewParams {
  kind: ViewKind;
  textDocument: TextDocumentIdentifier;
  position?: Position;
  question?: string;
  whole?: boolean;
}

export interface View {
  title: string;
  lines: Line[];
  graph?: Graph;
  underlined: Location[];
  sequel?: { title: string; params: ViewParams };
}

export interface Line {
  parts: Part[];
  indent: number;
  style: "text" | "heading" | "code";
  cells?: Part[][];
}

export interface Part {
  text: string;
  style: "plain" | "strong" | "emphasis" | "code";
  location?: Location;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
  upward: boolean;
}

export interface GraphNode {
  title: string;
  details: string[];
  tone: "plain" | "focus" | "inferred" | "error" | "muted";
  location?: Location;
}

export interface GraphEdge {
  from: number;
  to: number;
  label: string;
  dashed: boolean;
}

/** The argument of the command `dlsp.changed`. */
export interface Changed {
  message: string;
  changes: { location: Location; before: string[]; after: string[] }[];
}

/** What the server has under `experimental` in its capabilities. */
export interface Extras {
  abbreviations?: Record<string, string>;
}

/** What the panel's page tells the extension. */
export type PageMessage = { type: "loaded" } | { type: "sequel" } | { type: "reveal"; location: Location };

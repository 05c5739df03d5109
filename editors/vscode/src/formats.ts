// Tells an ontology in an OWL format from other files with the same extension.

/** As the settings under `dlsp.formats` name them. N-Triples counts as Turtle. */
export type Format = "turtle" | "manchester" | "functional" | "obo" | "rdfXml" | "owlXml";

const BY_EXTENSION: Record<string, Format> = {
  ttl: "turtle",
  nt: "turtle",
  n3: "turtle",
  omn: "manchester",
  ofn: "functional",
  obo: "obo",
  owx: "owlXml",
};

export const EXTENSIONS = [...Object.keys(BY_EXTENSION), "owl", "rdf", "xml"];

/** What RDF has only if it describes classes or properties. */
export const SCHEMA = /(?:owl|rdfs|rdf-schema)[:#;](?:Ontology|Class)\b|<(?:Ontology|Class)\b|sub(?:Class|Property)Of|(?:Object|Datatype)Property/;

/** What opens a text of any format, as far as a file named `.owl` needs it. */
export const OPENING = /^\s*(?:Prefix|Ontology|format-version)\s*[(:]/;

/** The local name of the root element, if the text is XML. An IRI in angle brackets is no tag. */
function rootOf(head: string): string | undefined {
  if (!/^\s*</.test(head)) return undefined;
  const tag = /<([^!?][^\s>]*)/.exec(head.replace(/<!--[^]*?-->/g, ""))?.[1] ?? "";
  return /^(?:[\w.-]+:)?([\w.-]+)\/?$/.exec(tag)?.[1];
}

function byContent(head: string, extension: string): Format | undefined {
  const root = rootOf(head);
  if (root === "Ontology") return head.includes("www.w3.org/2002/07/owl") ? "owlXml" : undefined;
  if (root !== undefined) return root === "RDF" || extension !== "xml" ? "rdfXml" : undefined;
  if (extension !== "owl") return undefined;
  const first = /^[ \t]*[^\s#!].*/m.exec(head)?.[0] ?? "";
  if (!OPENING.test(first)) return "turtle";
  return first.includes("format-version") ? "obo" : /^\s*\w+\s*\(/.test(first) ? "functional" : "manchester";
}

/** Undefined for RDF that is mere data, for other XML, and for any other file. */
export function formatOf(path: string, read: () => string): Format | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  if (!EXTENSIONS.includes(extension)) return undefined;
  const text = read();
  const format = BY_EXTENSION[extension] ?? byContent(text.slice(0, 1 << 16), extension);
  return (format === "turtle" || format === "rdfXml") && !SCHEMA.test(text) ? undefined : format;
}

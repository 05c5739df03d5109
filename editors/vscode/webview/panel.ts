// The page in the panel. Text from the ontology enters it only as text nodes, never as markup.

import type { Location } from "vscode-languageserver-protocol";
import type { Graph, Line, PageMessage, Part, View } from "../src/protocol";
import { drawGraph } from "./graph";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };
const extension = acquireVsCodeApi();

/** The share of the panel's height that a graph may take. */
const TALLEST_FIGURE = 0.7;
/** So many lines of text at the start of a view go above its graph. */
const LONGEST_LEAD = 5;
/** In a table, a name or fact up to this long stays on one line. */
const LONGEST_UNBROKEN = 24;

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function link(target: Element & GlobalEventHandlers, location: Location): void {
  const reveal = (): void => {
    extension.postMessage({ type: "reveal", location });
  };
  target.classList.add("link");
  target.setAttribute("role", "link");
  target.setAttribute("tabindex", "0");
  target.onclick = reveal;
  target.onkeydown = (event) => {
    if (event.key === "Enter") reveal();
  };
}

function drawPart({ text, style, location }: Part): HTMLElement {
  const part = element("span", style, text);
  if (location) link(part, location);
  return part;
}

function isItem(parts: Part[]): boolean {
  return /^(?:-|\d+\.) $/.test(parts[0]?.text ?? "");
}

function drawLine({ parts, indent, style }: Line): HTMLElement {
  const line = element(style === "heading" ? "h2" : "div", `line ${style}`, ...parts.map(drawPart));
  line.classList.toggle("item", isItem(parts));
  line.style.marginLeft = `${indent * 1.25}em`;
  return line;
}

/** The rows of a table become a real one, so that its cells wrap. */
function drawLines(lines: Line[]): HTMLElement[] {
  const drawn: HTMLElement[] = [];
  for (const line of lines) {
    if (!line.cells) {
      drawn.push(drawLine(line));
      continue;
    }
    const open = drawn.at(-1)?.tagName === "TABLE" ? drawn.at(-1) : undefined;
    const row = element("tr", "", ...line.cells.map((cell) => drawCell(open ? "td" : "th", cell)));
    if (open) open.append(row);
    else drawn.push(element("table", "", row));
  }
  return drawn;
}

/** The bars that show the depth of a tableau's branch run down the whole cell. */
function drawCell(tag: string, parts: Part[]): HTMLElement {
  const depth = /^(?:│ )*$/.exec(parts[0]?.text ?? "")?.[0].length ?? 0;
  const cell = element(tag, "");
  for (const part of parts.slice(depth > 0 ? 1 : 0)) {
    const drawn = cell.appendChild(drawPart(part));
    if (part.text.length > LONGEST_UNBROKEN) drawn.classList.add("long");
    else if (part.style !== "plain" || part.location) drawn.classList.add("whole");
  }
  cell.style.setProperty("--depth", String(depth / 2));
  return cell;
}

function button(text: string, title: string, act: () => void): HTMLElement {
  const made = element("button", "", text);
  made.title = made.ariaLabel = title;
  made.onclick = act;
  return made;
}

/** The graph stays fitted to the panel until the user zooms. */
function showGraph(graph: Graph, figure: HTMLElement): HTMLElement[] {
  const { svg, width, height } = drawGraph(graph, figure, link);
  let chosen: number | undefined;
  const scale = (): number =>
    chosen ?? Math.min(1, (figure.offsetWidth - 4) / width, (TALLEST_FIGURE * window.innerHeight - 4) / height);
  const zoom = (wanted?: number): void => {
    chosen = wanted && Math.min(3, Math.max(0.02, wanted));
    svg.style.width = `${width * scale()}px`;
  };
  const zoomBy = (factor: number) => (): void => {
    const [x, y] = [figure.scrollLeft + figure.clientWidth / 2, figure.scrollTop];
    zoom(scale() * factor);
    figure.scrollTo(x * factor - figure.clientWidth / 2, y * factor);
  };
  figure.style.maxHeight = `${TALLEST_FIGURE * 100}vh`;
  window.onresize = () => {
    zoom(chosen);
  };
  zoom();
  const fit = (): void => {
    zoom();
  };
  return [button("−", "Zoom out", zoomBy(0.8)), button("+", "Zoom in", zoomBy(1.25)), button("Fit", "Fit to the panel", fit)];
}

/** How many lines at the start are paragraphs that introduce the graph. */
function leadOf(lines: Line[]): number {
  const end = lines.findIndex(({ style, parts }) => style !== "text" || isItem(parts));
  return Math.min(Math.max(end, 0), LONGEST_LEAD);
}

window.addEventListener("message", ({ data: { title, lines, graph, sequel } }: MessageEvent<View>) => {
  const [tools, figure] = [element("nav", ""), element("figure", "")];
  const lead = graph?.nodes.length ? leadOf(lines) : 0;
  const main = element("main", "", ...drawLines(lines.slice(0, lead)), tools, figure);
  for (const drawn of drawLines(lines.slice(lead))) main.append(drawn);
  document.body.replaceChildren(element("h1", "", title), main);
  const goOn = (): void => {
    extension.postMessage({ type: "sequel" });
  };
  if (sequel) tools.append(element("span", "sequel", button(sequel.title, sequel.title, goOn)));
  if (graph?.nodes.length) tools.append(...showGraph(graph, figure));
  else figure.remove();
});
extension.postMessage({ type: "loaded" });

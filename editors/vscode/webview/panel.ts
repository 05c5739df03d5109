// The page in the panel. Text from the ontology enters it only as text nodes, never as markup.

import type { Location } from "vscode-languageserver-protocol";
import type { Graph, Line, PageMessage, Part, View } from "../src/protocol";
import { drawGraph } from "./graph";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };
const extension = acquireVsCodeApi();

/** A graph that would have to shrink further than this to fit is scrolled instead. */
const SMALLEST_FIT = 0.7;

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

function drawLine({ parts, indent, style }: Line): HTMLElement {
  const line = element(style === "heading" ? "h2" : "div", `line ${style}`, ...parts.map(drawPart));
  line.style.marginLeft = `${indent * 1.25}em`;
  return line;
}

function showGraph(graph: Graph, header: HTMLElement): void {
  const figure = element("figure", "");
  header.after(figure);
  const { svg, width } = drawGraph(graph, figure, link);
  let scale = 1;
  const zoom = (wanted: number): void => {
    scale = Math.min(3, Math.max(0.05, wanted));
    svg.style.width = `${width * scale}px`;
  };
  const fitting = (): number => Math.min(1, figure.clientWidth / width);
  const buttons: [string, string, () => number][] = [
    ["−", "Zoom out", () => scale / 1.25],
    ["+", "Zoom in", () => scale * 1.25],
    ["Fit", "Fit to the panel", fitting],
  ];
  for (const [text, title, next] of buttons) {
    const button = header.appendChild(element("button", "", text));
    button.title = button.ariaLabel = title;
    button.onclick = () => {
      zoom(next());
    };
  }
  zoom(Math.max(SMALLEST_FIT, fitting()));
  const start = (svg.querySelector(".focus") ?? svg.querySelector(".node") ?? svg).getBoundingClientRect();
  const frame = figure.getBoundingClientRect();
  figure.scrollBy(start.x + start.width / 2 - (frame.x + frame.width / 2), Math.max(0, start.bottom - frame.bottom));
}

window.addEventListener("message", ({ data: view }: MessageEvent<View>) => {
  const header = element("header", "", element("h1", "", view.title));
  const lines = element("main", "");
  for (const line of view.lines) lines.append(drawLine(line));
  document.body.replaceChildren(header, lines);
  if (view.graph?.nodes.length) showGraph(view.graph, header);
});
extension.postMessage({ type: "loaded" });

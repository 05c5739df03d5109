// Draws a graph as SVG, in layers laid out by dagre.

import * as dagre from "@dagrejs/dagre";
import type { Location } from "vscode-languageserver-protocol";
import type { Graph, GraphNode } from "../src/protocol";

interface Point {
  x: number;
  y: number;
}

/** Dagre reads the size and writes the centre, and for an edge the route. */
interface Box extends Point {
  width: number;
  height: number;
  points: Point[];
}

const LINE_HEIGHT = 18;
const PADDING = 8;
const LONGEST_LINE = 60;

function add<Tag extends keyof SVGElementTagNameMap>(
  parent: Element,
  tag: Tag,
  attributes: Record<string, string | number> = {},
): SVGElementTagNameMap[Tag] {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return parent.appendChild(made);
}

function wrap(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const last = lines.pop();
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < LONGEST_LINE) lines.push(`${last} ${word}`);
    else lines.push(last, word);
  }
  return lines;
}

/** Writes the title and the details around the origin of `group`. */
function write(group: SVGGElement, title: string, details: string[] = []): void {
  const lines = [title, ...details].flatMap((text, index) =>
    wrap(text).map((line) => ({ line, class: index === 0 ? "title" : "detail" })),
  );
  lines.forEach(({ line, ...attributes }, index) => {
    add(group, "text", { ...attributes, y: (index - (lines.length - 1) / 2) * LINE_HEIGHT }).textContent = line;
  });
}

function measure(group: SVGGElement, padding: number): Box {
  const { width, height } = group.getBBox();
  return { x: 0, y: 0, width: width + 3 * padding, height: height + 2 * padding, points: [] };
}

/** A curve that starts and ends on the route, and is drawn towards its bends. */
function curve(points: Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0) return `M${x},${y}`;
      return next ? `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}` : `L${x},${y}`;
    })
    .join(" ");
}

function drawNode(svg: SVGSVGElement, node: GraphNode): SVGGElement {
  const group = add(svg, "g", { class: `node ${node.tone}` });
  write(group, node.title, node.details);
  return group;
}

/** Draws into `parent`, which must be on the page so that text can be measured. */
export function drawGraph(
  graph: Graph,
  parent: Element,
  link: (target: SVGElement, location: Location) => void,
): { svg: SVGSVGElement; width: number; height: number } {
  const svg = add(parent, "svg");
  const arrow = { id: "arrow", viewBox: "0 0 10 10", refX: 10, refY: 5, markerWidth: 7, markerHeight: 7, orient: "auto" };
  add(add(svg, "marker", arrow), "path", { d: "M0,0 L10,5 L0,10 z" });
  const routes = add(svg, "g");

  // All text is written before any is measured, so that the browser lays the page out once.
  const writtenNodes = graph.nodes.map((node) => ({ node, group: drawNode(svg, node) }));
  const writtenEdges = graph.edges.map((edge) => {
    const group = add(svg, "g", { class: "label" });
    write(group, edge.label);
    return { edge, group };
  });
  const nodes = writtenNodes.map((written) => ({ ...written, box: measure(written.group, PADDING) }));
  const edges = writtenEdges.map((written) => ({ ...written, box: measure(written.group, 0) }));

  const whole = { width: 0, height: 0, nodesep: 18, edgesep: 12, ranksep: 36, marginx: 12, marginy: 12 };
  const layout = new dagre.graphlib.Graph({ multigraph: true });
  layout.setGraph(Object.assign(whole, { rankdir: graph.upward ? "BT" : "TB" }));
  nodes.forEach(({ box }, index) => layout.setNode(String(index), box));
  edges.forEach(({ edge, box }, index) =>
    layout.setEdge(String(edge.from), String(edge.to), Object.assign(box, { labelpos: "c" }), String(index)),
  );
  // A tree has no crossings to remove, and the search for fewer would only shuffle its branches.
  const isTree = new Set(graph.edges.map(({ to }) => to)).size === graph.edges.length;
  dagre.layout(layout, { disableOptimalOrderHeuristic: isTree });

  for (const { node, group, box } of nodes) {
    const { width, height } = box;
    for (const detail of node.details.length > 1 ? Array.from(group.querySelectorAll(".detail")) : []) {
      detail.classList.add("listed");
      detail.setAttribute("x", String(1.5 * PADDING - width / 2));
    }
    group.prepend(add(group, "rect", { x: -width / 2, y: -height / 2, width, height, rx: 5 }));
    group.setAttribute("transform", `translate(${box.x} ${box.y})`);
    if (node.location) link(group, node.location);
  }
  for (const { edge, group, box } of edges) {
    add(routes, "path", { class: edge.dashed ? "edge dashed" : "edge", d: curve(box.points) });
    group.setAttribute("transform", `translate(${box.x} ${box.y})`);
  }
  svg.setAttribute("viewBox", `0 0 ${whole.width} ${whole.height}`);
  return { svg, width: whole.width, height: whole.height };
}

import type { ArcKind, Net } from "../src/netview/protocol";
import { html, svg } from "./dom";
import { arcShape, forcedMark, tokenShape, transitionShape } from "./shapes";

export interface LegendEntry {
  label: string;
  sample: SVGElement;
}

export const SAMPLE = { width: 26, height: 18 };
const CENTRE = { x: 13, y: 9 };

/** The legend explains only the symbols that this net uses. */
export function legendEntries(net: Net): LegendEntry[] {
  const ring = () => svg("circle", { class: "shape", cx: CENTRE.x, cy: CENTRE.y, r: 8 });
  const box = (style: string, ...marks: SVGElement[]) =>
    svg("g", { class: `transition ${style}` }, transitionShape({ x: 2, y: 1, width: 22, height: 16 }), ...marks);
  const arc = (kind: ArcKind) =>
    svg("g", { class: kind === "read" ? "faint" : "" }, arcShape(kind, [1, 25].map((x) => ({ x, y: CENTRE.y }))));
  const hasArc = (kind: ArcKind) => net.arcs.some((candidate) => candidate.kind === kind);
  const entries: [boolean, string, SVGElement][] = [
    [true, "current state", svg("g", { class: "place" }, ring(), tokenShape(CENTRE))],
    [true, "transition", box("")],
    [net.transitions.some(({ forced }) => forced), "forced", box("forced", forcedMark(CENTRE))],
    [net.transitions.some(({ dead }) => dead), "never fires", box("dead")],
    [true, "moves a token", arc("in")],
    [hasArc("read"), "only needs it", arc("read")],
    [hasArc("inhibit"), "needs no token", arc("inhibit")],
  ];
  return entries.filter(([present]) => present).map(([, label, sample]) => ({ label, sample }));
}

export function legendItems(net: Net): HTMLElement[] {
  const items = legendEntries(net).map(({ label, sample }) => html("span", {}, svg("svg", SAMPLE, sample), label));
  return net.checked ? items : [...items, html("em", {}, "Dead transitions are not known until a check finishes.")];
}

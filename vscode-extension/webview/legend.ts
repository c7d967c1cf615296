import type { ArcKind, Net, StepperState } from "../src/netview/protocol";
import { html, svg } from "./dom";
import { loopOf } from "./lasso";
import { arcShape, forcedMark, loopMark, stuckMark, tokenShape, transitionShape } from "./shapes";

export interface LegendEntry {
  label: string;
  sample: SVGElement;
}

export const SAMPLE = { width: 26, height: 18 };
const CENTRE = { x: 13, y: 9 };

/** The legend explains only the symbols that this net uses. */
export function legendEntries(net: Net, stepping: StepperState | undefined): LegendEntry[] {
  const [frame, loop] = [stepping?.frames[stepping.index], loopOf(stepping)];
  const ring = () => svg("circle", { class: "shape", cx: CENTRE.x, cy: CENTRE.y, r: 8 });
  const isGraph = net.style === "graph";
  const outline = isGraph ? { x: 10, y: 1, width: 6, height: 16 } : { x: 2, y: 1, width: 22, height: 16 };
  const pages = new Map(net.transitions.map(({ id, page = "" }) => [id, page]));
  const homes = new Map(net.places.map(({ id, group }) => [id, group]));
  const hasCopy = isGraph && net.arcs.some((arc) => pages.get(arc.transition) !== homes.get(arc.place));
  const box = (style: string, ...marks: SVGElement[]) =>
    svg("g", { class: `transition ${style}` }, transitionShape(outline), ...marks);
  const arc = (kind: ArcKind) =>
    svg("g", { class: kind === "read" ? "faint" : "" }, arcShape(kind, [1, 25].map((x) => ({ x, y: CENTRE.y }))));
  const hasArc = (kind: ArcKind) => net.arcs.some((candidate) => candidate.kind === kind);
  const hasForced = net.transitions.some(({ forced }) => forced);
  const entries: [boolean, string, SVGElement][] = [
    [true, isGraph ? "place with a token" : "current state", svg("g", { class: "place" }, ring(), tokenShape(CENTRE))],
    [hasCopy, "place of another page", svg("g", { class: "place copy" }, ring())],
    [true, "transition", box("")],
    [isGraph && frame !== undefined, "can fire", box("enabled")],
    [isGraph && frame !== undefined, "just fired", box("fired")],
    [hasForced && isGraph, "has priority", box("forced")],
    [hasForced && !isGraph, "forced", box("forced", forcedMark(CENTRE))],
    [net.transitions.some(({ dead }) => dead), "never fires", box("dead")],
    [true, "moves a token", arc("in")],
    [hasArc("read"), "only needs it", arc("read")],
    [hasArc("inhibit"), "needs no token", arc("inhibit")],
    [hasArc("stopwatch"), "runs its clock", arc("stopwatch")],
    [hasArc("stopwatch-inhibit"), "stops its clock", arc("stopwatch-inhibit")],
    [Boolean(loop.length), "in the loop", loopMark({ x: 10, y: 6, width: 6, height: 6 })],
    [Boolean(frame?.stuck.length), "stuck", stuckMark({ x: 10, y: 6, width: 6, height: 6 }, true)],
  ];
  return entries.filter(([present]) => present).map(([, label, sample]) => ({ label, sample: svg("g", { class: net.style }, sample) }));
}

export function legendItems(net: Net, stepping: StepperState | undefined): HTMLElement[] {
  const items = legendEntries(net, stepping).map(({ label, sample }) => html("span", {}, svg("svg", SAMPLE, sample), label));
  return net.checked ? items : [...items, html("em", {}, "Dead transitions are not known until a check finishes.")];
}

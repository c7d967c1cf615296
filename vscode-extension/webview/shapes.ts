/** The shapes that the drawing and its legend share. */

import type { ArcKind } from "../src/netview/protocol";
import { type Box, type Point, RADIUS } from "./cards";
import { svg, translate } from "./dom";

export function placeShape({ x, y }: Point): SVGElement {
  return svg("circle", { class: "shape", cx: x, cy: y, r: RADIUS });
}

export function tokenShape({ x, y }: Point, count = 1): SVGElement {
  return count === 1
    ? svg("circle", { class: "token", cx: x, cy: y, r: 5 })
    : svg("text", { class: "token", x, y: y + 4, "text-anchor": "middle" }, String(count));
}

export function transitionShape(box: Box): SVGElement {
  return svg("rect", { class: "shape", ...box, rx: 2 });
}

export function forcedMark({ x, y }: Point): SVGElement {
  return svg("path", { class: "bolt", d: "M2-7-4 1h3l-1 6 6-8h-3z", transform: translate(x, y) });
}

export function pathData(points: Point[]): string {
  return `M${points.map(({ x, y }) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}

/** `points` run from the place to the transition, and are level at both ends. */
export function arcShape(kind: ArcKind, points: Point[], weight = 1): SVGElement {
  const shape = svg("g", { class: `arc ${kind}` }, svg("path", { class: "line", d: pathData(points) }));
  const [tip, before] = kind === "out" ? points : [...points].reverse();
  if (!tip || !before) return shape;
  const back = Math.sign(before.x - tip.x);
  if (kind === "inhibit") {
    shape.append(svg("circle", { class: "ring", cx: tip.x + back * 4, cy: tip.y, r: 3 }));
  } else if (kind !== "read") {
    const corners = [-3.5, 3.5].map((offset) => ({ x: tip.x + back * 8, y: tip.y + offset }));
    shape.append(svg("path", { class: "head", d: `${pathData([tip, ...corners])}z` }));
  }
  if (weight !== 1) {
    const at = { x: tip.x + back * 16, y: tip.y - 2, "text-anchor": "middle" };
    shape.append(svg("text", { class: "weight", ...at }, String(weight)));
  }
  return shape;
}

/** The shapes that the drawing and its legend share. */

import type { ArcKind } from "../src/netview/protocol";
import { svg, translate } from "./dom";
import { beside, type Box, distance, grown, type Point, towards } from "./geometry";
import { RADIUS } from "./layout";

const CORNER = 16;
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function placeShape({ x, y }: Point): SVGElement {
  return svg("circle", { class: "shape", cx: x, cy: y, r: RADIUS });
}

export function tokenShape({ x, y }: Point, count = 1): SVGElement {
  if (count === 1) return svg("circle", { class: "token", cx: x, cy: y, r: 5 });
  const text = COMPACT.format(count);
  const transform = `${translate(x, y)} scale(${String(Math.min(1, 2.4 / text.length))})`;
  return svg("text", { class: "token", y: 4, transform, "text-anchor": "middle" }, text);
}

export function stuckMark(shape: Box, isRound: boolean): SVGElement {
  const ring = grown(shape, isRound ? 5 : 4);
  return svg("rect", { class: "stuck-mark", ...ring, rx: isRound ? ring.width / 2 : 5 });
}

export function loopMark(shape: Box): SVGElement {
  return svg("rect", { class: "loop-mark", ...grown(shape, 4), rx: 5 });
}

export function transitionShape(box: Box): SVGElement {
  return svg("rect", { class: "shape", ...box, rx: 2 });
}

export function forcedMark({ x, y }: Point): SVGElement {
  return svg("path", { class: "bolt", d: "M2-7-4 1h3l-1 6 6-8h-3z", transform: translate(x, y) });
}

export function pathData(points: Point[]): string {
  return `M${points.map(pair).join("L")}`;
}

/** `points` run from the place to the transition. */
export function arcShape(kind: ArcKind, points: Point[], weight = 1, isRounded = false): SVGElement {
  const d = isRounded ? roundedPathData(points) : pathData(points);
  const shape = svg("g", { class: `arc ${kind}` }, svg("path", { class: "line", d }));
  const [tip, before] = kind === "out" ? points : [...points].reverse();
  if (!tip || !before) return shape;
  if (kind === "inhibit") {
    const { x, y } = towards(tip, before, 4);
    shape.append(svg("circle", { class: "ring", cx: x, cy: y, r: 3.5 }));
  } else if (kind === "stopwatch" || kind === "stopwatch-inhibit") {
    const side = (offset: number) => beside(towards(tip, before, 5), tip, offset);
    const diamond = `${pathData([tip, side(4), towards(tip, before, 10), side(-4)])}z`;
    shape.append(svg("path", { class: kind === "stopwatch" ? "head" : "ring", d: diamond }));
  } else if (kind !== "read") {
    const corners = [-3.5, 3.5].map((offset) => beside(towards(tip, before, 8), tip, offset));
    shape.append(svg("path", { class: "head", d: `${pathData([tip, ...corners])}z` }));
  }
  if (weight !== 1) {
    const text = String(weight);
    const { x, y } = beside(towards(tip, before, 17), tip, 5 + 2 * text.length);
    shape.append(svg("text", { class: "weight", x, y: y + 3, "text-anchor": "middle" }, text));
  }
  return shape;
}

function roundedPathData(points: Point[]): string {
  const pieces = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return pair(point);
    const cut = (to: Point) => pair(towards(point, to, Math.min(CORNER, distance(point, to) / 2)));
    return `${cut(before)}Q${pair(point)} ${cut(after)}`;
  });
  return `M${pieces.join("L")}`;
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)} ${y.toFixed(1)}`;
}

/** Wraps the names of a graph's nodes, and finds room for them. */

import { type Box, boundsOf, centreOf, crosses, Grid, grown, overlap, type Point, segments } from "../geometry";
import { type Label, LINE_HEIGHT, type MeasureText, shortened } from "../layout";

const WIDEST_LINE = 104;
const LONGEST_NAME = 60;
/** Room for the ring around a node that is stuck. */
const GAP = 7;
const AFTER_SEPARATOR = /(?<=[\s_.\-/:,;…])(?![\s_.\-/:,;])/u;
const BEFORE_CAPITAL = /(?<=\p{Ll})(?=\p{Lu})/u;
/** In order of preference: below, above, right, left, and the corners. */
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [1, -1], [-1, 1], [-1, -1]] as const;
const COVERING_COST = 20;

/** `lastLine` is kept whole. */
export function wrappedLabel(name: string, measure: MeasureText, lastLine = ""): Label {
  const pieces = shortened(name.replace(/\s+/g, " ").trim(), LONGEST_NAME)
    .split(AFTER_SEPARATOR)
    .flatMap((word) => (measure(word, false) > 1.3 * WIDEST_LINE ? word.split(BEFORE_CAPITAL) : word));
  const wrapped = (width: number) => {
    const lines: string[] = [];
    for (const piece of pieces) {
      const joined = `${lines.at(-1) ?? ""}${piece}`;
      if (lines.length > 0 && measure(joined.trim(), false) <= width) lines[lines.length - 1] = joined;
      else lines.push(piece);
    }
    return lines;
  };
  // The narrowest width that needs no more lines gives lines of about equal length.
  let width = WIDEST_LINE;
  const count = wrapped(width).length;
  while (count > 1 && width > 30 && wrapped(width - 10).length === count) width -= 10;
  const lines = [...wrapped(width), lastLine].map((line) => line.trim()).filter(Boolean);
  const size = { width: Math.max(0, ...lines.map((line) => measure(line, false))), height: lines.length * LINE_HEIGHT };
  return { lines, anchor: "middle", x: 0, y: 0, ...size };
}

/** Moves each label to the emptiest side of its node. Returns how many still cover a node or another label. */
export function placeLabels(nodes: { box: Box; label: Label }[], courses: Point[][]): number {
  const extent = boundsOf([...nodes.map(({ box }) => box), ...courses.flat()]);
  const cellSize = Math.max(100, Math.max(extent.width, extent.height) / 40);
  const [shapes, lines] = [new Grid<Box>(cellSize), new Grid<[Point, Point]>(cellSize)];
  for (const { box } of nodes) shapes.add(box, box);
  for (const segment of courses.flatMap(segments)) lines.add(segment, boundsOf(segment));
  const placed = new Grid<{ label: Label }>(cellSize);
  const covered = (node: { label: Label }, label: Box) =>
    [...shapes.near(label), ...placed.near(label).flatMap((other) => (other === node ? [] : [other.label]))].filter(
      (other) => overlap(other, { ...grown(label, 1), x: label.x - 3, width: label.width + 6 }),
    ).length;
  const named = nodes.filter(({ label }) => label.lines.length > 0);
  // In the second round, the first labels can make way for those that came later.
  for (const node of [...named, ...named]) {
    let least = Infinity;
    const around = grown(node.box, Math.max(node.label.width, node.label.height) + GAP);
    const arcs = lines.near(around).filter((line) => crosses(line, around));
    for (const [rank, side] of SIDES.entries()) {
      const label = labelAt(node.box, node.label, side);
      const crossings = Math.min(arcs.filter((line) => crosses(line, label)).length, COVERING_COST - 1);
      // A label that all but touches another node could be taken for that one's.
      const reach = grown(label, GAP + 3);
      const strangers = shapes.near(reach).filter((box) => box !== node.box && overlap(box, reach)).length;
      const cost = covered(node, label) * COVERING_COST + crossings + 2 * strangers + rank / SIDES.length;
      if (cost < least) [least, node.label] = [cost, label];
      if (least < 1) break;
    }
    placed.add(node, node.label);
  }
  return named.filter((node) => covered(node, node.label) > 0).length;
}

export function labelAt(node: Box, label: Label, [dx, dy]: readonly [number, number]): Label {
  const centre = centreOf(node);
  const x = centre.x + dx * ((node.width + label.width) / 2 + GAP) - label.width / 2;
  const y = centre.y + dy * ((node.height + label.height) / 2 + (dx ? -2 : GAP / 2)) - label.height / 2;
  return { ...label, x, y, anchor: dx === 0 ? "middle" : dx > 0 ? "start" : "end" };
}

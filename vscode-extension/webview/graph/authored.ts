/** Puts a page's nodes where its author did. Only the scale is ours, since tools differ in their sizes. */

import { boundsOf, centreOf, distance, moved, type Point, segments, towards } from "../geometry";
import { groupBy } from "../layout";
import { placeLabels } from "./labels";
import { courseOf, type GraphNode, type Page, pointOf, putAt, separateTwins, turnBar } from "./page";

/** The usual distance from a node to its nearest neighbour, at the first scale that is tried. */
const SPACING = 48;
const CLEARANCE = 30;
const MOST_BENDS_REORDERED = 5;
const STRETCHES = [1, 1.15, 1.3, 1.5, 1.75, 2];
/** A stray coordinate must not shrink the rest to a dot. */
const MOST_SPACINGS_ACROSS = 2000;

/** Tools that do not draw write no coordinates, or the same ones for every node. */
export function isPlacedByAuthor({ nodes }: Page): boolean {
  const own = nodes.filter(({ item }) => !("isCopy" in item && item.isCopy));
  const points = distinct(own);
  if (points.length < 2 || 2 * points.length <= own.length) return false;
  const { width, height } = boundsOf(points);
  return Math.max(width, height) / usualSpacing(points) < MOST_SPACINGS_ACROSS;
}

/** Spreads the page no further than it takes to give nearly every label room. */
export function placeAsAuthored(page: Page): void {
  const scale = SPACING / usualSpacing(distinct(page.nodes));
  for (const stretch of STRETCHES) {
    const courses = placeAt(page, scale * stretch);
    if (placeLabels(page.nodes, courses) <= page.nodes.length / 60) return;
  }
}

function placeAt({ nodes, edges }: Page, scale: number): Point[][] {
  const scaled = ({ x, y }: Point) => ({ x: x * scale, y: y * scale });
  const centres = new Map<GraphNode, Point>();
  const taken: Point[] = [];
  const put = (node: GraphNode, wanted: Point, clearance: number) => {
    const centre = freeSpot(wanted, taken, clearance);
    centres.set(node, centre);
    taken.push(centre);
    putAt(node, centre);
  };
  const ends = edges.flatMap((edge) => [
    { edge, node: edge.place, other: edge.transition },
    { edge, node: edge.transition, other: edge.place },
  ]);
  const endsOf = groupBy(ends, ({ node }) => node);
  // A tool that draws a choice as one box saves its transitions at one point. Each moves towards its own places.
  const pullOf = (node: GraphNode) => centreOf(boundsOf((endsOf.get(node) ?? []).flatMap(({ other }) => other.given ?? [])));
  for (const stack of groupBy(nodes, ({ given }) => JSON.stringify(given)).values()) {
    const middle = centreOf(boundsOf(stack.map(pullOf)));
    for (const node of stack) {
      if (node.given) put(node, moved(scaled(node.given), offset(middle, pullOf(node))), CLEARANCE / 2);
    }
  }
  const corner = boundsOf(taken);
  for (const node of nodes.filter(({ given }) => !given)) {
    const neighbours = (endsOf.get(node) ?? []).flatMap(({ other }) => centres.get(other) ?? []);
    put(node, neighbours.length ? centreOf(boundsOf(neighbours)) : corner, SPACING);
  }
  const reach = boundsOf(taken);
  const isInReach = (bend: Point) => distance(bend, centreOf(reach)) < 2 * (reach.width + reach.height) + 10 * SPACING;
  for (const edge of edges) {
    const isDrawn = edge.place.given && edge.transition.given;
    const bends = isDrawn ? (edge.arc.bends ?? []).map(pointOf).map(scaled).filter(isInReach) : [];
    edge.bends = untangled(centreOf(edge.place.box), bends, centreOf(edge.transition.box));
  }
  // A bar stands across the way that its arcs run.
  for (const node of nodes.filter(({ item }) => "transition" in item)) {
    const centre = centreOf(node.box);
    const level = (endsOf.get(node) ?? []).reduce((sum, { edge }) => {
      const next = edge.bends.at(-1) ?? centreOf(edge.place.box);
      return sum + (Math.abs(next.x - centre.x) - Math.abs(next.y - centre.y)) / (distance(next, centre) || 1);
    }, 0);
    turnBar(node, level >= 0);
  }
  separateTwins(edges);
  return edges.map(courseOf);
}

/** Some tools save an arc's bends in no order. The file's order stands unless another is clearly shorter. */
function untangled(from: Point, bends: Point[], to: Point): Point[] {
  if (bends.length < 2 || bends.length > MOST_BENDS_REORDERED) return bends;
  const length = (way: Point[]) => segments([from, ...way, to]).reduce((sum, [one, next]) => sum + distance(one, next), 0);
  const shortest = orders(bends).reduce((best, way) => (length(way) < length(best) ? way : best));
  return length(shortest) < 0.9 * length(bends) ? shortest : bends;
}

function orders<T>(items: T[]): T[][] {
  if (items.length < 2) return [items];
  return items.flatMap((first, index) => orders(items.filter((_, at) => at !== index)).map((rest) => [first, ...rest]));
}

/** Half of what parts two stacked nodes, in the direction from one point to the other. */
function offset(from: Point, to: Point): Point {
  return towards({ x: 0, y: 0 }, { x: to.x - from.x, y: to.y - from.y }, 0.7 * CLEARANCE);
}

/** The nearest point, on rings around `wanted`, that keeps clear of the others. */
function freeSpot(wanted: Point, taken: Point[], clearance: number): Point {
  for (let ring = 0; ; ring++) {
    const count = 8 * ring || 1;
    for (let index = 0; index < count; index++) {
      const [angle, radius] = [(2 * Math.PI * index) / count - Math.PI / 2, ring * Math.max(clearance, CLEARANCE)];
      const spot = { x: wanted.x + radius * Math.cos(angle), y: wanted.y + radius * Math.sin(angle) };
      if (taken.every(({ x, y }) => (x - spot.x) ** 2 + (y - spot.y) ** 2 >= (clearance - 1) ** 2)) return spot;
    }
  }
}

function distinct(nodes: GraphNode[]): Point[] {
  const points = nodes.flatMap(({ given }) => given ?? []);
  return [...new Map(points.map((point) => [[point.x, point.y].join(), point])).values()];
}

function usualSpacing(points: Point[]): number {
  const sample = points.filter((_, index) => index % Math.ceil(points.length / 200) === 0);
  const gaps = sample.map((point) => Math.min(...points.map((other) => distance(point, other) || Infinity)));
  return gaps.sort((one, other) => one - other)[Math.floor(gaps.length / 3)] ?? SPACING;
}

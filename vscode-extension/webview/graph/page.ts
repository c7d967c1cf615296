/** Splits a plain net into pages, each a graph of its own. */

import type { Arc, Net, Place, Transition } from "../../src/netview/protocol";
import { beside, type Box, boxAround, centreOf, distance, type Point, segments, towards } from "../geometry";
import { groupBy, type Label, type MeasureText, RADIUS } from "../layout";
import { wrappedLabel } from "./labels";

export interface GraphNode {
  item: { place: Place; isCopy: boolean } | { transition: Transition };
  /** Where the author put it. */
  given: Point | undefined;
  box: Box;
  label: Label;
}

export interface Edge {
  arc: Arc;
  place: GraphNode;
  transition: GraphNode;
  /** From the place to the transition. */
  bends: Point[];
}

export interface Page {
  title: string;
  nodes: GraphNode[];
  edges: Edge[];
}

export const BAR = { length: 28, thickness: 9 };
const BOW = 7;

/** An arc to a place of another page leads to a copy of that place, so that no arc leaves its page. */
export function pagesOf(net: Net, measure: MeasureText): Page[] {
  const pages = new Map<string, Page>();
  const add = (title: string, item: GraphNode["item"], label: Label, at?: [number, number] | null) => {
    const page = pages.get(title) ?? { title, nodes: [], edges: [] };
    const node = { item, label, given: at ? pointOf(at) : undefined, box: boxAround({ x: 0, y: 0 }, 2 * RADIUS) };
    pages.set(title, page);
    page.nodes.push(node);
    return node;
  };
  const transitions = new Map(
    net.transitions.map((transition) => {
      const { id, page = "", label, interval, at } = transition;
      return [id, { page, node: add(page, { transition }, wrappedLabel(label, measure, interval), at) }];
    }),
  );
  const arcsOf = groupBy(net.arcs, (arc) => arc.place);
  for (const place of net.places) {
    const byPage = groupBy(arcsOf.get(place.id) ?? [], (arc) => transitions.get(arc.transition)?.page ?? "");
    // A place that only other pages use is drawn at home only if its own page has something else to show.
    const isHomeShown = byPage.size === 0 || pages.has(place.group);
    if (isHomeShown && !byPage.has(place.group)) byPage.set(place.group, []);
    for (const [title, arcs] of byPage) {
      const isCopy = title !== place.group;
      const node = add(title, { place, isCopy }, wrappedLabel(place.label, measure), isCopy ? null : place.at);
      for (const arc of arcs) {
        const transition = transitions.get(arc.transition)?.node;
        if (transition) pages.get(title)?.edges.push({ arc, place: node, transition, bends: [] });
      }
    }
  }
  return [...pages.values()].sort((one, other) => Number(one.title !== "") - Number(other.title !== ""));
}

export function pointOf([x, y]: [number, number]): Point {
  return { x, y };
}

export function putAt(node: GraphNode, centre: Point): void {
  node.box = boxAround(centre, node.box.width, node.box.height);
}

export function turnBar(node: GraphNode, isUpright: boolean): void {
  const { length, thickness } = BAR;
  node.box = boxAround(centreOf(node.box), isUpright ? thickness : length, isUpright ? length : thickness);
}

/** Bows the straight arcs between the same two nodes apart. */
export function separateTwins(edges: Edge[]): void {
  const straight = edges.filter(({ bends }) => bends.length === 0);
  for (const twins of groupBy(straight, ({ arc }) => JSON.stringify([arc.place, arc.transition])).values()) {
    if (twins.length === 1) continue;
    twins.forEach((edge, index) => {
      const [from, to] = [centreOf(edge.place.box), centreOf(edge.transition.box)];
      edge.bends = [beside(towards(from, to, distance(from, to) / 2), to, (2 * index - twins.length + 1) * BOW)];
    });
  }
}

/** The edge's points, from its place's rim to its transition's side. */
export function courseOf({ place, transition, bends }: Edge): Point[] {
  const [from, to] = [centreOf(place.box), centreOf(transition.box)];
  const outside = bends.filter((bend) => distance(bend, from) > RADIUS + 4 && distance(bend, to) > BAR.length / 2 + 2);
  const last = outside.at(-1) ?? from;
  const { width, height } = transition.box;
  const share = Math.min(width / Math.abs(last.x - to.x), height / Math.abs(last.y - to.y), 2) / 2;
  const points = [towards(from, outside[0] ?? to, RADIUS), ...outside, towards(to, last, share * distance(to, last))];
  const repeated = new Set(segments(points).flatMap(([one, next]) => (distance(one, next) < 0.5 ? [one] : [])));
  return points.filter((point, index) => index === 0 || !repeated.has(point));
}

/** Has ELK lay a page out in layers, so that tokens flow downwards from where they start. */

import type { ElkNode } from "elkjs";
import { elk } from "../elk";
import { type Box, boxAround, centreOf, type Point } from "../geometry";
import { groupBy } from "../layout";
import { labelAt } from "./labels";
import { type Edge, type GraphNode, type Page, putAt, separateTwins, turnBar } from "./page";

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "DOWN",
  "elk.edgeRouting": "POLYLINE",
  "elk.spacing.nodeNode": "18",
  "elk.spacing.edgeNode": "12",
  "elk.spacing.edgeEdge": "9",
  "elk.spacing.labelNode": "7",
  "elk.spacing.componentComponent": "36",
  "elk.layered.spacing.nodeNodeBetweenLayers": "24",
  "elk.layered.spacing.edgeNodeBetweenLayers": "8",
};
const WIDEST_GAP = 44;
/** Beyond this, ELK's better methods take seconds. */
const MOST_CROSSED_WITH_CARE = 700;

export async function placeInLayers({ nodes, edges }: Page): Promise<void> {
  const order = flowOrder(nodes, edges);
  const id = (node: GraphNode) => String(order.get(node));
  const isDownwards = ({ place, transition }: Edge) => (order.get(place) ?? 0) < (order.get(transition) ?? 0);
  for (const node of nodes) if ("transition" in node.item) turnBar(node, false);
  const children = [...order.keys()].map((node): ElkNode => {
    const { width, height } = node.label;
    const layoutOptions = { "elk.nodeLabels.placement": "OUTSIDE H_RIGHT V_CENTER" };
    return { id: id(node), ...node.box, layoutOptions, labels: [{ text: "-", width, height }] };
  });
  const arcsAt = groupBy(edges, ({ place }) => place);
  // Every edge is given downwards, so ELK has no cycle to break in a way of its own.
  const links = edges.map((edge, index) => {
    const [upper, lower] = isDownwards(edge) ? [edge.place, edge.transition] : [edge.transition, edge.place];
    // A place with one way in and one way out is a link in a process, which should read as one straight line.
    const priority = (arcsAt.get(edge.place)?.length ?? 0) <= 2 ? "8" : "1";
    const layoutOptions = { "elk.layered.priority.straightness": priority, "elk.layered.priority.shortness": priority };
    return { id: `e${String(index)}`, sources: [id(upper)], targets: [id(lower)], layoutOptions };
  });
  const hasCare = layersCrossed(edges, order) <= MOST_CROSSED_WITH_CARE;
  const layoutOptions = {
    ...OPTIONS,
    "elk.layered.nodePlacement.strategy": hasCare ? "NETWORK_SIMPLEX" : "LINEAR_SEGMENTS",
    "elk.layered.thoroughness": hasCare ? "7" : "1",
  };

  const graph: ElkNode = await elk.layout({ id: "page", layoutOptions, children, edges: links });

  const boxes = [...order].map(([node, index]) => {
    const { x = 0, y = 0 } = graph.children?.[index] ?? {};
    return { node, centre: centreOf({ ...node.box, x, y }), height: Math.max(node.box.height, node.label.height) };
  });
  const bendsOf = edges.map((_, index) => graph.edges?.[index]?.sections?.[0]?.bendPoints ?? []);
  const closer = gapCloser(boxes.map(({ centre, height }) => boxAround(centre, 0, height)));
  for (const { node, centre } of boxes) {
    putAt(node, closer(centre));
    node.label = labelAt(node.box, node.label, [1, 0]);
  }
  edges.forEach((edge, index) => {
    const bends = bendsOf[index]?.map(closer) ?? [];
    edge.bends = isDownwards(edge) ? bends : bends.reverse();
  });
  separateTwins(edges);
}

/** About how many layers all the edges span together, which is what ELK's work grows with. */
function layersCrossed(edges: Edge[], order: Map<GraphNode, number>): number {
  const links = edges.map(({ place, transition }) => {
    const ends = [order.get(place) ?? 0, order.get(transition) ?? 0];
    return { upper: Math.min(...ends), lower: Math.max(...ends) };
  });
  const depths = new Map<number, number>();
  const depth = (node: number) => depths.get(node) ?? 0;
  for (const { upper, lower } of links.sort((one, other) => one.upper - other.upper)) {
    depths.set(lower, Math.max(depth(lower), depth(upper) + 1));
  }
  return links.reduce((sum, { upper, lower }) => sum + depth(lower) - depth(upper), 0);
}

/** ELK parts two layers by much of the width of the flattest arc between them. This moves points up to undo that. */
function gapCloser(boxes: Box[]): (point: Point) => Point {
  const gaps: { top: number; height: number }[] = [];
  let bottom = Infinity;
  for (const [index, { y, height }] of [...boxes].sort((one, other) => one.y - other.y).entries()) {
    if (y - bottom > WIDEST_GAP) gaps.push({ top: bottom, height: y - bottom });
    bottom = index === 0 ? y + height : Math.max(bottom, y + height);
  }
  const saved = (y: number) =>
    gaps.reduce((sum, { top, height }) => sum + Math.min(1, Math.max(0, (y - top) / height)) * (height - WIDEST_GAP), 0);
  return ({ x, y }) => ({ x, y: y - saved(y) });
}

/** Numbers the nodes so that only arcs which close a cycle, or give a first token back, lead to a lower number. */
function flowOrder(nodes: GraphNode[], edges: Edge[]): Map<GraphNode, number> {
  const isMarked = ({ item }: GraphNode) => "place" in item && item.place.tokens > 0;
  const steps = edges.map(({ arc, place, transition }) =>
    arc.kind === "out" ? { from: transition, to: place } : { from: place, to: transition },
  );
  const leaving = groupBy(steps, ({ from }) => from);
  const entered = new Set(steps.map(({ to }) => to));
  const starts = nodes.filter((node) => isMarked(node) && leaving.has(node));
  const seen = new Set(starts);
  const finished: GraphNode[] = [];
  const search = (start: GraphNode) => {
    seen.add(start);
    const path = [start];
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const next = leaving.get(node)?.pop()?.to;
      if (!next) finished.push(...path.splice(-1));
      else if (!seen.has(next)) path.push(next);
      if (next) seen.add(next);
    }
  };
  starts.forEach(search);
  for (const node of [...nodes.filter((each) => !entered.has(each)), ...nodes]) if (!seen.has(node)) search(node);
  const ordered = new Set([...starts, ...finished.reverse()]);
  return new Map([...ordered].map((node, index) => [node, index]));
}

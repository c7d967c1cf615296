/** Has ELK place the cards and route the arcs between them. */

import type { ElkExtendedEdge, ElkNode } from "elkjs";
import ELK from "elkjs/lib/elk.bundled.js";
import type { Arc, Net } from "../src/netview/protocol";
import { type Card, cardsOf, type MeasureText, type Point, type Port } from "./cards";

export interface Route {
  arc: Arc;
  /** The points run from the place to the transition, whichever way its token goes. */
  points: Point[];
  /** Whether this arc joins a trunk that other arcs share. */
  shared: boolean;
}

export interface Layout {
  width: number;
  height: number;
  /** The mean height of the cards that hold the shared places. */
  sharedPlacesY: number;
  cards: Card[];
  routes: Route[];
}

interface ArcEnd {
  card: Card;
  port: Port;
  id: string;
}

const OPTIONS = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.partitioning.activate": "true",
  "elk.separateConnectedComponents": "false",
  "elk.padding": "[top=12,left=12,bottom=12,right=12]",
  "elk.spacing.nodeNode": "14",
  "elk.spacing.edgeEdge": "6",
  "elk.layered.spacing.nodeNodeBetweenLayers": "24",
  "elk.layered.spacing.edgeNodeBetweenLayers": "10",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
  // Cards keep the order of the text, so that widening does not shuffle them.
  "elk.layered.crossingMinimization.semiInteractive": "true",
  "elk.layered.thoroughness": "1",
};

const elk = new ELK();

export async function layOut(net: Net, measure: MeasureText): Promise<Layout> {
  const cards = cardsOf(net, measure);
  const ends = new Map<Arc, ArcEnd[]>();
  const arcCounts = new Map<Port, number>();
  // ELK sees only numbers for ids, so no name can clash with another.
  const children = cards.map((card, index): ElkNode => {
    const ids = new Map<Port, string>();
    for (const [arc, port] of card.ports) {
      const id = ids.get(port) ?? `${String(index)}.${String(ids.size)}`;
      ids.set(port, id);
      arcCounts.set(port, (arcCounts.get(port) ?? 0) + 1);
      ends.set(arc, [...(ends.get(arc) ?? []), { card, port, id }]);
    }
    return {
      id: String(index),
      width: card.width,
      height: card.height,
      layoutOptions: {
        "elk.portConstraints": "FIXED_POS",
        "elk.partitioning.partition": String(card.column),
        "elk.position": `(0,${String(index)})`,
        "elk.alignment": card.column === 0 ? "RIGHT" : "LEFT",
      },
      ports: [...ids].map(([{ edge }, id]) => ({
        id,
        ...edge,
        width: 0,
        height: 0,
        layoutOptions: { "elk.port.side": edge.x === 0 ? "WEST" : "EAST" },
      })),
    };
  });
  const links = [...ends].flatMap(([arc, pair]) => {
    const [left, right] = pair.sort((one, other) => one.card.column - other.card.column);
    return left && right ? [{ arc, left, right }] : [];
  });
  const edges = links.map(
    ({ left, right }, index): ElkExtendedEdge => ({ id: `e${String(index)}`, sources: [left.id], targets: [right.id] }),
  );

  const graph: ElkNode = await elk.layout({ id: "net", layoutOptions: OPTIONS, children, edges });

  cards.forEach((card, index) => {
    card.x = graph.children?.[index]?.x ?? 0;
    card.y = graph.children?.[index]?.y ?? 0;
  });
  const routes = links.map(({ arc, left, right }, index): Route => {
    const points = [tipOf(left), ...(graph.edges?.[index]?.sections?.[0]?.bendPoints ?? []), tipOf(right)];
    const shared = [left, right].some(({ port }) => arcCounts.get(port) !== 1);
    return { arc, points: left.card.column === 0 ? points : points.reverse(), shared };
  });
  const shared = cards.filter((card) => card.column === 2);
  const sharedPlacesY = shared.reduce((sum, card) => sum + (card.y + card.height / 2) / shared.length, 0);
  return { width: graph.width ?? 0, height: graph.height ?? 0, sharedPlacesY, cards, routes };
}

function tipOf({ card, port }: ArcEnd): Point {
  return { x: card.x + port.tip.x, y: card.y + port.tip.y };
}

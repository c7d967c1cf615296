/** Has ELK place the cards and route the arcs between them. */

import type { ElkExtendedEdge, ElkNode } from "elkjs";
import type { Arc, Net } from "../src/netview/protocol";
import { type Card, cardsOf, LABEL_GAP, type Port } from "./cards";
import { elk } from "./elk";
import { centreOf, moved, type Point } from "./geometry";
import {
  type Label,
  type Layout,
  LINE_HEIGHT,
  type MeasureText,
  PADDING,
  type PlacedPlace,
  type PlacedTransition,
  RADIUS,
  type Route,
} from "./layout";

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

export async function layOutCards(net: Net, measure: MeasureText): Promise<Layout> {
  const cards = cardsOf(net, measure);
  const ends = new Map<Arc, ArcEnd[]>();
  const arcCounts = new Map<Port, number>();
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
  const places = new Map(cards.flatMap((card) => placesOf(card, measure)).map((each) => [each.place.id, each]));
  const routes = links.flatMap(({ arc, left, right }, index): Route[] => {
    const points = [tipOf(left), ...(graph.edges?.[index]?.sections?.[0]?.bendPoints ?? []), tipOf(right)];
    const shared = [left, right].some(({ port }) => arcCounts.get(port) !== 1);
    const place = places.get(arc.place);
    return place ? [{ arc, place, points: left.card.column === 0 ? points : points.reverse(), shared }] : [];
  });
  const shared = cards.filter((card) => card.column === 2);
  const { width = 0, height = 0 } = graph;
  return {
    style: "cards",
    width,
    height,
    opening: { x: width / 2, y: shared.reduce((sum, card) => sum + centreOf(card).y / shared.length, 0) },
    panels: cards.map((card) => ({ ...card, hueKey: card.column === 1 ? undefined : card.title })),
    places: [...places.values()],
    transitions: cards.flatMap((card) => transitionsOf(card, measure)),
    routes,
  };
}

function placesOf(card: Card, measure: MeasureText): PlacedPlace[] {
  return card.places.map(({ place, label: text, centre: inCard }) => {
    const [centre, label, gap] = [moved(inCard, card), labelOf(text, measure), RADIUS + LABEL_GAP];
    const at = { x: centre.x + (card.column === 0 ? -gap - label.width : gap), y: centre.y };
    return { place, centre, hueKey: card.title, label: moved({ ...label, anchor: card.column === 0 ? "end" : "start" }, at) };
  });
}

function transitionsOf(card: Card, measure: MeasureText): PlacedTransition[] {
  return card.transitions.map(({ transition, label, box: inCard }) => {
    const box = moved(inCard, card);
    const at = { x: box.x + PADDING * (transition.forced ? 2 : 1), y: centreOf(box).y };
    return { transition, box, label: moved(labelOf(label, measure), at) };
  });
}

/** One line, whose middle is level with the origin. */
function labelOf(text: string, measure: MeasureText): Label {
  return { lines: [text], anchor: "start", x: 0, y: -LINE_HEIGHT / 2, width: measure(text, false), height: LINE_HEIGHT };
}

function tipOf({ card, port }: ArcEnd): Point {
  return { x: card.x + port.tip.x, y: card.y + port.tip.y };
}

/** Sorts a net's nodes into cards: one for each group of places, and one for each part's transitions. */

import type { Arc, ArcKind, Net, Place, Transition } from "../src/netview/protocol";
import type { Box, Point } from "./geometry";
import { groupBy, type MeasureText, PADDING, RADIUS, shortened, TITLE_HEIGHT } from "./layout";

/** Column 0 holds the parts' own places, column 1 the transitions, and column 2 the places that parts share. */
export type Column = 0 | 1 | 2;

/** Where arcs leave a card's edge, and where they meet their node. Both are relative to the card. */
export interface Port {
  edge: Point;
  tip: Point;
}

export interface Card extends Box {
  title: string;
  column: Column;
  places: { place: Place; label: string; centre: Point }[];
  transitions: { transition: Transition; label: string; box: Box }[];
  notes: { text: string; y: number }[];
  /** A place's arcs of one kind share a port, and so one trunk. */
  ports: Map<Arc, Port>;
}

export const LABEL_GAP = 7;
/** Room for an arrowhead between a card's edge and a node. */
const INSET = 12;
const PLACE_ROW = 30;
const PORT_GAP = 8;
const NOTE_ROW = 18;
const UNGROUPED = "places";
const KIND_ORDER: ArcKind[] = ["out", "read", "inhibit", "stopwatch", "stopwatch-inhibit", "in"];

/** Each column's cards come in the order that they are to stand in. */
export function cardsOf(net: Net, measure: MeasureText): Card[] {
  const partTransitions = [...groupBy(net.transitions, (transition) => transition.part)].map(([id, transitions]) => {
    return { id, title: net.parts.find((part) => part.id === id)?.title ?? id, transitions };
  });
  const placeArcs = groupBy(net.arcs, (arc) => arc.place);
  const groups = [...groupBy(net.places, (place) => place.group)]
    .map(([title, places]) => ({ title, places, owner: partTransitions.findIndex(({ id }) => id === places[0]?.owner) }))
    .sort((one, other) => one.owner - other.owner)
    .map(({ title, places, owner }) => placeCard(title || UNGROUPED, owner < 0 ? 2 : 0, places, placeArcs, measure));

  // A transition's arcs leave it in the order of their places, so that they do not cross at once.
  const sides = new Map<Arc, Column>();
  for (const card of groups) for (const arc of card.ports.keys()) sides.set(arc, card.column);
  const transitionArcs = groupBy([...sides.keys()], (arc) => arc.transition);
  const arcsOf = (transition: Transition, column: Column) =>
    (transitionArcs.get(transition.id) ?? []).filter((arc) => sides.get(arc) === column);
  const parts = partTransitions.map(({ title, transitions }) => {
    const notes = net.omitted
      .filter(({ step }) => transitions.some((transition) => transition.step === step))
      .map(({ label, count }) => `${shortened(label)}: ${count} more not drawn`);
    return (width: number) => partCard(title, transitions, notes, arcsOf, measure, width);
  });
  const width = Math.max(...parts.map((card) => card(0).width));
  return [...groups, ...parts.map((card) => card(width))];
}

function placeCard(
  title: string,
  column: Column,
  places: Place[],
  arcs: Map<string, Arc[]>,
  measure: MeasureText,
): Card {
  const widest = Math.max(...places.map((place) => measure(shortened(place.label), false)));
  const card = emptyCard(title, column, PADDING + widest + LABEL_GAP + 2 * RADIUS + INSET, measure);
  const [edge, outward] = column === 0 ? [card.width, 1] : [0, -1];
  for (const place of places) {
    const centre = { x: edge - outward * (INSET + RADIUS), y: card.height + PLACE_ROW / 2 };
    card.places.push({ place, label: shortened(place.label), centre });
    card.height += PLACE_ROW;
    const byKind = groupBy(arcs.get(place.id) ?? [], (arc) => arc.kind);
    const kinds = KIND_ORDER.filter((kind) => byKind.has(kind));
    kinds.forEach((kind, index) => {
      const offset = (index - (kinds.length - 1) / 2) * (kinds.length > 3 ? PORT_GAP - 2 : PORT_GAP);
      const y = centre.y + offset;
      const port = { edge: { x: edge, y }, tip: { x: centre.x + outward * Math.sqrt(RADIUS ** 2 - offset ** 2), y } };
      for (const arc of byKind.get(kind) ?? []) card.ports.set(arc, port);
    });
  }
  card.height += 4;
  return card;
}

function partCard(
  title: string,
  transitions: Transition[],
  notes: string[],
  arcsOf: (transition: Transition, column: Column) => Arc[],
  measure: MeasureText,
  leastWidth: number,
): Card {
  // A forced transition's mark stands to the left of its label.
  const labels = transitions.map(({ label, forced }) => measure(shortened(label), false) + (forced ? PADDING : 0));
  const widest = Math.max(...labels.map((width) => width + 2 * PADDING), ...notes.map((note) => measure(note, false)));
  const card = emptyCard(title, 1, Math.max(leastWidth, widest + 2 * INSET), measure);
  transitions.forEach((transition, row) => {
    const [left, right] = [arcsOf(transition, 0), arcsOf(transition, 2)];
    const height = Math.max(22, Math.max(left.length, right.length) * PORT_GAP + 2);
    const box = { x: INSET, y: card.height, width: card.width - 2 * INSET, height };
    card.transitions.push({ transition, label: shortened(transition.label), box });
    for (const [arcs, edge, tip] of [
      [left, 0, INSET],
      [right, card.width, card.width - INSET],
    ] as const) {
      arcs.forEach((arc, index) => {
        const y = box.y + height / 2 + (index - (arcs.length - 1) / 2) * PORT_GAP;
        card.ports.set(arc, { edge: { x: edge, y }, tip: { x: tip, y } });
      });
    }
    // The variants of one step stand close together.
    card.height += height + (transitions[row + 1]?.step === transition.step ? 3 : 10);
  });
  for (const text of notes) {
    card.notes.push({ text, y: card.height + NOTE_ROW / 2 - 4 });
    card.height += NOTE_ROW;
  }
  return card;
}

function emptyCard(fullTitle: string, column: Column, contentWidth: number, measure: MeasureText): Card {
  const title = shortened(fullTitle);
  const width = Math.ceil(Math.max(contentWidth, measure(title, true) + 2 * PADDING));
  const contents = { places: [], transitions: [], notes: [], ports: new Map<Arc, Port>() };
  return { title, column, x: 0, y: 0, width, height: TITLE_HEIGHT, ...contents };
}

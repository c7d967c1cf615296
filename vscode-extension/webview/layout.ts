/** Where everything of a net is drawn. `cardLayout.ts` and `graph/` each make one of these. */

import type { Arc, Place, Transition } from "../src/netview/protocol";
import type { Box, Point, Size } from "./geometry";

export type MeasureText = (text: string, bold: boolean) => number;

export const RADIUS = 11;
export const PADDING = 10;
export const TITLE_HEIGHT = 26;
export const LINE_HEIGHT = 14;

export interface Label extends Box {
  lines: string[];
  anchor: "start" | "middle" | "end";
}

/** A frame with a title: a card, or a page. */
export interface Panel extends Box {
  title: string;
  /** Panels, places and arcs with the same key have the same colour. With none, they have that of text. */
  hueKey?: string | undefined;
  notes: { text: string; y: number }[];
}

export interface PlacedPlace {
  place: Place;
  centre: Point;
  label: Label;
  hueKey?: string | undefined;
  /** It stands for a place of another page. */
  isCopy?: boolean;
}

export interface PlacedTransition {
  transition: Transition;
  box: Box;
  label: Label;
}

export interface Route {
  arc: Arc;
  place: PlacedPlace;
  /** The points run from the place to the transition, whichever way its token goes. */
  points: Point[];
  /** Whether this arc joins a trunk that other arcs share. */
  shared: boolean;
}

export interface Layout extends Size {
  style: "cards" | "graph";
  /** What a net that is too large to read whole opens on. */
  opening: Point;
  panels: Panel[];
  places: PlacedPlace[];
  transitions: PlacedTransition[];
  routes: Route[];
}

/** Cuts the middle, since similar names differ at their ends. */
export function shortened(text: string, longest = 44): string {
  const letters = Array.from(text);
  if (letters.length <= longest) return text;
  return `${letters.slice(0, longest / 2).join("")}…${letters.slice(1 - longest / 2).join("")}`;
}

export function groupBy<T, K>(items: T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

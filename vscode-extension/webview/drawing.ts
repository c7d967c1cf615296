/** A laid-out net as SVG, with its tokens and highlights. */

import type { Marking, Range } from "../src/netview/protocol";
import { type Card, type Column, LABEL_GAP, PADDING, type Point, RADIUS, TITLE_HEIGHT } from "./cards";
import { classes, svg, translate } from "./dom";
import type { Layout, Route } from "./layout";
import { arcShape, forcedMark, pathData, placeShape, tokenShape, transitionShape } from "./shapes";

export interface DrawnNode {
  element: SVGGElement;
  column: Column;
  centre: Point;
  range: Range | undefined;
  routes: Route[];
}

const HUES = 6;
/** The distance from a line's middle to its baseline. Not every SVG reader knows `dominant-baseline`. */
const BASELINE = 4;
const TRAVEL_MS = 280;

export class Drawing {
  readonly root = svg("g", { class: "net" });
  readonly places = new Map<string, DrawnNode>();
  readonly transitions = new Map<string, DrawnNode>();
  private readonly hues = new Map<string, string>();
  private readonly firedArcs = svg("g", { class: "lit" });
  private readonly highlightedArcs = svg("g", { class: "lit transient" });
  private readonly tokens = svg("g", { class: "tokens" });
  private readonly movingTokens = svg("g", { class: "tokens transient" });

  /** `groupHues` is added to, so that a group keeps its colour in the next drawing. */
  constructor(
    readonly layout: Layout,
    groupHues: Map<string, string>,
  ) {
    const [cards, nodes] = [svg("g"), svg("g")];
    for (const card of layout.cards) {
      const hue = card.column === 1 ? "" : (groupHues.get(card.title) ?? `hue-${String(groupHues.size % HUES)}`);
      if (hue) groupHues.set(card.title, hue);
      cards.append(cardShape(card, hue));
      nodes.append(
        svg("g", { transform: translate(card.x, card.y) }, ...this.placesOf(card, hue), ...this.transitionsOf(card)),
      );
    }
    // Opacity is set on a whole layer, so arcs that share a trunk do not darken it.
    const [faint, plain] = [svg("g", { class: "faint" }), svg("g")];
    for (const route of layout.routes) {
      const transition = this.transitions.get(route.arc.transition);
      transition?.routes.push(route);
      this.places.get(route.arc.place)?.routes.push(route);
      const dead = transition?.element.classList.contains("dead");
      (route.arc.kind === "read" || dead ? faint : plain).append(this.arc(route));
    }
    const arcs = svg("g", { class: "arcs" }, faint, plain);
    this.root.append(cards, arcs, this.firedArcs, this.highlightedArcs, nodes, this.tokens, this.movingTokens);
  }

  get nodes(): DrawnNode[] {
    return [...this.places.values(), ...this.transitions.values()];
  }

  /** Puts the tokens in their places, and lights the transition that brought them there. */
  showMarking(marking: Marking, fired: string | undefined): void {
    const counts = new Map(Object.entries(marking));
    this.movingTokens.replaceChildren();
    this.tokens.replaceChildren();
    for (const [id, { element, centre }] of this.places) {
      const count = counts.get(id) ?? 0;
      element.dataset.tokens = String(count);
      if (count === 0) continue;
      const token = tokenShape(centre, count);
      token.dataset.place = id;
      this.tokens.append(token);
    }
    for (const [id, { element }] of this.transitions) element.classList.toggle("fired", id === fired);
    const routes = fired === undefined ? [] : (this.transitions.get(fired)?.routes ?? []);
    this.firedArcs.replaceChildren(...routes.map((route) => this.arc(route)));
    this.root.classList.toggle("firing", routes.length > 0);
  }

  /** Sends tokens along the transition's arcs, to where `showMarking` has put them. */
  animate(transition: string, backwards: boolean): void {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    for (const { arc, points } of this.transitions.get(transition)?.routes ?? []) {
      const place = this.places.get(arc.place);
      if (!place || (arc.kind !== "in" && arc.kind !== "out")) continue;
      const arrives = (arc.kind === "out") !== backwards;
      const moving = tokenShape({ x: 0, y: 0 });
      moving.classList.add("moving");
      moving.style.offsetPath = `path("${pathData([place.centre, ...points])}")`;
      this.movingTokens.append(moving);
      moving.animate(
        { offsetDistance: ["0%", "100%"], opacity: [1, 1] },
        { duration: TRAVEL_MS, delay: arrives ? TRAVEL_MS : 0, direction: arrives ? "reverse" : "normal" },
      );
      if (!arrives) continue;
      const resting = [...this.tokens.children].find((token) => token.getAttribute("data-place") === arc.place);
      resting?.animate({ opacity: [0, 0] }, 2 * TRAVEL_MS);
    }
  }

  /** Lights these nodes, their arcs and their neighbours, and dims the rest. */
  highlight(nodes: DrawnNode[]): void {
    const routes = nodes.flatMap((node) => node.routes);
    const ends = routes.flatMap(({ arc }) => [this.places.get(arc.place), this.transitions.get(arc.transition)]);
    const near = new Set([...nodes, ...ends]);
    for (const node of this.nodes) node.element.classList.toggle("near", near.has(node));
    this.highlightedArcs.replaceChildren(...routes.map((route) => this.arc(route)));
    this.root.classList.toggle("highlighting", nodes.length > 0);
  }

  private arc({ arc, points, shared }: Route): SVGElement {
    const shape = arcShape(arc.kind, points, arc.weight);
    shape.classList.add(this.hues.get(arc.place) ?? "hue-0");
    const junction = points.at(-2);
    if (shared && junction && points.length > 2) {
      shape.append(svg("circle", { class: "head", cx: junction.x, cy: junction.y, r: 2 }));
    }
    return shape;
  }

  private placesOf(card: Card, hue: string): SVGElement[] {
    const [side, anchor] = card.column === 0 ? [-1, "end"] : [1, "start"];
    return card.places.map(({ place, label, centre }) => {
      const at = { x: centre.x + side * (RADIUS + LABEL_GAP), y: centre.y + BASELINE, "text-anchor": anchor };
      const element = nodeElement("place", place.id, hue, place.group ? `${place.group}: ${place.label}` : place.label);
      element.append(placeShape(centre), svg("text", at, label));
      this.places.set(place.id, drawnNode(element, card, centre, place.range));
      this.hues.set(place.id, hue);
      return element;
    });
  }

  private transitionsOf(card: Card): SVGElement[] {
    return card.transitions.map(({ transition, label, box }) => {
      const { id, name, forced, dead, range } = transition;
      const tooltip = [name, forced && "Forced: fires before any other kind.", dead && "Dead: can never fire."];
      const element = nodeElement("transition", id, classes({ forced, dead }), tooltip.filter(Boolean).join("\n"));
      const centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
      const at = { x: box.x + PADDING * (forced ? 2 : 1), y: centre.y + BASELINE };
      element.append(transitionShape(box), svg("text", at, label));
      if (forced) element.append(forcedMark({ x: box.x + PADDING + 1, y: centre.y }));
      this.transitions.set(id, drawnNode(element, card, centre, range));
      return element;
    });
  }
}

function cardShape({ x, y, width, height, title, notes }: Card, hue: string): SVGElement {
  return svg(
    "g",
    { class: `card ${hue}`, transform: translate(x, y) },
    svg("rect", { width, height, rx: 6 }),
    svg("text", { class: "title", x: PADDING, y: TITLE_HEIGHT / 2 + BASELINE }, title),
    ...notes.map((note) => svg("text", { class: "note", x: PADDING, y: note.y + BASELINE }, note.text)),
  );
}

function nodeElement(kind: string, id: string, style: string, tooltip: string): SVGGElement {
  const attributes = { class: `node ${kind} ${style}`, "data-testid": kind, "data-id": id, role: "link" };
  return svg("g", { ...attributes, tabindex: -1 }, svg("title", {}, tooltip));
}

function drawnNode(element: SVGGElement, card: Card, centre: Point, range: Range | null | undefined): DrawnNode {
  const absolute = { x: card.x + centre.x, y: card.y + centre.y };
  return { element, column: card.column, centre: absolute, range: range ?? undefined, routes: [] };
}

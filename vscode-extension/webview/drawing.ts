/** A laid-out net as SVG, with its tokens and highlights. */

import type { Marking, Range } from "../src/netview/protocol";
import { classes, svg, translate } from "./dom";
import { type Box, boundsOf, boxAround, centreOf, grown, type Point } from "./geometry";
import {
  groupBy,
  type Label,
  type Layout,
  LINE_HEIGHT,
  PADDING,
  type Panel,
  type PlacedPlace,
  type PlacedTransition,
  RADIUS,
  type Route,
  TITLE_HEIGHT,
} from "./layout";
import { arcShape, forcedMark, loopMark, pathData, placeShape, stuckMark, tokenShape, transitionShape } from "./shapes";

export interface DrawnNode {
  id: string;
  element: SVGGElement;
  centre: Point;
  shape: Box;
  /** The room that it takes with its label. */
  extent: Box;
  range: Range | undefined;
  routes: Route[];
}

/** What a drawing shows of one state. */
export interface DrawnState {
  marking: Marking;
  fired?: string | undefined;
  enabledSteps?: string[] | undefined;
  stuck?: string[] | undefined;
  /** The transitions that fire again and again. */
  loop?: string[] | undefined;
}

const HUES = 6;
/** The distance from a line's middle to its baseline. Not every SVG reader knows `dominant-baseline`. */
const BASELINE = 4;
const TRAVEL_MS = 280;

export class Drawing {
  readonly root: SVGGElement;
  readonly nodes: DrawnNode[];
  private readonly places: Map<PlacedPlace, DrawnNode>;
  private readonly transitions: Map<string, DrawnNode>;
  /** A place that several pages use has a node on each. */
  private readonly byId: Map<string, DrawnNode[]>;
  private readonly marks = svg("g");
  private readonly firedArcs = svg("g", { class: "lit fired-arcs" });
  private readonly highlightedArcs = svg("g", { class: "lit transient" });
  private readonly tokens = svg("g", { class: "tokens" });
  private readonly movingTokens = svg("g", { class: "tokens transient" });

  /** `hues` is added to, so that a group keeps its colour in the next drawing. */
  constructor(
    readonly layout: Layout,
    private readonly hues: Map<string, string>,
  ) {
    const panels = svg("g", {}, ...layout.panels.map((panel) => panelShape(panel, this.hue(panel.hueKey))));
    this.places = new Map(layout.places.map((each) => [each, this.placeNode(each)]));
    this.transitions = new Map(layout.transitions.map((each) => [each.transition.id, this.transitionNode(each)]));
    this.nodes = [...this.transitions.values(), ...this.places.values()];
    this.byId = groupBy(this.nodes, (node) => node.id);
    // Opacity is set on a whole layer, so arcs that share a trunk do not darken it.
    const [faint, plain] = [svg("g", { class: "faint" }), svg("g")];
    for (const route of layout.routes) {
      const transition = this.transitions.get(route.arc.transition);
      transition?.routes.push(route);
      this.places.get(route.place)?.routes.push(route);
      const dead = transition?.element.classList.contains("dead");
      (route.arc.kind === "read" || dead ? faint : plain).append(this.arc(route));
    }
    const arcs = [svg("g", { class: "arcs" }, faint, plain), this.firedArcs, this.highlightedArcs];
    const nodes = svg("g", {}, ...this.nodes.map((node) => node.element));
    const layers = [panels, ...arcs, this.marks, nodes, this.tokens, this.movingTokens];
    this.root = svg("g", { class: `net ${layout.style}` }, ...layers);
  }

  nodesOf(ids: string[]): DrawnNode[] {
    return ids.flatMap((id) => this.byId.get(id) ?? []);
  }

  /** Puts the tokens in their places, lights the transition that brought them there, and rings what is stuck. */
  showState({ marking, fired, enabledSteps, stuck = [], loop = [] }: DrawnState): void {
    const [counts, enabled] = [new Map(Object.entries(marking)), new Set(enabledSteps)];
    this.movingTokens.replaceChildren();
    this.tokens.replaceChildren();
    for (const { id, element, centre } of this.places.values()) {
      const count = counts.get(id) ?? 0;
      element.dataset.tokens = String(count);
      if (count === 0) continue;
      const token = tokenShape(centre, count);
      token.dataset.place = id;
      this.tokens.append(token);
    }
    for (const { transition } of this.layout.transitions) {
      const style = this.transitions.get(transition.id)?.element.classList;
      style?.toggle("fired", transition.id === fired);
      // In cards, a step has several variants, and which of them is enabled is not known here.
      style?.toggle("enabled", this.layout.style === "graph" && enabled.has(transition.step));
    }
    const marks = this.nodesOf(stuck).map(({ id, shape }) => {
      const mark = stuckMark(shape, !this.transitions.has(id));
      Object.assign(mark.dataset, { testid: "stuck", id });
      return mark;
    });
    this.marks.replaceChildren(...this.nodesOf(loop).map(({ shape }) => loopMark(shape)), ...marks);
    const routes = fired === undefined ? [] : (this.transitions.get(fired)?.routes ?? []);
    this.firedArcs.replaceChildren(...routes.map((route) => this.arc(route)));
    this.root.classList.toggle("firing", routes.length > 0);
  }

  /** Sends tokens along the transition's arcs, to where `showState` has put them. */
  animate(transition: string, backwards: boolean): void {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    for (const { arc, place, points } of this.transitions.get(transition)?.routes ?? []) {
      if (arc.kind !== "in" && arc.kind !== "out") continue;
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
    const near = new Set([...nodes, ...this.nodesOf(routes.flatMap(({ arc }) => [arc.place, arc.transition]))]);
    for (const node of this.nodes) node.element.classList.toggle("near", near.has(node));
    this.highlightedArcs.replaceChildren(...routes.map((route) => this.arc(route)));
    this.root.classList.toggle("highlighting", nodes.length > 0);
  }

  private arc({ arc, place, points, shared }: Route): SVGElement {
    const shape = arcShape(arc.kind, points, arc.weight, this.layout.style === "graph");
    if (place.hueKey !== undefined) shape.classList.add(this.hue(place.hueKey));
    const junction = points.at(-2);
    if (shared && junction && points.length > 2) {
      shape.append(svg("circle", { class: "head", cx: junction.x, cy: junction.y, r: 2 }));
    }
    return shape;
  }

  private hue(key: string | undefined): string {
    if (key === undefined) return "";
    const hue = this.hues.get(key) ?? `hue-${String(this.hues.size % HUES)}`;
    this.hues.set(key, hue);
    return hue;
  }

  private placeNode({ place, centre, label, hueKey, isCopy = false }: PlacedPlace): DrawnNode {
    const name = place.group ? `${place.group}: ${place.label}` : place.label;
    const tooltip = isCopy ? `${name}\nThe same place as on other pages.` : name;
    const element = nodeElement("place", place.id, `${this.hue(hueKey)} ${classes({ copy: isCopy })}`, tooltip);
    element.append(placeShape(centre), ...this.labelShapes(label));
    return drawnNode(place, element, boxAround(centre, 2 * RADIUS), label);
  }

  private transitionNode({ transition, box, label }: PlacedTransition): DrawnNode {
    const { id, name, forced, dead } = transition;
    const isBar = this.layout.style === "graph";
    const names = isBar ? new Set([transition.label, name]) : [name];
    const priority = isBar ? "Has priority over some other transitions." : "Forced: fires before any other kind.";
    const tooltip = [...names, forced && priority, dead && "Dead: can never fire."];
    const element = nodeElement("transition", id, classes({ forced, dead }), tooltip.filter(Boolean).join("\n"));
    element.append(transitionShape(box), ...this.labelShapes(label));
    if (forced && !isBar) element.append(forcedMark({ x: box.x + PADDING + 1, y: centreOf(box).y }));
    return drawnNode(transition, element, box, label);
  }

  private labelShapes(label: Label): SVGElement[] {
    const { lines, anchor, x, y, width, height } = label;
    const at = { x: x + { start: 0, middle: width / 2, end: width }[anchor], "text-anchor": anchor };
    const texts = lines.map((line, row) => svg("text", { ...at, y: y + (row + 0.5) * LINE_HEIGHT + BASELINE }, line));
    // In a graph, an arc may run behind a label.
    const backing = this.layout.style === "graph" ? [svg("rect", { class: "backing", x, y, width, height })] : [];
    return [...backing, ...texts];
  }
}

function panelShape({ x, y, width, height, title, notes }: Panel, hue: string): SVGElement {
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

function drawnNode(item: { id: string; range?: Range | null }, element: SVGGElement, shape: Box, label: Label): DrawnNode {
  const extent = grown(boundsOf(label.lines.length ? [shape, label] : [shape]), 4);
  return { id: item.id, element, centre: centreOf(shape), shape, extent, range: item.range ?? undefined, routes: [] };
}

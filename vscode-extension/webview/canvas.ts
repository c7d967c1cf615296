/** Keeps the drawing in step with the scene. */

import type { Frame, Net, Range, Scene } from "../src/netview/protocol";
import { layOutCards } from "./cardLayout";
import { Drawing } from "./drawing";
import { type Box, boxAround } from "./geometry";
import { layOutGraph } from "./graph";
import { standaloneSvg } from "./svgExport";
import { makeInteractive } from "./interaction";
import { loopOf } from "./lasso";
import { type MeasureText, RADIUS } from "./layout";
import { Viewport } from "./viewport";

/** Layout runs on the view's only thread, and a larger drawing cannot be read anyway. */
const ARC_LIMIT = 4000;

export class Canvas {
  readonly viewport = new Viewport();
  private drawn: { drawing: Drawing; net: Net; key: string } | undefined;
  private readonly hues = new Map<string, string>();
  private lastScene: Scene | undefined;

  constructor(private readonly reveal: (range: Range) => void) {}

  /** Throws, with a message for the user, if the net cannot be drawn. */
  async show(scene: Scene): Promise<void> {
    const { net, stepping } = scene;
    const before = this.lastScene?.targetId === scene.targetId ? this.lastScene : undefined;
    this.lastScene = scene;
    if (!before) this.hues.clear();
    const key = JSON.stringify([net?.parts, net?.places, net?.transitions, net?.arcs, net?.omitted]);
    const frame = frameOf(scene);
    const isNew = key !== this.drawn?.key || !before;
    if (isNew || !this.drawn) {
      this.drawn = undefined;
      this.viewport.content.replaceChildren();
      this.viewport.overview.draw(undefined);
      if (!net) return;
      this.drawn = { drawing: await this.draw(net), net, key };
    }

    const { drawing } = this.drawn;
    const fired = frame?.transition ?? undefined;
    const marking = frame?.marking ?? Object.fromEntries(this.drawn.net.places.map(({ id, tokens }) => [id, tokens]));
    const enabledSteps = frame?.enabled.map(({ step }) => step);
    drawing.showState({ marking, fired, enabledSteps, stuck: frame?.stuck, loop: loopOf(stepping) });
    this.viewport.overview.mark(drawing.nodesOf(frame?.stuck ?? []).map((node) => node.centre));
    const focus = focusOf(drawing, scene);
    if (isNew) {
      const resetView = !before || (!stepping && shownParts(before.net) !== shownParts(net));
      this.viewport.setContent(drawing.layout, resetView, focus);
    }
    if (!stepping || !before) return;
    const goesRound = before.stepping?.next === stepping.index && stepping.index < before.stepping.index - 1;
    const moved = goesRound ? 1 : stepping.index - (before.stepping?.index ?? NaN);
    if (moved !== 0) this.viewport.reveal(focus);
    const crossed = moved === 1 ? fired : moved === -1 && frameOf(before)?.transition;
    if (crossed) drawing.animate(crossed, moved < 0);
  }

  /** Highlights every transition that can carry out this step. */
  preview(step: string | undefined): void {
    if (!this.drawn) return;
    const { drawing, net } = this.drawn;
    const variants = net.transitions.filter((transition) => transition.step === step);
    drawing.highlight(drawing.nodesOf(variants.map(({ id }) => id)));
  }

  asSvg(): string | undefined {
    return this.drawn && standaloneSvg(this.drawn.drawing, this.drawn.net, this.lastScene?.stepping, measurer());
  }

  private async draw(net: Net): Promise<Drawing> {
    if (net.arcs.length > ARC_LIMIT) {
      throw new Error(`These parts have more than ${ARC_LIMIT.toLocaleString("en")} arcs to draw. Choose fewer.`);
    }
    const layOut = net.style === "graph" ? layOutGraph : layOutCards;
    const drawing = new Drawing(await layOut(net, measurer()), this.hues);
    makeInteractive(drawing, this.viewport, this.reveal);
    this.viewport.content.replaceChildren(drawing.root);
    return drawing;
  }
}

function frameOf(scene: Scene | undefined): Frame | undefined {
  return scene?.stepping?.frames[scene.stepping.index];
}

/** What is most worth seeing comes first: what is stuck, what has just fired with its places, or what fires next. */
function focusOf(drawing: Drawing, scene: Scene): Box[] {
  const frame = frameOf(scene);
  const step = frame?.transition ?? scene.stepping?.frames[1]?.transition;
  const transition = drawing.nodesOf(step ? [step] : []);
  const places = transition.flatMap(({ routes }) => routes.map(({ place }) => boxAround(place.centre, 4 * RADIUS)));
  const nodes = [...drawing.nodesOf(frame?.stuck ?? []), ...transition];
  const loop = drawing.nodesOf(loopOf(scene.stepping)).map((node) => node.extent);
  return nodes.length ? [...nodes.map((node) => node.extent), ...places, ...loop] : [boxAround(drawing.layout.opening, 0)];
}

function shownParts(net: Net | undefined): string {
  return JSON.stringify(net?.parts.map((part) => part.shown));
}

/** Measures in the font that style.css gives the net's text. */
function measurer(): MeasureText {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) throw new Error("The net cannot be drawn, because this window cannot measure text.");
  const { fontFamily } = getComputedStyle(document.body);
  return (text, bold) => {
    context.font = `${bold ? "600" : "400"} 12px ${fontFamily}`;
    return context.measureText(text).width;
  };
}

/** Keeps the drawing in step with the scene. */

import type { Net, Range, Scene } from "../src/netview/protocol";
import type { MeasureText } from "./cards";
import { Drawing } from "./drawing";
import { standaloneSvg } from "./svgExport";
import { makeInteractive } from "./interaction";
import { layOut } from "./layout";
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
    if (!net || net.arcs.length > ARC_LIMIT) {
      this.drawn = undefined;
      this.viewport.content.replaceChildren();
      if (!net) return;
      throw new Error(`These parts have more than ${ARC_LIMIT.toLocaleString("en")} arcs to draw. Choose fewer.`);
    }
    const key = JSON.stringify([net.parts, net.places, net.transitions, net.arcs, net.omitted]);
    if (key !== this.drawn?.key || !before) {
      const drawing = new Drawing(await layOut(net, measurer()), this.hues);
      makeInteractive(drawing, this.viewport, this.reveal);
      this.viewport.content.replaceChildren(drawing.root);
      const resetView = !before || (!stepping && shownParts(before.net) !== shownParts(net));
      const first = stepping?.frames[1]?.transition;
      const anchor = first ? drawing.transitions.get(first)?.centre.y : drawing.layout.sharedPlacesY;
      this.viewport.setContentSize(drawing.layout, resetView, anchor ?? 0);
      this.drawn = { drawing, net, key };
    }

    const { drawing } = this.drawn;
    const frame = stepping?.frames[stepping.index];
    const fired = frame?.transition ?? undefined;
    drawing.showMarking(frame?.marking ?? Object.fromEntries(net.places.map(({ id, tokens }) => [id, tokens])), fired);
    if (!stepping || !before?.stepping) return;
    const moved = stepping.index - before.stepping.index;
    const node = fired === undefined ? undefined : drawing.transitions.get(fired);
    if (node && moved !== 0) this.viewport.reveal(node.centre);
    const crossed = moved === 1 ? fired : moved === -1 && before.stepping.frames[before.stepping.index]?.transition;
    if (crossed) drawing.animate(crossed, moved < 0);
  }

  /** Highlights every transition that can carry out this step. */
  preview(step: string | undefined): void {
    if (!this.drawn) return;
    const { drawing, net } = this.drawn;
    const variants = net.transitions.filter((transition) => transition.step === step);
    drawing.highlight(variants.flatMap(({ id }) => drawing.transitions.get(id) ?? []));
  }

  asSvg(): string | undefined {
    return this.drawn && standaloneSvg(this.drawn.drawing, this.drawn.net, measurer());
  }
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

/** Pans and zooms the drawing. */

import { svg, translate } from "./dom";
import { type Box, boundsOf, centreOf, type Point, type Size } from "./geometry";
import type { Layout } from "./layout";
import { Overview } from "./overview";

const MIN_SCALE = 0.05;
const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.25;
/** Below this scale, labels are hard to read, so a large net opens on a part of itself. */
const READABLE_SCALE = 0.75;
/** Seeing all of a net is worth labels this small. */
const LEAST_WHOLE_SCALE = 0.6;
const DRAG_THRESHOLD = 4;
const MARGIN = 40;

export class Viewport {
  readonly content = svg("g");
  readonly element = svg("svg", { class: "canvas", role: "group", "aria-label": "Petri net" }, this.content);
  readonly overview = new Overview((point) => {
    const { x, y } = centreOf(this.sight);
    this.pan((x - point.x) * this.scale, (y - point.y) * this.scale);
  });
  private size = { width: 1, height: 1 };
  /** Arcs run from one side of cards to the other, so these always fit across. */
  private fitsAcross = false;
  /** What is to stay in sight when the panel changes its size. */
  private wanted: Box[] = [];
  private x = 0;
  private y = 0;
  private scale = 1;
  /** Until the user pans or zooms, the view follows the size of the panel and of the net. */
  private mode: "readable" | "whole" | "manual" = "readable";

  constructor() {
    new ResizeObserver(() => {
      this.autoFit();
    }).observe(this.element);
    this.element.addEventListener("wheel", this.onWheel, { passive: false });
    this.element.addEventListener("pointerdown", this.onPointerDown);
  }

  /** A net too large to read whole opens around the first of `opening`. */
  setContent(layout: Layout, resetView: boolean, opening: Box[]): void {
    [this.size, this.fitsAcross] = [layout, layout.style === "cards"];
    this.overview.draw(layout.style === "graph" ? layout : undefined);
    if (resetView) [this.mode, this.wanted] = ["readable", opening];
    this.autoFit();
  }

  fit(): void {
    this.mode = "whole";
    this.autoFit();
  }

  pan(dx: number, dy: number): void {
    this.mode = "manual";
    this.setTransform(this.x + dx, this.y + dy, this.scale);
  }

  zoom(factor: number, about?: Point): void {
    const { x, y } = about ?? { x: this.element.clientWidth / 2, y: this.element.clientHeight / 2 };
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.scale * factor));
    const ratio = scale / this.scale;
    this.mode = "manual";
    this.setTransform(x - (x - this.x) * ratio, y - (y - this.y) * ratio, scale);
  }

  /** Brings the first box into sight, and as many of the others as fit with it. Pans only if that is needed. */
  reveal(boxes: Box[]): void {
    this.wanted = boxes;
    if (this.mode === "readable" && this.readableScale() !== this.scale) return this.autoFit();
    const [box, { sight }] = [this.fitting(this.scale), this];
    const hasX = box.x >= sight.x && box.x + box.width <= sight.x + sight.width;
    const hasY = box.y >= sight.y && box.y + box.height <= sight.y + sight.height;
    const { x, y } = this.centring(box, this.scale);
    this.setTransform(hasX ? this.x : x, hasY ? this.y : y, this.scale);
  }

  /** The part of the net that is in sight. */
  private get sight(): Box {
    const { x, y, scale, element } = this;
    return { x: -x / scale, y: -y / scale, width: element.clientWidth / scale, height: element.clientHeight / scale };
  }

  private scaleFor({ width, height }: Size): number {
    return Math.min(this.element.clientWidth / width, this.element.clientHeight / height, MAX_FIT_SCALE);
  }

  private readableScale(): number {
    const whole = this.scaleFor(this.size);
    if (this.fitsAcross) return Math.min(this.element.clientWidth / this.size.width, Math.max(whole, READABLE_SCALE));
    if (whole >= LEAST_WHOLE_SCALE) return whole;
    return Math.min(READABLE_SCALE, Math.max(LEAST_WHOLE_SCALE, this.scaleFor(boundsOf(this.wanted))));
  }

  /** The bounds of those wanted boxes that can be in sight together. */
  private fitting(scale: number): Box {
    return this.wanted.reduce((bounds, box) => {
      const wider = boundsOf([bounds, box]);
      return this.scaleFor(wider) >= Math.min(scale, MAX_FIT_SCALE) ? wider : bounds;
    }, boundsOf(this.wanted.slice(0, 1)));
  }

  private centring(box: Box, scale: number): Point {
    const [{ x, y }, { width, height }] = [centreOf(box), this.size];
    const { clientWidth, clientHeight } = this.element;
    return { x: centred(x * scale, width * scale, clientWidth), y: centred(y * scale, height * scale, clientHeight) };
  }

  private autoFit(): void {
    if (this.element.clientWidth === 0 || this.element.clientHeight === 0) return;
    if (this.mode === "manual") return this.setTransform(this.x, this.y, this.scale);
    const scale = this.mode === "whole" ? this.scaleFor(this.size) : this.readableScale();
    const { x, y } = this.centring(this.fitting(scale), scale);
    this.setTransform(x, y, scale);
  }

  /** Moves the net no further than leaves some of it in sight. */
  private setTransform(x: number, y: number, scale: number): void {
    const kept = (offset: number, extent: number, room: number) =>
      Math.max(MARGIN - extent * scale, Math.min(room - MARGIN, offset));
    this.x = kept(x, this.size.width, this.element.clientWidth);
    this.y = kept(y, this.size.height, this.element.clientHeight);
    this.scale = scale;
    this.content.setAttribute("transform", `${translate(this.x, this.y)} scale(${String(scale)})`);
    this.overview.showSight(this.sight);
  }

  private readonly onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) {
      const { left, top } = this.element.getBoundingClientRect();
      const factor = Math.exp(-Math.max(-25, Math.min(25, event.deltaY)) / 125);
      this.zoom(factor, { x: event.clientX - left, y: event.clientY - top });
    } else if (event.shiftKey) {
      this.pan(-event.deltaX - event.deltaY, 0);
    } else {
      this.pan(-event.deltaX, -event.deltaY);
    }
  };

  private readonly onPointerDown = (down: PointerEvent): void => {
    let last = down;
    const drag = new AbortController();
    const move = (event: PointerEvent) => {
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (last === down && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
      // Capturing also keeps the end of a drag from clicking a node.
      this.element.setPointerCapture(event.pointerId);
      last = event;
      this.pan(dx, dy);
    };
    const stop = () => {
      drag.abort();
    };
    const { signal } = drag;
    addEventListener("pointermove", move, { signal });
    addEventListener("pointerup", stop, { signal });
    addEventListener("pointercancel", stop, { signal });
  };
}

/** The offset that brings `at` as near the middle of `room` as it can be with no room wasted. */
function centred(at: number, extent: number, room: number): number {
  const slack = room - extent;
  return slack > 0 ? slack / 2 : Math.min(0, Math.max(slack, room / 2 - at));
}

/** Pans and zooms the drawing. */

import type { Point } from "./cards";
import { svg, translate } from "./dom";

const MIN_SCALE = 0.05;
const MAX_SCALE = 4;
const MAX_FIT_SCALE = 1.25;
/** Below this scale, labels are hard to read, so a tall net opens on a part of itself. */
const READABLE_SCALE = 0.75;
const DRAG_THRESHOLD = 4;
const MARGIN = 40;

export class Viewport {
  readonly content = svg("g");
  readonly element = svg("svg", { class: "canvas", role: "group", "aria-label": "Petri net" }, this.content);
  private size = { width: 1, height: 1 };
  private anchor = 0;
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

  /** A net too tall to read whole opens around the height `anchor`. */
  setContentSize(size: { width: number; height: number }, resetView: boolean, anchor: number): void {
    this.size = size;
    if (resetView) [this.mode, this.anchor] = ["readable", anchor];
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

  /** Pans only if this point of the net is out of sight. */
  reveal(point: Point): void {
    const shifted = (offset: number, at: number, room: number, extent: number) => {
      const seen = offset + at * this.scale;
      if (seen > MARGIN / 2 && seen < room - MARGIN / 2) return offset;
      return centred(at * this.scale, extent * this.scale, room);
    };
    this.anchor = point.y;
    const { clientWidth, clientHeight } = this.element;
    const x = shifted(this.x, point.x, clientWidth, this.size.width);
    this.setTransform(x, shifted(this.y, point.y, clientHeight, this.size.height), this.scale);
  }

  private autoFit(): void {
    const { clientWidth, clientHeight } = this.element;
    if (this.mode === "manual" || clientWidth === 0 || clientHeight === 0) return;
    const { width, height } = this.size;
    const forHeight = Math.max(clientHeight / height, this.mode === "readable" ? READABLE_SCALE : 0);
    const scale = Math.min(clientWidth / width, forHeight, MAX_FIT_SCALE);
    this.setTransform((clientWidth - width * scale) / 2, centred(this.anchor * scale, height * scale, clientHeight), scale);
  }

  /** Moves the net no further than leaves some of it in sight. */
  private setTransform(x: number, y: number, scale: number): void {
    const kept = (offset: number, extent: number, room: number) =>
      Math.max(MARGIN - extent * scale, Math.min(room - MARGIN, offset));
    this.x = kept(x, this.size.width, this.element.clientWidth);
    this.y = kept(y, this.size.height, this.element.clientHeight);
    this.scale = scale;
    this.content.setAttribute("transform", `${translate(this.x, this.y)} scale(${String(scale)})`);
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

/** A small map of a drawing that does not fit, with the part in sight and what is stuck. */

import { svg } from "./dom";
import type { Box, Point } from "./geometry";
import type { Layout } from "./layout";
import { pathData } from "./shapes";

const LARGEST = { width: 130, height: 100 };

export class Overview {
  private readonly arcs = svg("path", { class: "outline" });
  private readonly marks = svg("path", { class: "marks" });
  private readonly sight = svg("rect", { class: "sight" });
  readonly element = svg("svg", { class: "overview", "data-testid": "overview", "aria-hidden": "true" }, this.arcs, this.sight, this.marks);
  private layout: Layout | undefined;

  constructor(goTo: (point: Point) => void) {
    const follow = ({ buttons, clientX, clientY }: PointerEvent) => {
      const toNet = this.element.getScreenCTM()?.inverse();
      if (buttons === 1 && toNet) goTo(new DOMPoint(clientX, clientY).matrixTransform(toNet));
    };
    this.element.addEventListener("pointerdown", follow);
    this.element.addEventListener("pointermove", follow);
    this.draw(undefined);
  }

  draw(layout: Layout | undefined): void {
    this.layout = layout;
    this.element.toggleAttribute("hidden", !layout);
    if (!layout) return;
    const { width, height, routes } = layout;
    const scale = Math.min(LARGEST.width / width, LARGEST.height / height);
    this.element.setAttribute("viewBox", [0, 0, width, height].join(" "));
    this.element.setAttribute("width", String(Math.max(24, width * scale)));
    this.element.setAttribute("height", String(Math.max(24, height * scale)));
    this.arcs.setAttribute("d", routes.map(({ points }) => pathData(points)).join(""));
  }

  mark(points: Point[]): void {
    this.marks.setAttribute("d", points.map((point) => pathData([point, point])).join(""));
  }

  showSight(sight: Box): void {
    const { width = 0, height = 0 } = this.layout ?? {};
    const seesAll = sight.x < 8 && sight.y < 8 && sight.x + sight.width > width - 8 && sight.y + sight.height > height - 8;
    this.element.toggleAttribute("hidden", seesAll || !this.layout);
    for (const [name, value] of Object.entries(sight)) this.sight.setAttribute(name, String(value));
  }
}

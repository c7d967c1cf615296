/** Hover, click and keys on the nodes of a drawing. */

import type { Range } from "../src/netview/protocol";
import type { Drawing, DrawnNode } from "./drawing";
import type { Viewport } from "./viewport";

export const DIRECTIONS = new Map<string, [number, number]>([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, -1]],
  ["ArrowDown", [0, 1]],
]);

export function makeInteractive(drawing: Drawing, viewport: Viewport, reveal: (range: Range) => void): void {
  const { nodes } = drawing;
  // The whole net is one stop for the Tab key.
  let tabStop = nodes[0];
  tabStop?.element.setAttribute("tabindex", "0");
  const clearHighlight = () => {
    drawing.highlight([]);
  };
  for (const node of nodes) {
    const { element, range } = node;
    const open = () => {
      if (range) reveal(range);
    };
    element.classList.toggle("linked", range !== undefined);
    element.addEventListener("click", open);
    element.addEventListener("pointerenter", () => {
      drawing.highlight(drawing.nodesOf([node.id]));
    });
    element.addEventListener("pointerleave", clearHighlight);
    element.addEventListener("blur", clearHighlight);
    // A click leaves the arrow keys with the stepper.
    element.addEventListener("mousedown", (event) => {
      event.preventDefault();
      window.focus();
    });
    element.addEventListener("focus", () => {
      tabStop?.element.setAttribute("tabindex", "-1");
      tabStop = node;
      element.setAttribute("tabindex", "0");
      drawing.highlight(drawing.nodesOf([node.id]));
      viewport.reveal([node.extent]);
    });
    element.addEventListener("keydown", (event) => {
      if (event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
      const direction = DIRECTIONS.get(event.key);
      if (direction) neighbour(node, nodes, direction)?.element.focus({ preventScroll: true });
      else if (event.key === "Enter" || event.key === " ") open();
      else if (event.key === "Escape") element.blur();
      else return;
      event.preventDefault();
    });
  }
}

/** The nearest node in that direction. One that lies off to the side counts as further away. */
function neighbour(from: DrawnNode, nodes: DrawnNode[], [dx, dy]: [number, number]): DrawnNode | undefined {
  const ahead = ({ centre }: DrawnNode) => (centre.x - from.centre.x) * dx + (centre.y - from.centre.y) * dy;
  const aside = ({ centre }: DrawnNode) => Math.abs((centre.x - from.centre.x) * dy + (centre.y - from.centre.y) * dx);
  const cost = (node: DrawnNode) => ahead(node) + 3 * aside(node);
  return nodes.filter((node) => ahead(node) > 1).sort((one, other) => cost(one) - cost(other))[0];
}

/** The drawing as a file that needs no style sheet. */

import type { Net, StepperState } from "../src/netview/protocol";
import { svg, translate } from "./dom";
import type { Drawing } from "./drawing";
import type { MeasureText } from "./layout";
import { legendEntries, SAMPLE } from "./legend";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray"];
const FONT = ["font-family", "font-size", "font-style", "font-weight"];
const MARGIN = 12;
/** Room for the longest entry of the legend. */
const LEAST_WIDTH = 200;
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function standaloneSvg(drawing: Drawing, net: Net, stepping: StepperState | undefined, measure: MeasureText): string {
  drawing.highlight([]);
  const copy = drawing.root.cloneNode(true) as SVGGElement;
  for (const element of copy.querySelectorAll(".transient")) element.remove();
  const width = Math.max(LEAST_WIDTH, Math.ceil(drawing.layout.width));
  let [x, y] = [MARGIN, Math.ceil(drawing.layout.height)];
  const legend = legendEntries(net, stepping).map(({ label, sample }) => {
    const room = SAMPLE.width + measure(label, false) + 20;
    if (x > MARGIN && x + room > width) [x, y] = [MARGIN, y + SAMPLE.height + 6];
    const text = svg("text", { x: SAMPLE.width + 4, y: 13 }, label);
    const entry = svg("g", { transform: translate(x, y) }, sample, text);
    x += room;
    return entry;
  });
  const size = { width, height: y + SAMPLE.height + MARGIN };
  const image = svg(
    "svg",
    { ...size, viewBox: [0, 0, size.width, size.height].join(" ") },
    svg("title", {}, net.model),
    svg("rect", { class: "backdrop", ...size }),
    copy,
    ...legend,
  );
  // Styles are computed only for what is in the document.
  document.body.append(image);
  inlineStyles(image);
  image.remove();
  const text = new XMLSerializer().serializeToString(image).replace(NOT_XML, "\uFFFD");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${text}\n`;
}

function inlineStyles(image: SVGSVGElement): void {
  const styled = [...image.querySelectorAll("g, rect, circle, path, text")].map((element) => {
    const style = getComputedStyle(element);
    const names = element.tagName === "g" ? ["opacity"] : element.tagName === "text" ? ["fill", ...FONT] : PAINT;
    return { element, values: names.map((name) => [name, style.getPropertyValue(name)] as const) };
  });
  for (const { element, values } of styled) {
    for (const name of element.getAttributeNames()) {
      if (/^(class|role|tabindex|data-.*)$/.test(name)) element.removeAttribute(name);
    }
    for (const [name, value] of values) element.setAttribute(name, value);
  }
}

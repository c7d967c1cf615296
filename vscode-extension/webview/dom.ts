/** Element builders. A string child becomes a text node, so a name is never read as markup. */

type Attributes = Record<string, string | number | undefined>;
type Child = Node | string;

export function html<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return populate(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return populate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(testId: string, title: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", "data-testid": testId, title }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** `path` is the SVG path data of an icon of 16 by 16 pixels. */
export function iconButton(testId: string, title: string, onClick: () => void, path: string): HTMLButtonElement {
  const element = button(testId, title, onClick, svg("svg", { viewBox: "0 0 16 16" }, svg("path", { d: path })));
  element.classList.add("icon");
  element.setAttribute("aria-label", title);
  return element;
}

export function viewButtons(view: Record<"zoomOut" | "zoomIn" | "fit", () => void>) {
  return [
    iconButton("zoom-out", "Zoom out (-)", view.zoomOut, "M3 8h10"),
    iconButton("zoom-in", "Zoom in (+)", view.zoomIn, "M3 8h10M8 3v10"),
    iconButton("fit", "Fit to view (0)", view.fit, "M2 6V2h4M10 2h4v4M14 10v4h-4M6 14H2v-4"),
  ] as const;
}

/** Greys a button out or restores it. Unlike `disabled`, this leaves the focus on the button. */
export function setAvailable(element: HTMLButtonElement, available: boolean): void {
  element.setAttribute("aria-disabled", String(!available));
}

export function classes(flags: Record<string, boolean>): string {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

export function translate(x: number, y: number): string {
  return `translate(${String(x)} ${String(y)})`;
}

function populate<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

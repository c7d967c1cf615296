import type { UserAction, Net, NetPart, Scene } from "../src/netview/protocol";
import { button, html, setAvailable, viewButtons } from "./dom";
import type { Viewport } from "./viewport";

export const ZOOM_STEP = 1.25;

/** The controls that choose which parts are drawn, and at what size. */
export class Toolbar {
  readonly element: HTMLElement;
  private readonly models = html("select", { "aria-label": "Model", "data-testid": "model" });
  private readonly summary = html("summary", { "data-testid": "parts", title: "Choose the parts to draw" });
  private readonly list = html("div", { class: "menu" });
  private readonly widen: HTMLButtonElement;
  private readonly narrow: HTMLButtonElement;
  private readonly stepping: HTMLButtonElement;
  private scene: Scene | undefined;
  private listed = "";

  constructor(
    private readonly send: (action: UserAction) => void,
    viewport: Viewport,
    exportSvg: () => void,
  ) {
    const chooser = html("details", {}, this.summary, this.list);
    addEventListener("pointerdown", (event) => {
      if (!event.composedPath().includes(chooser)) chooser.open = false;
    });
    chooser.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      chooser.open = false;
      this.summary.focus();
    });
    this.models.addEventListener("change", () => send({ type: "model", model: this.models.value }));
    const widen = () => send({ type: "widen" });
    const narrow = () => send({ type: "narrow" });
    const toggle = () => send({ type: this.scene?.stepping ? "stop-stepping" : "start-stepping" });
    this.widen = button("widen", "Add what shares a place with the drawing", widen, "Widen");
    this.narrow = button("narrow", "Go back to what the view opened on", narrow, "Narrow");
    this.stepping = button("toggle-stepper", "Open or close the stepper", toggle, "Step");
    const tools = html(
      "span",
      { class: "tools" },
      ...viewButtons({
        zoomOut: () => viewport.zoom(1 / ZOOM_STEP),
        zoomIn: () => viewport.zoom(ZOOM_STEP),
        fit: () => viewport.fit(),
      }),
      button("export-svg", "Save the drawing as an SVG file", exportSvg, "SVG"),
    );
    this.element = html("header", {}, this.models, chooser, this.widen, this.narrow, this.stepping, tools);
    this.element.hidden = true;
  }

  show(scene: Scene): void {
    const { net } = (this.scene = scene);
    this.element.hidden = !net;
    if (!net) return;
    const shown = net.parts.filter((part) => part.shown);
    this.summary.textContent = `${String(shown.length)} of ${String(net.parts.length)} parts`;
    setAvailable(
      this.widen,
      net.parts.some((part) => part.near && !part.shown),
    );
    setAvailable(this.narrow, scene.widened);
    this.stepping.setAttribute("aria-pressed", String(scene.stepping !== undefined));
    // Rebuilding a control would take the focus from it.
    const listed = JSON.stringify([net.models, net.parts.map(({ id, title }) => [id, title])]);
    if (listed !== this.listed) this.fillMenus(net);
    this.listed = listed;
    this.models.value = net.model;
    this.list.querySelectorAll("input").forEach((box, index) => {
      box.checked = net.parts[index]?.shown ?? false;
      box.disabled = box.checked && shown.length === 1;
    });
  }

  private fillMenus(net: Net): void {
    this.models.replaceChildren(...net.models.map((model) => html("option", { value: model }, model)));
    const rows = net.parts.map((part) => {
      const { id, label } = part;
      const box = html("input", { type: "checkbox", "data-testid": "part" });
      box.addEventListener("change", () => this.choose((each) => (each.id === id ? box.checked : each.shown)));
      const only = button("only-part", `Draw only ${label}`, () => this.choose((each) => each.id === id), "only");
      return html("div", {}, html("label", {}, box, part.title), only);
    });
    const all = button("all-parts", "Draw the whole net", () => this.choose(() => true), "Show all");
    this.list.replaceChildren(...rows, all);
  }

  private choose(wanted: (part: NetPart) => boolean): void {
    this.send({ type: "parts", parts: this.scene?.net?.parts.filter(wanted).map((part) => part.id) ?? [] });
  }
}

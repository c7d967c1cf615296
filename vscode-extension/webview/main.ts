import type { Scene, ViewMessage } from "../src/netview/protocol";
import { Canvas } from "./canvas";
import { html } from "./dom";
import { DIRECTIONS } from "./interaction";
import { legendItems } from "./legend";
import { Stepper } from "./stepper";
import { Toolbar, ZOOM_STEP } from "./toolbar";

declare function acquireVsCodeApi(): { postMessage(message: ViewMessage): void };

const PAN_STEP = 60;

const host = acquireVsCodeApi();
const send = (message: ViewMessage) => host.postMessage(message);

const canvas = new Canvas((range) => send({ type: "reveal", range }));
const { viewport } = canvas;
const stepper = new Stepper(send, (step) => canvas.preview(step));
const toolbar = new Toolbar(send, viewport, () => {
  const svg = canvas.asSvg();
  if (svg) send({ type: "export", svg });
});
const notice = html("p", { class: "notice", role: "status", "data-testid": "notice" }, "Loading the net…");
const legend = html("footer", { class: "legend" });
const figure = html("div", { class: "figure" }, html("div", { class: "stage" }, viewport.element, viewport.overview.element), legend);
document.body.append(toolbar.element, notice, html("main", {}, figure, stepper.element));

async function show(scene: Scene): Promise<void> {
  const say = (text: string | undefined) => {
    notice.textContent = text ?? "";
    notice.hidden = !text;
  };
  say(scene.notice ?? (scene.net ? undefined : "Loading the net…"));
  toolbar.show(scene);
  stepper.show(scene.stepping);
  legend.replaceChildren(...(scene.net ? legendItems(scene.net, scene.stepping) : []));
  try {
    await canvas.show(scene);
  } catch (error) {
    say(error instanceof Error ? error.message : String(error));
  }
}

let showing = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<Scene>) => {
  showing = showing.then(() => show(data));
});

const VIEW_KEYS = new Map([
  ["+", () => viewport.zoom(ZOOM_STEP)],
  ["=", () => viewport.zoom(ZOOM_STEP)],
  ["-", () => viewport.zoom(1 / ZOOM_STEP)],
  ["0", () => viewport.fit()],
]);
const STEPPER_KEYS = new Map<string, ViewMessage>([
  ["ArrowLeft", { type: "move", by: -1 }],
  ["ArrowRight", { type: "move", by: 1 }],
  ["Home", { type: "go", index: 0 }],
  ["End", { type: "go", index: Number.MAX_SAFE_INTEGER }],
]);

addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target instanceof HTMLSelectElement) return;
  const stepping = stepper.element.hidden || event.shiftKey ? undefined : STEPPER_KEYS.get(event.key);
  const direction = DIRECTIONS.get(event.key);
  const action = VIEW_KEYS.get(event.key);
  if (stepping) send(stepping);
  else if (direction) viewport.pan(-direction[0] * PAN_STEP, -direction[1] * PAN_STEP);
  else if (action) action();
  else return;
  event.preventDefault();
});

send({ type: "ready" });

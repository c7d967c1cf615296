/** The page that shows a finding's schedule. */

import type { ChartChoice, ChartMessage, ChartScene } from "../../src/netview/protocol";
import { button, html, setAvailable, viewButtons } from "../dom";
import { Gantt } from "./gantt";

declare function acquireVsCodeApi(): { postMessage(message: ChartMessage): void };

const MOST_ZOOM = 1024;
const LEAST_WIDTH = 400;
const RESIZE_DELAY_MS = 100;
const HINT = "Point at a bar to see what happens there. Click it to go to its source.";

const host = acquireVsCodeApi();
const choose = (change: ChartChoice) => host.postMessage({ type: "choose", change });

let scene: ChartScene = { zoom: 1 };
const zoom = (factor: number) => choose({ zoom: Math.min(MOST_ZOOM, Math.max(1, scene.zoom * factor)) });
const view = { zoomOut: () => zoom(1 / 2), zoomIn: () => zoom(2), fit: () => zoom(0) };
const [zoomOut, zoomIn, fit] = viewButtons(view);
const save = button("export-svg", "Save the chart as an SVG file", () => host.postMessage({ type: "export" }), "SVG");

const findings = html("select", { "aria-label": "Schedule", "data-testid": "schedule" });
findings.addEventListener("change", () => choose({ finding: findings.value, zoom: 1 }));
const header = html("header", { hidden: "" }, findings, html("span", { class: "tools" }, zoomOut, zoomIn, fit, save));
const notice = html("p", { class: "notice", role: "status", "data-testid": "notice" }, "Loading the schedule…");
const message = html("p", { class: "message", "data-testid": "finding-message", hidden: "" });
const caption = html("p", { class: "caption", "data-testid": "bar-description", "aria-live": "polite" });
const gantt = new Gantt(
  (bar) => host.postMessage({ type: "reveal", bar }),
  (text) => {
    caption.textContent = text ?? HINT;
    caption.classList.toggle("muted", !text);
  },
);
document.body.classList.add("schedule");
document.body.append(header, notice, message, gantt.element, caption);

addEventListener("message", ({ data }: MessageEvent<ChartScene>) => {
  const [before, { chart }] = [scene.chart, (scene = data)];
  notice.textContent = scene.notice ?? "";
  notice.hidden = !scene.notice;
  header.hidden = message.hidden = caption.hidden = gantt.element.hidden = !chart;
  if (!chart) return;
  // Rebuilding the list would close it.
  if (JSON.stringify(chart.findings) !== JSON.stringify(before?.findings)) {
    findings.replaceChildren(...chart.findings.map(({ id, title }) => html("option", { value: id }, title)));
  }
  findings.value = chart.finding;
  findings.hidden = chart.findings.length === 1;
  message.textContent = chart.message;
  for (const control of [zoomOut, fit]) setAvailable(control, scene.zoom > 1);
  setAvailable(zoomIn, scene.zoom < MOST_ZOOM);
  gantt.element.classList.toggle("stale", scene.notice !== undefined);
  gantt.show(chart.svg, chart.finding === before?.finding && chart.message === before.message);
});

const KEYS = new Map([["+", view.zoomIn], ["=", view.zoomIn], ["-", view.zoomOut], ["0", view.fit]]);
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey || event.altKey || event.target === findings)) KEYS.get(event.key)?.();
});

// There is room to spare for a vertical scroll bar.
const tellWidth = () => choose({ width: Math.max(LEAST_WIDTH, innerWidth - 12) });
let timer: number | undefined;
addEventListener("resize", () => {
  clearTimeout(timer);
  timer = setTimeout(tellWidth, RESIZE_DELAY_MS);
});
tellWidth();

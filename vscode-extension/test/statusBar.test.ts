import { afterEach, beforeEach, expect, test, vi } from "vitest";
import type { Connection } from "../src/server/connection";
import type { Status } from "../src/status";
import { StatusBar } from "../src/statusBar";

const { item, document, onEdit } = vi.hoisted(() => ({
  item: { text: "", show() {} },
  document: { uri: "a.rl", version: 1 },
  onEdit: vi.fn<(listener: (event: object) => void) => void>(),
}));

vi.mock("vscode", () => ({
  StatusBarAlignment: {},
  Uri: { parse: String },
  window: { createStatusBarItem: () => item, onDidChangeActiveTextEditor() {} },
  workspace: { onDidOpenTextDocument() {}, onDidCloseTextDocument() {}, onDidChangeTextDocument: onEdit },
}));
vi.mock("../src/languages", () => ({ activeDocument: () => document }));
vi.mock("../src/netview", () => ({ onNetFocus() {} }));

const onStatus = vi.fn<(listener: (status: Status) => void) => void>();

function verify(): void {
  onStatus.mock.lastCall?.[0]({ ...document, state: "verified", states: null, problems: 0 });
}

function typeAndPause(): void {
  document.version++;
  onEdit.mock.lastCall?.[0]({ document });
  vi.advanceTimersByTime(150);
}

beforeEach(() => {
  vi.useFakeTimers();
  new StatusBar({ phase: "running", onStatus, onPhase() {} } as unknown as Connection, []);
  verify();
});
afterEach(() => void vi.useRealTimers());

test("steady typing does not keep a verdict that the server has not renewed", () => {
  for (let key = 0; key < 3; key++) typeAndPause();
  expect(item.text).toContain("Out of date");
});

test("a verdict that the server keeps renewing does not flicker", () => {
  for (let key = 0; key < 10; key++) {
    typeAndPause();
    expect(item.text).toContain("Verified");
    verify();
  }
});

import { describe, expect, it } from "vitest";
import { pageHtml } from "../../src/netview/page";
import type { UserAction, Net, NetParams, Replay, StepParams } from "../../src/netview/protocol";
import { NetSession, type NetServer } from "../../src/netview/session";
import { netOf } from "./nets";

const STAGES = { walk: 1, sit: 1, flat: 0, "walk refused": 2 };
const FINDING = { uri: "u", model: "dog", steps: ["a", "b", "c"], message: "stuck", loopStart: 1 };

class FakeServer implements NetServer {
  asked: NetParams[] = [];
  version = 1;
  sound = true;
  refused = "";

  async net(params: NetParams): Promise<Net | null> {
    this.asked.push(params);
    await new Promise((resolve) => setTimeout(resolve, 1));
    const shown = params.parts ?? ["walk"];
    const parts = Object.entries(STAGES).map(([id, stage]) => {
      return { id, label: id, kind: "", title: id, stage, shown: shown.includes(id), near: true };
    });
    const net = netOf({ version: this.version, model: params.model ?? "dog", parts });
    return this.sound ? net : null;
  }

  step({ steps }: StepParams): Promise<Replay> {
    const stop = steps.indexOf(this.refused);
    const fired = ["initial", ...(stop < 0 ? steps : steps.slice(0, stop))];
    const frames = fired.map((description) => ({ description, marking: {}, state: [], enabled: [], stuck: [], isEnd: false }));
    return Promise.resolve({ version: this.version, frames, error: stop < 0 ? null : "cannot fire" });
  }
}

async function opened(finding?: typeof FINDING) {
  const server = new FakeServer();
  const session = new NetSession(server, { uri: "u", position: { line: 3, character: 0 }, finding, stepping: false });
  await session.refresh();
  return { server, session };
}

const shown = ({ scene }: NetSession) => scene.net?.parts.filter((part) => part.shown).map((part) => part.id);
const trace = ({ scene }: NetSession) => scene.stepping?.frames.slice(1).map((frame) => frame.description);

describe("the net", () => {
  it("stays on its part when lines move", async () => {
    const { server, session } = await opened();
    await session.refresh();
    expect(server.asked[0]?.position?.line).toBe(3);
    expect(server.asked[1]).toEqual({ uri: "u", model: "dog", parts: ["walk"] });
  });

  it("gives no range for a text that has changed since it was played", async () => {
    const { session } = await opened(FINDING);
    const range = { start: { line: 1, character: 0 }, end: { line: 1, character: 4 } };
    Object.assign(session.frame ?? {}, { range });
    expect([session.rangeIn(1), session.rangeIn(2)]).toEqual([range, undefined]);
  });

  it("widens by stages, and narrows again", async () => {
    const { session } = await opened();
    await session.handle({ type: "widen" });
    expect(shown(session)).toEqual(["walk", "flat"]);
    await session.handle({ type: "widen" });
    expect([shown(session), session.scene.widened]).toEqual([["walk", "sit", "flat"], true]);
    await session.handle({ type: "narrow" });
    expect([shown(session), session.scene.widened]).toEqual([["walk"], false]);
  });

  it("is kept, and said to be out of date, while the model has an error", async () => {
    const { server, session } = await opened();
    server.sound = false;
    await session.refresh();
    expect(session.scene.notice).toContain("out of date");
    expect(shown(session)).toEqual(["walk"]);
    server.sound = true;
    await session.refresh();
    expect(session.scene.notice).toBeUndefined();
  });

  it("names the cause of a failed request", async () => {
    const fail = () => Promise.reject(new Error("The server has stopped."));
    const session = new NetSession({ net: fail, step: fail }, { uri: "u", stepping: false });
    await session.refresh();
    expect(session.scene.notice).toContain("The server has stopped.");
  });
});

describe("the stepper", () => {
  it("moves within the trace without asking the server", async () => {
    const { server, session } = await opened(FINDING);
    await session.handle({ type: "move", by: -1 });
    expect(session.frame?.description).toBe("initial");
    await session.handle({ type: "go", index: 99 });
    await session.handle({ type: "move", by: -1 });
    await session.handle({ type: "fire", step: "c", from: 2 });
    expect(session.scene.stepping).toMatchObject({ index: 3, loopStart: 1, message: "stuck" });
    expect(server.asked).toHaveLength(1);
  });

  it("branches, and goes back to where it left the finding's trace", async () => {
    const { session } = await opened(FINDING);
    await session.handle({ type: "go", index: 1 });
    await session.handle({ type: "fire", step: "x", from: 1 });
    expect(trace(session)).toEqual(["a", "x"]);
    expect(session.scene.stepping).toMatchObject({ index: 2, branchedAfter: 1 });
    expect(session.scene.stepping?.loopStart).toBeUndefined();
    await session.handle({ type: "rejoin" });
    expect([trace(session), session.frame?.description]).toEqual([FINDING.steps, "a"]);
  });

  it("is back on the finding's trace when its step is fired", async () => {
    const { session } = await opened(FINDING);
    await session.handle({ type: "fire", step: "x", from: 0 });
    await session.handle({ type: "go", index: 0 });
    await session.handle({ type: "fire", step: "a", from: 0 });
    expect(trace(session)).toEqual(FINDING.steps);
  });

  it("fires once for a double click", async () => {
    const { session } = await opened(FINDING);
    await Promise.all([1, 2].map(() => session.handle({ type: "fire", step: "x", from: 0 })));
    expect(trace(session)).toEqual(["x"]);
  });

  it("says when an edit has outdated the finding, or cut its trace", async () => {
    const { server, session } = await opened(FINDING);
    await session.handle({ type: "go", index: 3 });
    server.version = 2;
    await session.refresh();
    expect(session.scene.notice).toContain("has changed");
    server.refused = "b";
    await session.refresh();
    expect([session.scene.notice, session.frame?.description]).toEqual(["cannot fire", "a"]);
  });

  it("drops the finding for another model", async () => {
    const { session } = await opened(FINDING);
    await session.handle({ type: "model", model: "cat" });
    expect([session.scene.net?.model, trace(session), session.scene.stepping?.message]).toEqual(["cat", [], undefined]);
  });
});

it("lets the page load only what carries its fresh nonce", () => {
  const page = pageHtml("a.js", 'b".css');
  const nonce = /<script nonce="([^"]+)"/.exec(page)?.[1] ?? "none";
  expect(page).toContain(`"default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}';`);
  expect(page).toContain("b&quot;.css");
  expect(pageHtml("a.js", "b.css")).not.toContain(nonce);
});

describe("a lasso", () => {
  async function atItsEnd() {
    const both = await opened(FINDING);
    await both.session.handle({ type: "go", index: 3 });
    return both;
  }

  it.each<UserAction>([
    { type: "move", by: 1 },
    { type: "fire", step: "b", from: 3 },
  ])("goes round its loop again on %j", async (action) => {
    const { session } = await atItsEnd();
    await session.handle(action);
    expect(session.scene.stepping).toMatchObject({ index: 2, loopStart: 1 });
    expect(trace(session)).toEqual(FINDING.steps);
  });

  it("is left by another step", async () => {
    const { session } = await atItsEnd();
    await session.handle({ type: "fire", step: "a", from: 3 });
    expect(session.scene.stepping).toMatchObject({ index: 4, next: undefined, branchedAfter: 3 });
  });

  it("is not said to loop in an edited text", async () => {
    const { server, session } = await atItsEnd();
    server.version++;
    await session.refresh();
    await session.handle({ type: "move", by: 1 });
    expect(session.scene.stepping).toMatchObject({ index: 3, next: undefined, loopStart: undefined });
  });
});

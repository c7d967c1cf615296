import { describe, expect, it } from "vitest";
import type { Arc, Coordinates, Place, Transition } from "../../src/netview/protocol";
import { boxAround, centreOf, distance, overlap } from "../../webview/geometry";
import { layOutGraph } from "../../webview/graph";
import { wrappedLabel } from "../../webview/graph/labels";
import { type Layout, RADIUS } from "../../webview/layout";
import { measure, netOf, pairs, randomBelow } from "./nets";

/** A node whose name starts with `t` is a transition. Each way lists nodes that arcs join, and the first has a token. */
function laidOut(ways: string[], at: Record<string, Coordinates> = {}, more: { bends?: Coordinates[]; page?: string } = {}) {
  const lines = ways.map((way) => way.split(" "));
  const names = [...new Set(lines.flat())];
  const node = (id: string) => ({ id, label: `the node ${id}`, at: at[id] ?? null });
  const isTransition = (id: string) => id.startsWith("t");
  const places = names.filter((id) => !isTransition(id)).map((id, index): Place => ({ ...node(id), group: "", tokens: Number(index === 0) }));
  const transitions = names.filter(isTransition).map((id, index): Transition => {
    return { ...node(id), name: id, step: id, part: id, forced: false, dead: false, page: index ? (more.page ?? "") : "" };
  });
  const arcs = lines.flatMap((line) =>
    line.slice(1).map((to, index): Arc => {
      const [from, bends] = [line[index] ?? "", more.bends ?? []];
      return isTransition(to) ? { place: from, transition: to, kind: "in", weight: 1, bends } : { place: to, transition: from, kind: "out", weight: 1 };
    }),
  );
  return layOutGraph(netOf({ places, transitions, arcs }), measure);
}

function centre({ places, transitions }: Layout, id: string) {
  const box = transitions.find(({ transition }) => transition.id === id)?.box;
  return (box ? centreOf(box) : places.find(({ place }) => place.id === id)?.centre) ?? { x: NaN, y: NaN };
}

function clashes({ places, transitions }: Layout) {
  const shapes = [...places.map((each) => boxAround(each.centre, 2 * RADIUS)), ...transitions.map(({ box }) => box)];
  return pairs([...shapes, ...[...places, ...transitions].map(({ label }) => label)]).filter(([one, other]) => overlap(one, other));
}

describe("a net with coordinates", () => {
  it.each([0.01, 1, 300])("keeps its author's shape, in units of %f", async (unit) => {
    const at: Record<string, Coordinates> = { a: [0, 0], t: [40 * unit, 0], b: [40 * unit, -120 * unit] };
    const layout = await laidOut(["a t b"], at);
    const [a, t, b] = [centre(layout, "a"), centre(layout, "t"), centre(layout, "b")];
    expect(t.y - a.y).toBeCloseTo(0);
    expect(b.x - t.x).toBeCloseTo(0);
    expect((t.y - b.y) / (t.x - a.x)).toBeCloseTo(3);
    expect([clashes(layout), layout.width < 400]).toEqual([[], true]);
  });

  it("parts transitions that lie on one point, each towards its own place", async () => {
    const layout = await laidOut(["a t1 low", "a t2 high"], { a: [0, 0], t1: [80, 0], t2: [80, 0], low: [160, 80], high: [160, -80] });
    expect(centre(layout, "t2").y).toBeLessThan(centre(layout, "t1").y - 30);
  });

  it("finds room for a node that has none", async () => {
    const layout = await laidOut(["a t b t2"], { a: [0, 0], t: [80, 0], b: [160, 0] });
    expect([clashes(layout), centre(layout, "a").y]).toEqual([[], centre(layout, "b").y]);
  });

  it("follows bends, in whichever order they were saved", async () => {
    const at: Record<string, Coordinates> = { a: [0, 0], t: [100, 0] };
    const bends: Coordinates[] = [[0, 50], [50, 70], [100, 50]];
    const course = async (...order: number[]) => (await laidOut(["a t"], at, { bends: order.map((index) => bends[index] ?? [0, 0]) })).routes[0]?.points;
    expect(await course(0, 1, 2)).toHaveLength(5);
    expect(await course(2, 0, 1)).toEqual(await course(0, 1, 2));
  });
});

describe("a net without coordinates", () => {
  it.each([undefined, [0, 0] as Coordinates])("flows down from its token, if every node is at %s", async (point) => {
    const way = ["a", "t1", "b", "t2"];
    const layout = await laidOut(["a t1 b t2 a"], point && Object.fromEntries(way.map((id) => [id, point])));
    expect([...way].reverse().sort((one, other) => centre(layout, one).y - centre(layout, other).y)).toEqual(way);
  });

  it.each([1, 2, 3])("has nothing overlap, and each arc on its place's rim: random net %i", async (seed) => {
    const below = randomBelow(seed);
    const layout = await laidOut(Array.from({ length: 16 }, () => `p${below(10)} t${below(10)} p${below(10)}`));
    expect([clashes(layout), layout.routes.length]).toEqual([[], 32]);
    for (const { place, points } of layout.routes) expect(distance(place.centre, points[0] ?? place.centre)).toBeCloseTo(RADIUS);
  });

  it("draws a page in a frame, with a copy of the place that it shares", async () => {
    const { places, panels } = await laidOut(["a t1 b t2"], {}, { page: "arm" });
    const inFrame = places.filter((each) => panels.some((frame) => overlap(frame, boxAround(each.centre, 1))));
    expect(inFrame.map(({ place, isCopy }) => [place.id, isCopy])).toEqual([["b", true]]);
  });
});

it("wraps a name between its words, and keeps an interval whole", () => {
  expect(wrappedLabel("TransportBox.start", measure, "[10, 20]").lines).toEqual(["TransportBox.", "start", "[10, 20]"]);
});

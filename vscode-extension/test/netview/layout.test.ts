import { describe, expect, it } from "vitest";
import type { Arc, ArcKind, Net } from "../../src/netview/protocol";
import { type Box, type Point, RADIUS } from "../../webview/cards";
import { layOut } from "../../webview/layout";

const measure = (text: string) => text.length * 7;
const KINDS: ArcKind[] = ["in", "out", "read"];

function randomNet(seed: number): Net {
  const below = (limit: number) => (seed = (seed * 48271) % 2147483647) % limit;
  const name = () => "n".repeat(1 + below(60));
  const parts = ["walk", "sit", "__proto__"].map((id) => ({ id, label: id, kind: "skill", shown: true, near: false }));
  const places = ["skill walk", "sit", "power", "lease"].flatMap((group) =>
    ["a", "b"].map((value) => ({ id: group + value, label: name(), group, tokens: 0 })),
  );
  const transitions = parts.flatMap(({ id: part }) =>
    ["x", "y", "z"].map((step) => ({ id: part + step, label: name(), name: "", step, part, forced: false, dead: false })),
  );
  const arcs = transitions.flatMap(({ id: transition }) =>
    places.flatMap(({ id: place }): Arc[] => {
      const kind = KINDS[below(7)];
      return kind ? [{ place, transition, kind, weight: 1 }] : [];
    }),
  );
  return { version: 1, model: "m", models: [], checked: true, parts, places, transitions, arcs, omitted: [] };
}

const overlap = (a: Box, b: Box) =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
const pairs = <T>(items: T[]) => items.flatMap((one, index) => items.slice(0, index).map((other) => [one, other] as const));
const segments = (points: Point[]) =>
  points.slice(1).map((to, index) => {
    const from = points[index] ?? to;
    const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
    return { x: Math.min(from.x, to.x), y: Math.min(from.y, to.y), width: width || 0.5, height: height || 0.5 };
  });

describe.each([1, 2, 3, 4, 5])("the layout of random net %i", async (seed) => {
  const net = randomNet(seed);
  const { cards, routes } = await layOut(net, measure);

  it("keeps cards apart, and labels inside them", () => {
    expect(pairs(cards).filter(([one, other]) => overlap(one, other))).toEqual([]);
    for (const card of cards) {
      for (const { label, box } of card.transitions) expect(measure(label)).toBeLessThan(box.width);
      for (const { label } of card.places) expect(measure(label) + 2 * RADIUS).toBeLessThan(card.width);
      expect(pairs(card.transitions).filter(([one, other]) => overlap(one.box, other.box))).toEqual([]);
    }
  });

  it("puts a part's own places on the left, shared ones on the right, and keeps their order", () => {
    const titles = [...cards].sort((a, b) => a.column - b.column || a.y - b.y).map((card) => card.title);
    expect(titles).toEqual(["skill walk", "sit", "skill walk", "skill sit", "skill __proto__", "power", "lease"]);
  });

  it("runs every arc from its place's rim to its transition's side", () => {
    expect(new Set(routes.map((route) => route.arc))).toEqual(new Set(net.arcs));
    for (const card of cards) {
      for (const { arc, points } of routes) {
        const [from, to] = [points[0], points.at(-1)].map((p) => p && { x: p.x - card.x, y: p.y - card.y });
        const centre = card.places.find(({ place }) => place.id === arc.place)?.centre;
        const box = card.transitions.find(({ transition }) => transition.id === arc.transition)?.box;
        if (centre && from) expect(Math.hypot(from.x - centre.x, from.y - centre.y)).toBeCloseTo(RADIUS);
        if (box && to) {
          expect(Math.abs(to.x - box.x - box.width / 2)).toBeCloseTo(box.width / 2);
          expect(Math.abs(to.y - box.y - box.height / 2)).toBeLessThan(box.height / 2);
        }
      }
    }
  });

  it("lets only arcs of one place and kind share a line", () => {
    const along = (a: Box, b: Box) => a.width > a.height === b.width > b.height && overlap(a, b);
    const merged = pairs(routes)
      .filter(([one, other]) => one.arc.place !== other.arc.place || one.arc.kind !== other.arc.kind)
      .filter(([one, other]) => segments(one.points).some((a) => segments(other.points).some((b) => along(a, b))));
    expect(merged).toEqual([]);
  });
});

it("says how many variants were cut", async () => {
  const { cards } = await layOut({ ...randomNet(1), omitted: [{ step: "x", label: "start", count: "56" }] }, measure);
  expect(cards.find((card) => card.column === 1)?.notes[0]?.text).toBe("start: 56 more not drawn");
});

it("gives a title to the places that are in no group", async () => {
  const net = randomNet(1);
  const { cards } = await layOut({ ...net, places: net.places.map((place) => ({ ...place, group: "" })) }, measure);
  expect(cards.filter((card) => card.places.length > 0).map((card) => card.title)).toEqual(["places"]);
});

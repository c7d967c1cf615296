import { describe, expect, it } from "vitest";
import type { Arc, ArcKind, Net } from "../../src/netview/protocol";
import { layOutCards } from "../../webview/cardLayout";
import { type Box, centreOf, distance, overlap, type Point } from "../../webview/geometry";
import { RADIUS } from "../../webview/layout";
import { measure, netOf, pairs, randomBelow } from "./nets";

const KINDS: ArcKind[] = ["in", "out", "read"];

function randomNet(seed: number): Net {
  const below = randomBelow(seed);
  const name = () => "n".repeat(1 + below(60));
  const parts = ["walk", "sit", "__proto__"].map((id) => {
    return { id, label: id, kind: "skill", title: `skill ${id}`, stage: 1, shown: true, near: false };
  });
  const owners = new Map([["skill walk", "walk"], ["sit", "sit"]]);
  const places = ["skill walk", "sit", "power", "lease"].flatMap((group) =>
    ["a", "b"].map((value) => ({ id: group + value, label: name(), group, tokens: 0, owner: owners.get(group) ?? null })),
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
  return netOf({ style: "cards", parts, places, transitions, arcs });
}

const segments = (points: Point[]) =>
  points.slice(1).map((to, index) => {
    const from = points[index] ?? to;
    const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
    return { x: Math.min(from.x, to.x), y: Math.min(from.y, to.y), width: width || 0.5, height: height || 0.5 };
  });

describe.each([1, 2, 3, 4, 5])("the layout of random net %i", async (seed) => {
  const net = randomNet(seed);
  const { panels, places, transitions, routes } = await layOutCards(net, measure);

  it("keeps cards apart, and labels inside them", () => {
    expect(pairs(panels).filter(([one, other]) => overlap(one, other))).toEqual([]);
    expect(pairs(transitions).filter(([one, other]) => overlap(one.box, other.box))).toEqual([]);
    const holds = (outer: Box, { x, width }: Box) => outer.x < x && x + width < outer.x + outer.width;
    for (const { label, box } of transitions) expect(holds(box, label)).toBe(true);
    for (const { label } of places) expect(panels.some((card) => overlap(card, label) && holds(card, label))).toBe(true);
  });

  it("puts a part's own places on the left, shared ones on the right, and keeps their order", () => {
    const middle = transitions[0]?.box.x ?? 0;
    const column = ({ x, width }: Box) => Number(x + width > middle) + Number(x > middle);
    const titles = [...panels].sort((a, b) => column(a) - column(b) || a.y - b.y).map((card) => card.title);
    expect(titles).toEqual(["skill walk", "sit", "skill walk", "skill sit", "skill __proto__", "power", "lease"]);
  });

  it("runs every arc from its place's rim to its transition's side", () => {
    expect(new Set(routes.map((route) => route.arc))).toEqual(new Set(net.arcs));
    for (const { arc, place, points } of routes) {
      const [from, to] = [points[0], points.at(-1)];
      const box = transitions.find(({ transition }) => transition.id === arc.transition)?.box;
      if (!from || !to || !box) throw new Error("An arc has no end.");
      expect(distance(from, place.centre)).toBeCloseTo(RADIUS);
      expect(Math.abs(to.x - centreOf(box).x)).toBeCloseTo(box.width / 2);
      expect(Math.abs(to.y - centreOf(box).y)).toBeLessThan(box.height / 2);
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
  const { panels } = await layOutCards({ ...randomNet(1), omitted: [{ step: "x", label: "start", count: "56" }] }, measure);
  expect(panels.flatMap((card) => card.notes)[0]?.text).toBe("start: 56 more not drawn");
});

it("gives a title to the places that are in no group", async () => {
  const net = randomNet(1);
  const { panels } = await layOutCards({ ...net, places: net.places.map((place) => ({ ...place, group: "" })) }, measure);
  expect(panels.filter((card) => card.hueKey).map((card) => card.title)).toEqual(["places"]);
});

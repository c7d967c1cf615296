import type { Net } from "../../src/netview/protocol";

export const measure = (text: string) => text.length * 7;

export function netOf(fields: Partial<Net>): Net {
  const nodes = { parts: [], places: [], transitions: [], arcs: [], omitted: [] };
  return { version: 1, model: "m", models: [], checked: true, style: "graph", ...nodes, ...fields };
}

export function randomBelow(seed: number): (limit: number) => number {
  return (limit) => (seed = (seed * 48271) % 2147483647) % limit;
}

export function pairs<T>(items: T[]): (readonly [T, T])[] {
  return items.flatMap((one, index) => items.slice(0, index).map((other) => [one, other] as const));
}

import { expect, test } from "vitest";
import { labelOf, type Status } from "../src/status";

const verified: Status = { uri: "file:///a.rl", version: 3, state: "verified", states: "17", problems: 0 };

test.each<[Partial<Status>, string]>([
  [{}, "Verified · 17 states"],
  [{ states: "1" }, "Verified · 1 state"],
  [{ states: null }, "Verified"],
  [{ states: "123456789" }, "Verified · 123,456,789 states"],
  [{ states: "9960000000" }, "Verified · 1.0×10¹⁰ states"],
  [{ states: "61".padEnd(401, "0") }, "Verified · 6.1×10⁴⁰⁰ states"],
  [{ state: "checking" }, "Checking…"],
  [{ basis: "runtime semantics" }, "Verified · 17 states · runtime semantics"],
  [{ state: "checking", detail: "Passes as a net" }, "Passes as a net"],
  [{ state: "qualified", detail: "Passes as a net, but can lock up" }, "Passes as a net, but can lock up"],
  [{ state: "problems", problems: 1 }, "1 problem"],
  [{ state: "incomplete", problems: 2 }, "Incomplete · 2 problems"],
  [{ state: "outOfDate" }, "Out of date"],
  [{ state: "incomplete", problems: 1, configurationError: "Bad TOML." }, "Configuration error · 1 problem"],
  [{ version: 2 }, "Out of date"],
])("%j reads %j", (change, text) => {
  expect(labelOf({ ...verified, ...change }, 3).text.replace(/^\S+ /, "")).toBe(text);
});

test("warnings alone do not show the error icon", () => {
  const texts = [0, 1].map((errors) => labelOf({ ...verified, state: "problems", problems: 2, errors }, 3).text);
  expect(texts).toEqual(["$(warning) 2 problems", "$(error) 2 problems"]);
});

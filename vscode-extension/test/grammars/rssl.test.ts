import { expect, test } from "vitest";
import { tokenizer } from "./tokenize";

const tokenize = await tokenizer("source.rssl");

test("host code is not read as RSSL", () => {
  const tokenized = tokenize("CS ctl 100 INCLUDE CODE\n#include <AGENT> /* 5\nEND_CODE END_INCLUDE END_CS");
  expect(tokenized.marked("keyword")).toEqual(["CS", "INCLUDE", "CODE", "END_CODE", "END_INCLUDE", "END_CS"]);
  expect([tokenized.marked("entity.name"), tokenized.marked("constant")]).toEqual([["ctl"], ["100"]]);
  expect(tokenized.isClosed).toBe(true);
});

test("a channel has its modes and directives", () => {
  const tokenized = tokenize("a::b::c[NON-BLOCKING] -> a::d::c[BLOCKING /* @timeout 50 */]; # @allow deadlock");
  expect(tokenized.marked("constant")).toEqual(["NON-BLOCKING", "BLOCKING", "50"]);
  expect(tokenized.marked("storage.type.directive")).toEqual(["@timeout", "@allow"]);
  expect(tokenized.isClosed).toBe(true);
});

import { expect, test } from "vitest";
import manifest from "../../package.json";
import { tokenizer } from "./tokenize";

const tokenize = await tokenizer("source.tina");

test("a declaration's parts are told apart", () => {
  const tokenized = tokenize("tr grasp : {pl # no} ]1,w[ strap*2K fault?-1 -> p1 # @allow deadlock");
  expect(tokenized.marked("keyword.other")).toEqual(["tr"]);
  expect(tokenized.marked("entity.name")).toEqual(["grasp"]);
  expect(tokenized.marked("constant.numeric")).toEqual(["]1,w[", "2K", "1"]);
  expect(tokenized.marked("storage.type.directive")).toEqual(["@allow"]);
});

test.each([
  ["net gripper", "tina"],
  ["tr t1 [0,w[ p1 -> p2", "tina"],
  ["pl {a b} (1)", "tina"],
  ['<?xml version="1.0"?><pnml>', "pnml"],
  ['<?xml version="1.0"?>', undefined],
  ["net use z: share", undefined],
  ["(export (version D)", undefined],
])("a first line %j means %s", (line, language) => {
  const claimant = manifest.contributes.languages.find(({ firstLine }) => firstLine && new RegExp(firstLine).test(line));
  expect(claimant?.id).toBe(language);
});

import { expect, test } from "vitest";
import { tokenizer } from "./tokenize";

const tokenize = await tokenizer("source.skillset");
const STATE = "variable.other.enummember";
const RESOURCE = "variable.other.resource";

test.each([
  ["skillset rover<Pose, Speed> {", "entity.name.namespace", ["rover"]],
  ["skillset rover<Pose, Speed> { skill go {} }", "entity.name.type", ["Pose", "Speed"]],
  ["type { Pose\n Speed }\ntype Mass\nskillset s {}", "entity.name.type", ["Pose", "Speed", "Mass"]],
  ["resource arm { state\n{ Free /* x */ Busy } initial Free }", STATE, ["Free", "Busy", "Free"]],
  ["transition {\n Free -> Busy\n}", STATE, ["Free", "Busy"]],
  ["start arm -> Busy", RESOURCE, ["arm"]],
  ["guard not (a == On or b != Off) => true", "keyword", ["guard", "not", "==", "or", "!=", "=>"]],
  ["precondition ready: arm == Free", "entity.name.function", ["ready"]],
  ["precondition { a: not x == On\n b: true }", "entity.name.type", []],
  ["input target: Pose", "entity.name.type", ["Pose"]],
  ["period 500 ms\nperiod 1.0", "constant.numeric", ["500", "1.0"]],
  ["skill { go { success done {} } }", "entity.name.function", ["go", "done"]],
])("in %j, %s marks %j", (text, scope, expected) => {
  expect(tokenize(text).marked(scope)).toEqual(expected);
});

test("a keyword is a name where a name belongs", () => {
  const tokenized = tokenize("state { start Skill } initial start\nguard event == success\neffect data -> failure\nmessage input: state");
  expect(tokenized.marked(STATE)).toEqual(["start", "Skill", "start", "success", "failure"]);
  expect(tokenized.marked(RESOURCE)).toEqual(["event", "data"]);
  expect(tokenized.isClosed).toBe(true);
});

test("keywords are case-sensitive, whole words, and not in comments", () => {
  const tokenized = tokenize("Guard guarded // guard\n/* effect\n start */ effect");
  expect(tokenized.marked("keyword")).toEqual(["effect"]);
});

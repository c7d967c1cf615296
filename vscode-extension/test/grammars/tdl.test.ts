import { expect, test } from "vitest";
import { tokenizer } from "./tokenize";

const tokenize = await tokenizer("source.tdl");
const inTask = (body: string) => tokenize(`Goal g()\n{\n  ${body}\n}`);
const CONSTRAINT = "keyword.other.constraint";

test.each([
  ["Goal deliver(int room) { }", "Goal", "deliver"],
  ["COMMAND\tArm::lift() { }", "COMMAND", "Arm::lift"],
  ["persistent threaded monitor watch() period 0:0:5 { }", "monitor", "watch"],
  ["Exception Handler makeWay() handles Blocked\n{ }", "Exception Handler", "makeWay"],
  ["Exception Blocked(int where) : Failure();", "Exception", "Blocked"],
  ['extern "H" {\n enum A { a };\n}\ngoal after() { }', "goal", "after"],
  ["Goal a() on terminate spawn b()\n{ with (serial) { } }", "Goal", "a"],
  ["extern Task later(int);", "Task", "later"],
  ["class Arm {\n public:\n  Goal lift() { spawn x(); }\n  int n;\n};", "Goal", "lift"],
  ["namespace n {\n  static Resume wake() { }\n};", "Resume", "wake"],
])("%j declares a task", (text, kind, name) => {
  const tokenized = tokenize(text);
  expect([tokenized.marked("storage.type.task"), tokenized.marked("entity.name.function.task")]).toEqual([[kind], [name]]);
  expect(tokenized.isClosed).toBe(true);
});

test.each([
  ["sPaWn a() WITH Serial b, disable execution until c completed;", ["Serial", "disable", "execution", "until", "completed"]],
  ["spawn a() with DISABLE__UNTIL 1:0:0, SequentialExpansion, expand first;", ["DISABLE__UNTIL", "SequentialExpansion", "expand first"]],
  ["spawn a(wait, at) with\n wait;", ["wait"]],
  ["with (serial, terminate in 5) { spawn a(); }", ["serial", "terminate", "in"]],
  ["scan[i] terminate at this completed;", ["terminate", "at", "completed"]],
  ["if (x) scan wait; else scan serial;", ["wait", "serial"]],
  ["for (int i = 0; i < 3; i++) { switch (i) { case 1: spawn a() with wait; } }", ["wait"]],
  ["int name = first; Handler handler;", []],
])("%j has the constraint words %j", (body, expected) => {
  const tokenized = inTask(body);
  expect(tokenized.marked(CONSTRAINT)).toEqual(expected);
  expect(tokenized.isClosed).toBe(true);
});

test("statements", () => {
  const tokenized = inTask("a: b: spawn go() with period 0:1:2.5;\n  if (x) FAIL Oops();\n  else Success;\n  POSTPONE;");
  expect(tokenized.marked("entity.name.label")).toEqual(["a", "b"]);
  expect(tokenized.marked("constant.numeric.time")).toEqual(["0:1:2.5"]);
  expect(tokenized.marked("keyword.control.jump")).toEqual(["FAIL", "Success", "POSTPONE"]);
});

test("C++ is highlighted inside a task", () => {
  const tokenized = inTask('while (n < 10) spawn say("spawn; x", 42);');
  expect(tokenized.marked("keyword.control")).toEqual(["while", "spawn"]);
  expect(tokenized.marked("string")).toEqual(["spawn; x"]);
  expect(tokenized.marked("constant.numeric")).toEqual(["10", "42"]);
});

test("outside tasks, only spawn is TDL's", () => {
  const tokenized = tokenize("Goal a() { }\nint main() {\n  Command c(3);\n  wait(success);\n  spawn a();\n}");
  const words = tokenized.tokens.filter(({ text, scopes }) => text && /^(keyword|storage).*tdl$/.test(scopes.at(-1) ?? ""));
  expect(words.map(({ text }) => text)).toEqual(["Goal", "spawn"]);
});

test("#using names a file, and #if 0 is a comment", () => {
  const tokenized = tokenize('#using "arm.tdl"\n#if 0\nGoal a() {\n#endif\nGoal b() { }');
  expect(tokenized.marked("string")).toEqual(['"arm.tdl"']);
  expect(tokenized.marked("entity.name.function.task")).toEqual(["b"]);
});

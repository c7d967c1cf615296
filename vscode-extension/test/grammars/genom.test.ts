import { expect, test } from "vitest";
import { tokenizer } from "./tokenize";

const tokenize = await tokenizer("source.genom");

test("a codel has its states, its function, its targets and its time", () => {
  const tokenized = tokenize("async codel<start, wait> poll(port in pose, out ::ids)\n  yield pause::wait, /* x, */ ether wcet 1.5ms;");
  expect(tokenized.marked("variable.other.enummember")).toEqual(["start", "wait", "wait"]);
  expect(tokenized.marked("entity.name.function")).toEqual(["poll"]);
  expect(tokenized.marked("storage")).toEqual(["async", "codel", "port", "in", "out"]);
  expect(tokenized.marked("constant")).toEqual(["pause", "ether", "1.5"]);
  expect(tokenized.marked("keyword")).toEqual(["yield", "wcet", "ms"]);
  expect(tokenized.isClosed).toBe(true);
});

test("a keyword that is used as a name is not marked", () => {
  const tokenized = tokenize("double period, port, task; f(in reference::in, out delay, in yield);");
  expect([tokenized.marked("keyword"), tokenized.marked("storage")]).toEqual([[], ["in", "out", "in"]]);
});

test("directives are marked in code and in comments", () => {
  const tokenized = tokenize('#pragma requires "a"\n#include <a.idl>\n// @platform cores=2\n/* @wcet a.b.c 1..2 ms */ // @allow cannot-stop');
  expect(tokenized.marked("keyword.control.directive")).toEqual(["#pragma requires", "#include"]);
  expect(tokenized.marked("storage.type.directive")).toEqual(["@platform", "@wcet", "@allow"]);
  expect(tokenized.marked("constant.numeric")).toEqual(["2", "1", "2"]);
  expect(tokenized.isClosed).toBe(true);
});

import { describe, expect, test } from "vitest";
import { tokenizer } from "./tokenize";

describe.each(["skillset", "tdl"])("%s", async (language) => {
  const tokenize = await tokenizer(`source.${language}`);

  test.each([
    ["  // @allow dead-skillset, deadlock: the mission ends", ["dead-skillset", "deadlock"]],
    ["/* why\n * @allow deadlock as planned\n */", ["deadlock"]],
    ["/* @allow dropped-wait */", ["dropped-wait"]],
    ["// see @allow deadlock", []],
  ])("%j allows %j", (text, codes) => {
    const tokenized = tokenize(text);
    expect(tokenized.marked("variable.other.constant.finding-code")).toEqual(codes);
    expect(tokenized.marked("storage.type.directive")).toEqual(codes.length ? ["@allow"] : []);
    expect(tokenized.isClosed).toBe(true);
  });

  test.each(["// @check AG EF (running(go) and arm == Free)", "/* @check AG EF arm == Free */"])("%j is a property", (text) => {
    const tokenized = tokenize(text);
    expect(tokenized.marked("keyword.control.temporal")).toEqual(["AG", "EF"]);
    expect(tokenized.marked("variable.other.enummember")).toEqual(["Free"]);
    expect(tokenized.isClosed).toBe(true);
  });
});

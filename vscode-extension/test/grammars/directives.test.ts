import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json";
import { tokenizer } from "./tokenize";

const examples = join(import.meta.dirname, "../../../examples");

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

  test("no rule runs on to the end of an example", () => {
    const suffixes = manifest.contributes.languages.find(({ id }) => id === language)?.extensions;
    const files = readdirSync(examples).filter((file) => suffixes?.includes(extname(file)));
    expect(files).not.toEqual([]);
    expect(files.filter((file) => !tokenize(readFileSync(join(examples, file), "utf8")).isClosed)).toEqual([]);
  });
});

/** A language needs only its entries in package.json and its files in languages/. These tests cover each one listed. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../package.json";
import { noDocumentMessage } from "../src/manifest";
import { tokenizer } from "./grammars/tokenize";

const { languages, grammars } = manifest.contributes;
const read = (file: string) => readFileSync(join(import.meta.dirname, "..", file), "utf8");

function filesIn(folder: string): string[] {
  return readdirSync(join(import.meta.dirname, "..", folder), { recursive: true, encoding: "utf8" })
    .map((file) => join(folder, file))
    .filter((file) => /\.\w+$/.test(file));
}

describe.each(languages)("$id", ({ id, extensions = [], firstLine }) => {
  test("has a grammar, none of whose rules runs on to the end of an example", async () => {
    const tokenize = await tokenizer(grammars.find(({ language }) => language === id)?.scopeName ?? id);
    const hasFirstLine = (file: string) => firstLine !== undefined && new RegExp(firstLine, "m").test(read(file));
    const examples = filesIn("../examples").filter((file) => extensions.some((suffix) => file.endsWith(suffix)) || hasFirstLine(file));
    expect(examples).not.toEqual([]);
    expect(examples.filter((file) => !tokenize(read(file)).isClosed)).toEqual([]);
  });

  test("activates the extension by its files, so that a workspace can be checked at start", () => {
    const suffixes = /\{(.*)\}/.exec(manifest.activationEvents.join())?.[1]?.split(",");
    expect(suffixes).toEqual(expect.arrayContaining(extensions.map((suffix) => suffix.slice(1))));
  });

  test("is not named in the source", () => {
    // A suffix counts only at the end of a string, since `scene.net` names no language.
    const suffixes = extensions.map((suffix) => `(?<!-ls)\\${suffix}["']`);
    const naming = new RegExp([`\\b${id}\\b(?!-ls)`, ...suffixes].join("|"), "i");
    // The formats that a net is exported to have the names of languages.
    const sources = [...filesIn("src"), ...filesIn("webview")].filter((file) => !file.endsWith("exportNet.ts"));
    expect(sources.filter((file) => naming.test(read(file)))).toEqual([]);
  });
});

test("a command that has no file names the languages that it takes", () => {
  const message = noDocumentMessage([{ id: "a", aliases: ["Ada", "Other"] }, { id: "b" }, { id: "c", aliases: ["C"] }]);
  expect(message).toBe("This command needs a file in Ada, b or C. Click in one, then run it again.");
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";
import manifest from "../../package.json";

const root = join(import.meta.dirname, "../..");
const files: Record<string, string> = {
  ...Object.fromEntries(manifest.contributes.grammars.map(({ scopeName, path }) => [scopeName, path])),
  // These are copies of grammars that VS Code ships.
  "source.cpp": "node_modules/tm-grammars/grammars/cpp.json",
  "source.cpp.embedded.macro": "node_modules/tm-grammars/grammars/cpp-macro.json",
  "text.xml": "node_modules/tm-grammars/grammars/xml.json",
};

await loadWASM(readFileSync(join(root, "node_modules/vscode-oniguruma/release/onig.wasm")));
const registry = new Registry({
  onigLib: Promise.resolve({ createOnigScanner, createOnigString }),
  loadGrammar(scope) {
    const file = files[scope];
    return Promise.resolve(file ? parseRawGrammar(readFileSync(join(root, file), "utf8"), file) : null);
  },
});

export interface Tokenized {
  tokens: { text: string; scopes: string[] }[];
  /** The text of each token whose innermost scope starts with `scope`. */
  marked(scope: string): string[];
  /** Whether every rule that began has ended. */
  isClosed: boolean;
}

export async function tokenizer(scopeName: string): Promise<(text: string) => Tokenized> {
  const grammar = await registry.loadGrammar(scopeName);
  if (!grammar) throw new Error(`No grammar has the scope ${scopeName}.`);
  return (text) => {
    let state = INITIAL;
    const tokens = [...text.split(/\r?\n/), ""].flatMap((line) => {
      const result = grammar.tokenizeLine(line, state);
      state = result.ruleStack;
      return result.tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex).trim(), scopes }));
    });
    return {
      tokens,
      marked: (scope) => tokens.filter(({ text, scopes }) => text && scopes.at(-1)?.startsWith(scope)).map(({ text }) => text),
      isClosed: state.depth === 1,
    };
  };
}

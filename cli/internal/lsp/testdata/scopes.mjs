// Reads a JSON array of texts, and prints for each the tokens of a TextMate grammar, as [text, ...scopes].
//
//   node scopes.mjs GRAMMAR.json < TEXTS.json
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const path = process.argv[2];
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(path, "utf8"), path),
});
const grammar = await registry.loadGrammar("source.nez");

function tokenize(text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return [...tokens.map((t) => [line.slice(t.startIndex, t.endIndex), ...t.scopes.slice(1)]), ["\n"]];
  });
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(tokenize)));

// Compares all that a caller can see of the three parsers of api.nez, with trees and without.
import assert from "node:assert/strict";
import fs from "node:fs";
import { inspect } from "node:util";
import * as machine from "./nezvm.mjs";

/** Returns a text, so that the order of properties counts. */
function outcome({ parse, SyntaxError }, input, options) {
  try {
    return inspect(parse(input, options), { depth: null });
  } catch (error) {
    if (!(error instanceof SyntaxError)) return `${error.name}: ${error.message}`;
    const { name, message, found, location, expected } = error;
    const formats = typeof input === "string" ? [error.format([{ source: "in", text: input }]), error.format([])] : [];
    return JSON.stringify([name, message, found, location, expected.map((item) => item.description), formats]);
  }
}

const pieces = ["", "a", "é", "😀", "\ud800", "=", "\n"];
const texts = new Set(pieces.flatMap((a) => pieces.flatMap((b) => pieces.map((c) => a + b + c))));
for (let n = 25; n < 35; n++) texts.add(`${"a".repeat(n)}😀=é\n${"a".repeat(70)}=a\né=${n % 2 ? "a" : ""}`);
const calls = [undefined, 1, [0x61], Uint16Array.of(0x61)].map((input) => [input, {}]);
calls.push(["a", { start: "toString" }], ["a", { offsets: "chars" }], [Buffer.from("a"), { offsets: "utf16" }], ["a=a", undefined]);
for (const start of ["Pairs", "Bytes", "Echo", "Raw"]) {
  for (const text of texts) {
    const options = { start, grammarSource: "in", prefix: calls.length % 2 === 0 };
    calls.push([text, options], [text, { ...options, offsets: "utf16" }], [Buffer.from(`.${text}`).subarray(1, 6), options]);
  }
}

for (const name of ["api", "plain"]) {
  const peggy = (await import(`./${name}.cjs`)).default;
  const others = [await import(`./${name}.mjs`), { ...machine, ...machine.load(fs.readFileSync(`${name}.nzb`)) }];
  for (const call of calls) {
    const want = outcome(peggy, ...call);
    for (const other of others) {
      const got = outcome(other, ...call);
      if (got !== want) assert.fail(`${name} ${inspect(call)}\n got ${got}\nwant ${want}`);
    }
  }
}
console.log("ok");

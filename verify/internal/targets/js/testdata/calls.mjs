// Checks what js and jsvm have beyond the Peggy output.
import assert from "node:assert/strict";
import fs from "node:fs";
import { inspect } from "node:util";
import * as generated from "./api.mjs";
import { BytecodeError, load } from "./nezvm.mjs";

const bytecode = fs.readFileSync("api.nzb");
const loaded = load(new Uint8Array(bytecode).buffer);
const nested = (depth) => "(".repeat(depth) + ")".repeat(depth);

for (const { parse, match, starts } of [generated, loaded]) {
  assert.deepEqual(starts, ["Pairs", "Bytes", "Echo", "Raw", "Nest", "Twice", "Chain"]);
  assert.equal(match("é=😀"), 7);
  assert.equal(match("é=😀!", { prefix: true, offsets: "utf16" }), 4);
  assert.throws(() => parse("="), (error) => error instanceof SyntaxError && inspect(error).startsWith("SyntaxError: unexpected"));
  assert.throws(() => parse("a", { startRule: "Raw" }), { name: "Error", message: /use the option start/ });
  assert.equal(match("a", { startRule: "start" }), 1);

  assert.equal(parse(nested(1000), { start: "Nest" }).end, 2000);
  assert.equal(match(nested(40), { start: "Nest", maxDepth: 200 }), 80);
  assert.throws(
    () => parse(nested(300), { start: "Nest", maxDepth: 200 }),
    (error) => error instanceof RangeError && error.location.start.offset > 40 && error.location.start.offset <= 200,
  );
  assert.throws(() => match("(".repeat(11e6), { start: "Nest" }), { name: "RangeError", message: /deep/ });
  for (const maxDepth of [0, NaN, "9"]) assert.throws(() => parse("a", { maxDepth }), TypeError);

  // A tree is not changed by the parses after it, and a large one leaves the parser fit for use.
  const first = parse("a=é");
  for (let i = 0; i < 2; i++) assert.equal(parse("a=é\n".repeat(100_000)).children.at(-1).children[1].start, 499_997);
  assert.deepEqual(parse("a=é"), first);

  let depth = 0;
  for (let node = parse(`${"(".repeat(60)})`, { start: "Twice" }); node.children; node = node.children[depth % 2]) depth++;
  assert.equal(depth, 60);

  // A chain gives a tree far deeper than the JavaScript stack.
  let link = parse(`a${"+a".repeat(50_000)}`, { start: "Chain" });
  for (depth = 0; link.children; link = link.children[0]) depth++;
  assert.deepEqual([depth, link], [50_000, { label: "left", tag: "Word", start: 0, end: 1, text: "a" }]);
}

assert.equal(loaded.match("a=a", { maxSteps: 1000 }), 3);
assert.throws(() => loaded.match("a=a\n".repeat(1000), { maxSteps: 1000 }), { name: "RangeError", message: /limit of 1000 steps/ });
assert.deepEqual([loaded.buildsTrees, load(fs.readFileSync("plain.nzb")).buildsTrees], [true, false]);
assert.throws(() => load("api.nzb"), TypeError);
for (let at = 0; at < bytecode.length; at += at < 200 ? 1 : 97) {
  const flipped = Uint8Array.from(bytecode);
  flipped[at] ^= 0x10;
  for (const damaged of [flipped, bytecode.subarray(0, at)]) {
    assert.throws(() => load(damaged, "my.nzb"), (error) => error instanceof BytecodeError && /^my\.nzb: .*damaged/.test(error.message));
  }
}
console.log("ok");

// Calls the parsers of api.nez (with trees) and plain.nez (without) in one program.
"use strict";

const assert = require("node:assert/strict");
const api = require("./api.js");
const plain = require("./plain.js");

const pair = {
  tag: "Pair", start: 0, end: 7,
  children: [
    { label: "key", tag: "Word", start: 0, end: 2, text: "é" },
    { label: "value", tag: "Word", start: 3, end: 7, text: "😀" },
  ],
};
for (const input of ["é=😀", Buffer.from("é=😀"), new TextEncoder().encode("..é=😀").subarray(2)]) {
  assert.deepEqual(api.parse(input), pair);
}
assert.deepEqual(api.parse("é=😀!", { prefix: true }), { tree: pair, consumed: 7 });

const word = (input) => api.parse(input, { start: "Word" });
assert.deepEqual(word("\ufeff\ufffd"), { tag: "Word", start: 0, end: 6, text: "\ufeff\ufffd" });
assert.deepEqual(word(Buffer.of(0x61, 0xff)), { tag: "Word", start: 0, end: 2, text: "a\ufffd", bytes: Uint8Array.of(0x61, 0xff) });
assert.deepEqual(api.parse("", { start: "Raw" }).bytes, Uint8Array.of(0xff, 0x7b));

function rejection(parser, input, start) {
  try {
    parser.parse(input, { start });
  } catch (error) {
    assert.ok(error instanceof parser.SyntaxError, error);
    const { offset, line, column } = error.location.start;
    return `${offset} ${line}:${column} ${error.message}`;
  }
  return "accepted";
}
assert.match(rejection(api, "é😀漢"), /^6 1:3 unexpected '漢'; expected .*'='/);
assert.equal(rejection(api, "ab", "Arrow"), "1 1:2 unexpected 'b'; expected '\\xFE' or '→'");
assert.equal(rejection(api, "ab", "NotA"), "0 1:1 unexpected 'ab'");
assert.equal(rejection(api, "é b;", "Tag"), "3 1:3 unexpected 'b'; expected 'é'");
assert.match(rejection(api, "(x", "Retry"), /^2 1:3 unexpected end of input; expected '\)'/);
assert.throws(
  () => api.parse("abc", { start: "Arrow" }),
  ({ expected, found }) => found === "bc" && expected[1].type === "literal" && expected[1].text === "→" && expected[1].description === "'→'",
);

assert.throws(() => api.parse("a", { start: "toString" }), /Can't start parsing from rule "toString"/);
for (const input of [undefined, null, 1, [0x61], Uint16Array.of(0x61)]) {
  assert.throws(() => api.parse(input), /takes a string or a Uint8Array/);
}
assert.throws(() => api.parse("(".repeat(1e6), { start: "Nest" }), RangeError);
assert.equal(api.parse("(".repeat(1000) + ")".repeat(1000), { start: "Nest" }).end, 2000);

assert.equal(plain.parse('["é", []]'), 10);
assert.equal(plain.parse(Uint8Array.of(0x22, 0xff, 0x22)), 3);
assert.equal(plain.parse("[] []", { prefix: true }), 3);
assert.match(rejection(plain, '[\n"é" ?'), /^7 2:5 unexpected '\?'; expected '\]' or ','/);
assert.deepEqual(api.parse("é=😀"), pair);
console.log("ok");

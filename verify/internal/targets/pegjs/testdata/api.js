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

// Offsets in UTF-16 units.
const utf16 = { offsets: "utf16" };
const spans = ({ start, end, children = [] }) => [`${start}-${end}`, ...children.flatMap(spans)];
assert.deepEqual(spans(api.parse("é=😀", utf16)), ["0-4", "0-1", "2-4"]);
assert.deepEqual(spans(api.parse("a=b", utf16)), ["0-3", "0-1", "2-3"]);
assert.deepEqual(spans(api.parse("\ud800=a", utf16)), ["0-3", "0-1", "2-3"]);
assert.equal(api.parse("é=😀!", { ...utf16, prefix: true }).consumed, 4);
assert.equal(plain.parse('["😀"]', utf16), 6);
assert.throws(
  () => plain.parse('["é",\n"😀" 😀', utf16),
  ({ location: { start, end } }) => `${start.offset} ${start.line}:${start.column} ${end.offset}` === "11 2:6 13",
);
assert.throws(() => plain.parse(Buffer.from("[]"), utf16), /needs a string/);
assert.throws(() => plain.parse("[]", { offsets: "chars" }), /"bytes" or "utf16"/);

assert.equal(plain.parse("[]", { start: "Value", startRule: "start" }), 2);
assert.throws(() => plain.parse("[]", { start: "Bogus" }), /Can't start parsing from rule "Bogus"/);

if (process.argv[2] === "peggy") {
  const text = '["😀😀😀" x]';
  for (const options of [{}, utf16]) {
    assert.throws(
      () => plain.parse(text, { ...options, grammarSource: "in" }),
      (error) => {
        const [line, caret] = error.format([{ source: "in", text }]).split("\n").slice(-2);
        return caret.indexOf("^") === line.indexOf("x");
      },
    );
  }
}
console.log("ok");

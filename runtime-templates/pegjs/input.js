// The rules match bytes, so the input becomes a string of one character per byte.
const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw new TypeError("parse takes a string or a Uint8Array");
input = new TextDecoder("utf-16le").decode(new Uint16Array(bytes));

/** @type {(start: number, end: number) => string} */
const decode = (start, end) => utf8.decode(bytes.subarray(start, end));
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

// Errors speak of characters, not bytes.
const buildError = peg$buildStructuredError;
peg$buildStructuredError = (expected, found, location) => {
  for (const at of [location.start, location.end]) {
    at.column = [...decode(at.offset - at.column + 1, at.offset)].length + 1;
  }
  const [next = null] = decode(location.start.offset, location.start.offset + 4);
  return buildError(expected.length ? expected : [peg$otherExpectation("something else")], next, location);
};

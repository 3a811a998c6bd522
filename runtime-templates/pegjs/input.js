// The rules match bytes, so the input becomes a string of one character per byte.
const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw new TypeError("parse takes a string or a Uint8Array");
input = new TextDecoder("utf-16le").decode(new Uint16Array(bytes));
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

// Noting what was expected doubles the time of a parse, so it is left to a second
// pass over rejected input. The error speaks of characters, not bytes.
if (!options.secondPass) peg$silentFails++;
const buildError = peg$buildStructuredError;
peg$buildStructuredError = (expected, found, location) => {
  if (!options.secondPass) peg$parse(bytes, { ...options, secondPass: true });
  const charsBetween = (start, end) => [...utf8.decode(bytes.subarray(start, end))];
  for (const at of [location.start, location.end]) {
    at.column = charsBetween(at.offset - at.column + 1, at.offset).length + 1;
  }
  const [next = null] = charsBetween(location.start.offset, location.start.offset + 4);
  return buildError(expected.length ? expected : [peg$otherExpectation("something else")], next, location);
};

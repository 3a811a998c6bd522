// The rules match bytes, so the input becomes a string of one character per byte.
const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw new TypeError("parse takes a string or a Uint8Array");
input = new TextDecoder("utf-16le").decode(new Uint16Array(bytes));
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

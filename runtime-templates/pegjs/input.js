const bytes = typeof source === "string" ? new TextEncoder().encode(source) : source;
if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw new TypeError("parse takes a string or a Uint8Array");
const { offsets = "bytes" } = options;
if (offsets !== "bytes" && offsets !== "utf16") throw new TypeError('offsets is "bytes" or "utf16"');
if (offsets === "utf16" && typeof source !== "string") throw new TypeError('offsets: "utf16" needs a string as input');

// The rules match bytes, so they get a string of one character per byte.
const isAscii = typeof source === "string" && source.length === bytes.length;
const input = isAscii ? source : byteString();
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** @type {() => string} Works in pieces, since a call takes only so many arguments. A host's Buffer is ten times as fast. */
function byteString() {
  const { Buffer } = /** @type {any} */ (globalThis);
  const pieces = [];
  for (let i = 0; i < bytes.length; i += 8192) {
    const piece = bytes.subarray(i, i + 8192);
    pieces.push(Buffer ? Buffer.from(piece).toString("latin1") : String.fromCharCode.apply(null, piece));
  }
  return pieces.join("");
}

/** The index in the source of each byte offset, if the caller wants those and they differ. */
const indexes = offsets === "utf16" && !isAscii ? utf16Indexes() : null;

/** @type {() => Uint32Array} An offset inside a character moves to its end. */
function utf16Indexes() {
  const table = new Uint32Array(bytes.length + 1);
  for (let i = 0; i < bytes.length; i++) {
    table[i + 1] = table[i] + (bytes[i] >= 0xf0 ? 2 : (bytes[i] & 0xc0) === 0x80 ? 0 : 1);
  }
  return table;
}

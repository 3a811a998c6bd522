/** Offsets must fit the small integers of JavaScript engines. */
const MAX_INPUT = 2 ** 30 - 1;
const NO_BYTES = new Uint8Array(0);
const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @type {Uint8Array} What the rules match. */
let input = NO_BYTES;
/** @type {Int32Array | null} See indexUnits. It is null if offsets are reported as they are. */
let unitIndex = null;
/** @type {unknown} */
let inputName;

/** @type {(source: string | Uint8Array, options: Options) => void} */
function openInput(source, { offsets = "bytes", grammarSource }) {
  const isText = typeof source === "string";
  if (!isText && !isBytes(source)) throw new TypeError("parse takes a string or a Uint8Array");
  if (offsets !== "bytes" && offsets !== "utf16") throw new TypeError('offsets is "bytes" or "utf16"');
  if (offsets === "utf16" && !isText) throw new TypeError('offsets: "utf16" needs a string as input');
  input = isText ? encoder.encode(source) : source;
  inputName = grammarSource;
  if (input.length > MAX_INPUT) throw limitError(0, "the input is 1 GiB or larger");
  if (offsets === "utf16" && input.length !== source.length) unitIndex = indexUnits();
}

/** @type {() => void} */
function closeInput() {
  input = NO_BYTES;
  unitIndex = inputName = null;
}

/** @type {(value: any) => boolean} Unlike instanceof, this knows the arrays of other realms. */
function isBytes(value) {
  return value?.[Symbol.toStringTag] === "Uint8Array";
}

const BLOCK_BITS = 5;
const BLOCK_SIZE = 1 << BLOCK_BITS;

/** @type {(from: number, to: number) => number} Counts the UTF-16 units of the characters that start in a span. */
function countUnits(from, to) {
  let units = 0;
  for (let i = from; i < to; i++) if ((input[i] & 0xc0) !== 0x80) units += input[i] >= 0xf0 ? 2 : 1;
  return units;
}

/** @type {() => Int32Array} For each block of the input, returns the UTF-16 units before it, complemented unless it is all ASCII. */
function indexUnits() {
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  const whole = input.length >> BLOCK_BITS;
  const index = new Int32Array(whole + 1);
  let units = 0;
  for (let block = 0; block < whole; block++) {
    const from = block << BLOCK_BITS;
    let bits = 0;
    for (let i = 0; i < BLOCK_SIZE; i += 4) bits |= view.getInt32(from + i, true);
    const isAscii = (bits & 0x80808080) === 0;
    index[block] = isAscii ? units : ~units;
    units += isAscii ? BLOCK_SIZE : countUnits(from, from + BLOCK_SIZE);
  }
  index[whole] = ~units;
  return index;
}

/** @type {(index: Int32Array, pos: number) => number} Turns an offset in UTF-8 into one in UTF-16. One inside a character moves to its end. */
function inUnits(index, pos) {
  const before = index[pos >> BLOCK_BITS];
  return before >= 0 ? before + (pos & (BLOCK_SIZE - 1)) : ~before + countUnits(pos & -BLOCK_SIZE, pos);
}

/** @type {(pos: number) => number} Returns an offset in the units that the caller chose. */
function offsetFor(pos) {
  return unitIndex === null ? pos : inUnits(unitIndex, pos);
}

/** @type {(bytes: Uint8Array, pos: number) => number} Returns the well-formed character outside ASCII at an offset, or FAIL. */
function wideCharAt(bytes, pos) {
  if (pos >= bytes.length || bytes[pos] < 0xc2 || bytes[pos] > 0xf4) return FAIL;
  const size = bytes[pos] < 0xe0 ? 2 : bytes[pos] < 0xf0 ? 3 : 4;
  if (pos + size > bytes.length) return FAIL;
  let char = bytes[pos] & (0x7f >> size);
  for (let i = pos + 1; i < pos + size; i++) {
    if ((bytes[i] & 0xc0) !== 0x80) return FAIL;
    char = (char << 6) | (bytes[i] & 0x3f);
  }
  return sizeOf(char) !== size || char > 0x10ffff || (char >= 0xd800 && char <= 0xdfff) ? FAIL : char;
}

/** @type {(char: number) => number} Returns the length of a character in UTF-8, and 1 for FAIL. */
function sizeOf(char) {
  return char < 0x80 ? 1 : char < 0x800 ? 2 : char < 0x10000 ? 3 : 4;
}

// {{if needs "skipChar"}}
/** @type {(pos: number, ranges: ArrayLike<number>) => number} Skips a character outside ASCII, given the first and last of each range, or fails. */
function skipChar(pos, ranges) {
  const char = wideCharAt(input, pos);
  for (let low = 0, high = ranges.length >> 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (char < ranges[2 * middle]) high = middle;
    else if (char > ranges[2 * middle + 1]) low = middle + 1;
    else return pos + sizeOf(char);
  }
  return FAIL;
}
// {{end}}

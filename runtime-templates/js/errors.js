/** @typedef {{ offset: number, line: number, column: number }} Position */
/** @typedef {{ source: unknown, start: Position, end: Position }} Location */

/** The error for rejected input. */
class SyntaxError extends globalThis.SyntaxError {
  /** The column in UTF-16 units, where a caret belongs. */
  #caret;

  /**
   * @param {string} message
   * @param {string[]} items
   * @param {string | null} found
   * @param {number} pos
   */
  constructor(message, items, found, pos) {
    super(message);
    this.expected = items.map((description) => ({ type: "other", description }));
    this.found = found;
    this.location = locate(pos);
    this.#caret = decoder.decode(input.subarray(lineStart(pos), pos)).length + 1;
  }

  /** @param {{ source: unknown, text: string }[]} sources */
  format(sources) {
    const { source, start } = this.location;
    const place = `${source}:${start.line}:${this.#caret}`;
    const text = sources.find((candidate) => candidate.source === source)?.text;
    if (text === undefined) return `Error: ${this.message}\n at ${place}`;
    const margin = " ".repeat(String(start.line).length);
    const excerpt = `${margin} |\n${start.line} | ${text.split(/\r?\n/)[start.line - 1]}\n${margin} | ${"^".padStart(this.#caret)}`;
    return `Error: ${this.message}\n --> ${place}\n${excerpt}`;
  }
}

/** @type {(pos: number, message: string) => RangeError} Makes the error for a parse that ends without a verdict. */
function limitError(pos, message) {
  return Object.assign(new RangeError(message), { location: locate(pos) });
}

/** @type {(pos: number) => Location} */
function locate(pos) {
  return { source: inputName, start: positionOf(pos), end: positionOf(Math.min(pos + 1, input.length)) };
}

/** @type {(pos: number) => number} */
function lineStart(pos) {
  return input.subarray(0, pos).lastIndexOf(0x0a) + 1;
}

/** @type {(pos: number) => Position} */
function positionOf(pos) {
  const before = input.subarray(0, pos);
  let line = 1;
  for (let i = 0; i < pos; i++) if (before[i] === 0x0a) line++;
  if (unitIndex !== null) return { offset: offsetFor(pos), line, column: offsetFor(pos) - offsetFor(lineStart(pos)) + 1 };
  let column = 1;
  for (let i = lineStart(pos); i < pos; i += sizeOf(wideCharAt(before, i))) column++;
  return { offset: pos, line, column };
}

/** The farthest offset at which something failed. */
let farthest = 0;
/** @type {Set<string>} What was expected there, in the order in which it was first tried. */
const tried = new Set();

/** @type {(pos: number, item: string) => void} Notes a failure that is not short of the farthest. Its item may be "". */
function noteExpected(pos, item) {
  if (pos > farthest) {
    farthest = pos;
    tried.clear();
  }
  if (item !== "") tried.add(item);
}

/** @type {(layout: string[]) => SyntaxError} Words what has been noted. */
function rejection(layout) {
  const found = foundAt(farthest);
  // What was tried last is most often what is required. Layout is the least help.
  const items = [...tried].reverse().filter((item) => item !== "any byte" || found.length === 0);
  const minor = items.filter((item) => item === "any byte" || layout.includes(item));
  const major = items.filter((item) => !minor.includes(item));
  const message = messageOf(found, major.length > 0 ? major : minor);
  return new SyntaxError(message, major.concat(minor), found.length > 0 ? decoder.decode(found) : null, farthest);
}

/** @type {(pos: number) => Uint8Array} Returns the word, the line end or the one character there. */
function foundAt(pos) {
  if (input[pos] === 0x0d && input[pos + 1] === 0x0a) return input.subarray(pos, pos + 2);
  let end = pos;
  for (let count = 0; count < 24 && end < input.length; count++) {
    const char = input[end] < 0x80 ? input[end] : wideCharAt(input, end);
    if (char === FAIL || !/[\w\xc0-\u1fff\u3040-\ud7ff]/u.test(String.fromCodePoint(char))) break;
    end += sizeOf(char);
  }
  return input.subarray(pos, Math.max(end, pos + sizeOf(wideCharAt(input, pos))));
}

/** @type {(found: Uint8Array, items: string[]) => string} */
function messageOf(found, items) {
  const start = `unexpected ${found.length === 0 ? "end of input" : found.at(-1) === 0x0a ? "end of line" : quote(found)}`;
  let message = start;
  for (let n = Math.min(items.length, 4); n > 0; n--) {
    const shown = items.slice(0, n).concat(n < items.length ? ["something else"] : []);
    message = `${start}; expected ${shown.slice(0, -1).join(", ")}${shown.length > 1 ? " or " : ""}${shown.at(-1)}`;
    if (encoder.encode(message).length <= 80) break;
  }
  return message;
}

/** @type {(bytes: Uint8Array) => string} Puts text in quotes, and spells out what would not show. */
function quote(bytes) {
  /** @type {(code: number, digits: number) => string} */
  const hex = (code, digits) => code.toString(16).toUpperCase().padStart(digits, "0");
  let quoted = "";
  for (let i = 0; i < bytes.length; ) {
    const wide = wideCharAt(bytes, i);
    const char = String.fromCodePoint(wide === FAIL ? bytes[i] : wide);
    const short = "\t\n\r'\\".indexOf(char);
    if (short >= 0) quoted += `\\${"tnr'\\"[short]}`;
    else if (wide === FAIL) quoted += char < " " || char > "~" ? `\\x${hex(bytes[i], 2)}` : char;
    else quoted += /[\x80-\xa0\u2000-\u200f\u2028-\u202f\u205f-\u206f\ufeff]/.test(char) ? `\\u${hex(wide, 4)}` : char;
    i += sizeOf(wide);
  }
  return `'${quoted}'`;
}

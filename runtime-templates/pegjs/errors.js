/** @typedef {{ type: string, description?: string, text?: string, ignoreCase?: boolean, parts?: any[], inverted?: boolean }} Expectation */

/** Matches each character of two bytes or more. */
const MULTIBYTE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}/g;

/** @type {(raw: string) => string[]} Splits bytes into characters, and bytes that are in none. */
const charsOf = (raw) => raw.match(new RegExp(`${MULTIBYTE.source}|[^]`, "g")) ?? [];

/** @type {(raw: string) => string} */
function decode(raw) {
  return utf8.decode(Uint8Array.from(raw, (byte) => byte.charCodeAt(0)));
}

/** @type {(raw: string, signs: string) => string} Spells out what would not show, and escapes the signs. */
function spell(raw, signs) {
  const hex = (char, digits) => char.charCodeAt(0).toString(16).toUpperCase().padStart(digits, "0");
  const spellChar = (char) => {
    if (char.length > 1) return decode(char).replace(/[\x80-\xa0\u2000-\u200f\u2028-\u202f\u205f-\u206f\ufeff]/, (c) => `\\u${hex(c, 4)}`);
    if ("\t\n\r".includes(char)) return `\\${"tnr"["\t\n\r".indexOf(char)]}`;
    return char < " " || char > "~" ? `\\x${hex(char, 2)}` : signs.includes(char) ? `\\${char}` : char;
  };
  return charsOf(raw).map(spellChar).join("");
}

/** @type {(expectation: Expectation) => string} Returns the item that an error lists, as Nez spells it, or "". */
function describe({ type, description, text, ignoreCase, parts, inverted }) {
  const flag = ignoreCase ? "i" : "";
  if (type === "literal") return `'${spell(text, "'\\")}'${flag}`;
  if (type !== "class") return description ?? (type === "end" ? "end of input" : "any byte");
  const member = (char) => (char === "\v" ? "\\v" : char === "\f" ? "\\f" : spell(char, "]-\\"));
  const members = parts.map((part) => [part].flat().map(member).join("-"));
  if (!inverted) return members.length > 0 ? `[${members.join("")}]${flag}` : "";
  // [^a\x80-\xff] is the ASCII half of ^[a], and [^a] is ![a] followed by any byte.
  return members.pop() === "\\x80-\\xFF" ? `^[${members.join("")}]${flag}` : "any byte";
}

/** @type {(expectation: Expectation) => boolean} Tells what is the least help in an error. */
function isMinor({ description, text, parts, inverted }) {
  if (description === "any byte" || parser.layout?.includes(description)) return true;
  const ranges = inverted ? [] : [...(text ?? parts ?? [])].map((part) => [part[0], part.at(-1)]);
  const isBlank = ([first, last]) => (first >= "\t" && last <= "\r") || (first === " " && last === " ");
  return ranges.every(isBlank) && ranges.some(([first]) => first === " " || first === "\t");
}

/** @type {(offset: number) => string} Returns the word, the line end or the one character there. */
function foundAt(offset) {
  const chars = charsOf(input.slice(offset, offset + 96));
  const inWord = (char) => /[\w\xc0-\u1fff\u3040-\ud7ff]/.test(decode(char)[0]);
  let length = input.startsWith("\r\n", offset) ? 2 : 0;
  while (length < Math.min(chars.length, 24) && inWord(chars[0]) && inWord(chars[length])) length++;
  return chars.slice(0, length || 1).join("");
}

/** @type {(found: string, items: string[]) => string} */
function messageOf(found, items) {
  const start = `unexpected ${!found ? "end of input" : found.endsWith("\n") ? "end of line" : `'${spell(found, "'\\")}'`}`;
  let message = start;
  for (let n = Math.min(items.length, 4); n > 0; n--) {
    const shown = items.slice(0, n).concat(n < items.length ? ["something else"] : []);
    message = `${start}; expected ${shown.slice(0, -1).join(", ")}${shown.length > 1 ? " or " : ""}${shown.at(-1)}`;
    if (new TextEncoder().encode(message).length <= 80) break;
  }
  return message;
}

/** @typedef {{ offset: number, line: number, column: number }} Position */

/** @type {(at: Position) => Position} Turns a position in bytes into one for the caller. */
function positionOf({ offset, line, column }) {
  const lineStart = offset - column + 1;
  if (indexes) return { offset: indexes[offset], line, column: indexes[offset] - indexes[lineStart] + 1 };
  for (const [char] of input.slice(lineStart, offset).matchAll(MULTIBYTE)) column -= char.length - 1;
  return { offset, line, column };
}

/** @type {(error: any, location: any) => void} Peggy's format wants columns in UTF-16 units. The location is in bytes. */
function alignCaret(error, location) {
  const inUnits = (at) => ({ ...at, column: utf8.decode(bytes.subarray(at.offset - at.column + 1, at.offset)).length + 1 });
  const { format } = error;
  const aligned = (sources) =>
    format.call({ message: error.message, location: { ...location, start: inUnits(location.start), end: inUnits(location.end) } }, sources);
  if (format) Object.defineProperty(error, "format", { value: aligned, writable: true, configurable: true });
}

/** @type {(tried: Expectation[], byte: unknown, location: any) => Error} Makes the error for rejected input, in a second pass. */
function reject(tried, _byte, location) {
  if (!options.secondPass) parser.peg$parse(source, { ...options, secondPass: true });
  const found = foundAt(location.start.offset);
  const byItem = new Map();
  for (const expectation of new Set(tried)) {
    const description = describe(expectation);
    if (!description || byItem.has(description) || (description === "any byte" && found)) continue;
    byItem.set(description, { ...expectation, description, ...(expectation.text && { text: decode(expectation.text) }) });
  }
  // What was tried last is most often what is required.
  const all = [...byItem.values()].reverse();
  const [major, minor] = [all.filter((item) => !isMinor(item)), all.filter(isMinor)];
  const message = messageOf(found, (major.length > 0 ? major : minor).map((item) => item.description));
  const error = parser.peg$buildSimpleError(message, { ...location, start: positionOf(location.start), end: positionOf(location.end) });
  alignCaret(error, location);
  return Object.assign(error, { expected: major.concat(minor), found: found ? decode(found) : null });
}

// {{if needs "named"}}{{use "silent"}}
/** @type {{ id: number, at: number, expectation?: Expectation }} The outermost name that starts at the latest named offset. */
let naming = { id: 0, at: -1 };
let nameCount = 0;

/** @type {(expectation: Expectation) => void} Notes a failure, under the name that starts here if there is one. */
function fail(expectation) {
  const { description, parts, inverted } = expectation;
  const hasItem = description !== "" && (inverted || parts?.length !== 0);
  parser.peg$fail(naming.at === currPos() && hasItem ? naming.expectation : expectation);
}

/** @type {<T>(description: string, rule: () => T) => () => T} Renames what a rule expects at its own start. */
function named(description, rule) {
  if (!options.secondPass) return rule;
  const [id, expectation] = [++nameCount, { type: "other", description }];
  return () => {
    const outer = naming;
    if (naming.at !== currPos()) naming = { id, at: currPos(), expectation };
    const value = rule();
    naming = outer;
    if (value === parser.peg$FAILED && !silent()) fail(expectation);
    return value;
  };
}
// {{else}}
const fail = parser.peg$fail;
// {{end}}

// {{if needs "memoPlace"}}{{use "silent"}}
/** @type {() => number} Returns the offset, joined with all else that decides what a rule notes there. */
function memoPlace() {
  if (silent()) return currPos();
  // {{if needs "named"}}
  if (naming.at === currPos()) return currPos() + (1 + naming.id) * (input.length + 1);
  // {{end}}
  return currPos() + input.length + 1;
}
// {{end}}

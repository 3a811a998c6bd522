// Noting what was expected doubles the time of a parse, so it is left to a second
// pass over rejected input.
if (!options.secondPass) peg$silentFails++;
peg$buildStructuredError = (tried, _found, location) => {
  if (!options.secondPass) peg$parse(bytes, { ...options, secondPass: true });
  return rejection(tried, location);
};

/** @typedef {{ type: string, description?: string, text?: string, ignoreCase?: boolean, parts?: any[], inverted?: boolean }} Expectation */

/** @type {(raw: string, each: (char: string) => string) => string} Visits each character, and each byte that is in none. */
function replaceChars(raw, each) {
  return raw.replace(
    /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|[^]/g,
    each,
  );
}

/** @type {(raw: string) => string} */
function decode(raw) {
  return utf8.decode(Uint8Array.from(raw, (byte) => byte.charCodeAt(0)));
}

/** @type {(raw: string, signs: string) => string} Spells out what would not show, and escapes the signs. */
function spell(raw, signs) {
  const hex = (char, digits) => char.charCodeAt(0).toString(16).toUpperCase().padStart(digits, "0");
  return replaceChars(raw, (char) => {
    if (char.length > 1) return decode(char).replace(/[\x80-\xa0\u2000-\u200f\u2028-\u202f\u205f-\u206f\ufeff]/, (c) => `\\u${hex(c, 4)}`);
    if ("\t\n\r".includes(char)) return `\\${"tnr"["\t\n\r".indexOf(char)]}`;
    return char < " " || char > "~" ? `\\x${hex(char, 2)}` : signs.includes(char) ? `\\${char}` : char;
  });
}

/** @type {(expectation: Expectation) => string} Returns the item that an error lists, or "". */
function describe({ type, description, text, ignoreCase, parts, inverted }) {
  if (type === "literal") return `'${spell(text, "'\\")}'${ignoreCase ? "i" : ""}`;
  if (type !== "class") return description ?? (type === "end" ? "end of input" : "any byte");
  const has = (byte) => byte < 256 && inverted !== parts.some((part) => part[0].charCodeAt(0) <= byte && byte <= part.at(-1).charCodeAt(0));
  const member = (byte) => spell(String.fromCharCode(byte), "]-\\");
  let ranges = "";
  for (let first = 0, last = 0; first < 256; first = ++last) {
    if (!has(first)) continue;
    while (has(last + 1)) last++;
    ranges += member(first) + (last > first + 1 ? "-" : "") + (last > first ? member(last) : "");
  }
  return SPELLINGS[`[${ranges}]`] ?? (has(0) && has(255) ? "any byte" : ranges && `[${ranges}]`);
}

/** @type {(offset: number) => string} Returns the word, the line end or the one character there. */
function foundAt(offset) {
  const chars = [];
  replaceChars(input.slice(offset, offset + 96), (char) => String(chars.push(char)));
  const inWord = (char) => /[\w\xc0-\u1fff\u3040-\ud7ff]/.test(decode(char)[0]);
  let length = input.startsWith("\r\n", offset) ? 2 : 0;
  while (length < Math.min(chars.length, 24) && inWord(chars[0]) && inWord(chars[length])) length++;
  return chars.slice(0, length || 1).join("");
}

/** @type {(tried: Expectation[], location: any) => Error} Words the error, in characters and not bytes. */
function rejection(tried, location) {
  const found = foundAt(location.start.offset);
  const byItem = new Map();
  for (const expectation of new Set(tried)) {
    const description = describe(expectation);
    if (!description || byItem.has(description) || (description === "any byte" && found)) continue;
    byItem.set(description, { ...expectation, description, ...(expectation.text && { text: decode(expectation.text) }) });
  }
  // What was tried last is most often what is required. Layout is the least help.
  const items = [...byItem.keys()].reverse();
  const minor = items.filter((item) => item === "any byte" || LAYOUT.includes(item));
  const major = items.filter((item) => !minor.includes(item));
  const listed = major.length > 0 ? major : minor;
  const start = `unexpected ${!found ? "end of input" : found.endsWith("\n") ? "end of line" : `'${spell(found, "'\\")}'`}`;
  let message = start;
  for (let n = Math.min(listed.length, 4); n > 0; n--) {
    const shown = listed.slice(0, n).concat(n < listed.length ? ["something else"] : []);
    message = `${start}; expected ${shown.slice(0, -1).join(", ")}${shown.length > 1 ? " or " : ""}${shown.at(-1)}`;
    if (new TextEncoder().encode(message).length <= 80) break;
  }
  for (const at of [location.start, location.end]) {
    at.column = replaceChars(input.slice(at.offset - at.column + 1, at.offset), () => ".").length + 1;
  }
  const expected = major.concat(minor).map((item) => byItem.get(item));
  return Object.assign(peg$buildSimpleError(message, location), { expected, found: found ? decode(found) : null });
}

// {{if needs "named"}}
/** @type {{ id: number, at: number, expectation?: Expectation }} The outermost name that starts at the latest named offset. */
let naming = { id: 0, at: -1 };
let nameCount = 0;
if (options.secondPass) {
  const fail = peg$fail;
  const hasItem = ({ description, parts, inverted }) => description !== "" && (inverted || parts?.length !== 0);
  peg$fail = (expectation) => fail(naming.at === peg$currPos && hasItem(expectation) ? naming.expectation : expectation);
}

/** @type {<T>(description: string, rule: () => T) => () => T} Renames what a rule expects at its own start. */
function named(description, rule) {
  if (!options.secondPass) return rule;
  const [id, expectation] = [++nameCount, peg$otherExpectation(description)];
  return () => {
    const outer = naming;
    if (naming.at !== peg$currPos) naming = { id, at: peg$currPos, expectation };
    const value = rule();
    naming = outer;
    if (value === peg$FAILED && peg$silentFails === 0) peg$fail(expectation);
    return value;
  };
}
// {{end}}

// {{if needs "memoPlace"}}
/** @type {() => number} Returns the offset, joined with all else that decides what a rule notes there. */
function memoPlace() {
  if (peg$silentFails > 0) return peg$currPos;
  // {{if needs "named"}}
  if (naming.at === peg$currPos) return peg$currPos + (1 + naming.id) * (input.length + 1);
  // {{end}}
  return peg$currPos + input.length + 1;
}
// {{end}}

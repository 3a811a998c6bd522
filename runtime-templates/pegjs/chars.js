// {{if needs "enterChar"}}
/**
 * Tests for a well-formed character outside ASCII, and moves to its last byte.
 * The `.` that follows takes that byte, and so shows the generator that input is consumed.
 * @param {RegExp | number[]} [members] if not all; an array has the first and last code point of each range, ascending
 * @returns {boolean}
 */
function enterChar(members) {
  const start = currPos();
  if (start >= bytes.length || bytes[start] < 0xc2 || bytes[start] > 0xf4) return false;
  const more = bytes[start] < 0xe0 ? 1 : bytes[start] < 0xf0 ? 2 : 3;
  let code = bytes[start] & (0x3f >> more);
  for (let i = start + 1; i <= start + more; i++) {
    if ((bytes[i] & 0xc0) !== 0x80) return false;
    code = (code << 6) | (bytes[i] & 0x3f);
  }
  if (more > 1 && code < (more === 2 ? 0x800 : 0x10000)) return false; // it has a shorter encoding
  if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return false;
  if (members && !(Array.isArray(members) ? inRanges(members, code) : members.test(String.fromCodePoint(code)))) return false;
  moveTo(start + more);
  return true;
}

/** @type {(ranges: number[], code: number) => boolean} */
function inRanges(ranges, code) {
  for (let from = 0, to = ranges.length >> 1; from < to; ) {
    const middle = (from + to) >> 1;
    if (code < ranges[2 * middle]) to = middle;
    else if (code > ranges[2 * middle + 1]) from = middle + 1;
    else return true;
  }
  return false;
}
// {{end}}

// {{range .CharTables}}
// {{.}}

// {{end}}

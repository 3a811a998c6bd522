// {{if needs "enterChar"}}
/**
 * Tests for a well-formed character outside ASCII, and moves to its last byte.
 * The `.` that follows takes that byte, and so shows the generator that input is consumed.
 * @param {number[]} ranges the first and last code point of each, ascending, without surrogates
 * @returns {boolean}
 */
function enterChar(ranges) {
  const start = peg$currPos;
  if (start >= bytes.length || bytes[start] < 0xc2 || bytes[start] > 0xf4) return false;
  const more = bytes[start] < 0xe0 ? 1 : bytes[start] < 0xf0 ? 2 : 3;
  let code = bytes[start] & (0x3f >> more);
  for (let i = start + 1; i <= start + more; i++) {
    if ((bytes[i] & 0xc0) !== 0x80) return false;
    code = (code << 6) | (bytes[i] & 0x3f);
  }
  if (more > 1 && code < (more === 2 ? 0x800 : 0x10000)) return false; // it has a shorter encoding
  for (let from = 0, to = ranges.length >> 1; from < to; ) {
    const middle = (from + to) >> 1;
    if (code < ranges[2 * middle]) {
      to = middle;
    } else if (code > ranges[2 * middle + 1]) {
      from = middle + 1;
    } else {
      peg$currPos += more;
      return true;
    }
  }
  return false;
}
// {{end}}

// {{if needs "lookingAt"}}
/** @type {(bytes: Uint8Array, pos: number, text: string) => boolean} The text has a character for each byte, and there is room for it. */
function lookingAt(bytes, pos, text) {
  for (let i = 0; i < text.length; i++) if (bytes[pos + i] !== text.charCodeAt(i)) return false;
  return true;
}
// {{end}}

// {{if needs "caseless"}}
/** @type {(pos: number, text: string) => boolean} Tells whether text, which is ASCII in lower case, stands there in any case. */
function caseless(pos, text) {
  if (input.length - pos < text.length) return false;
  for (let i = 0; i < text.length; i++) {
    const byte = input[pos + i];
    if ((byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte) !== text.charCodeAt(i)) return false;
  }
  return true;
}
// {{end}}

// {{if needs "skipTo"}}
/** @type {(pos: number, stop: number) => number} Returns the offset of the next stop, or the end of the input. */
function skipTo(pos, stop) {
  const bytes = input;
  while (pos < bytes.length && bytes[pos] !== stop) pos++;
  return pos;
}
// {{end}}

// {{if needs "skipToEither"}}
/** @type {(pos: number, a: number, b: number) => number} Returns the offset of the next a or b, or the end of the input. */
function skipToEither(pos, a, b) {
  const bytes = input;
  while (pos < bytes.length && bytes[pos] !== a && bytes[pos] !== b) pos++;
  return pos;
}
// {{end}}

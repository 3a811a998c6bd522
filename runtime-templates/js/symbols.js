// The symbols of all tables lie on one stack, and refer to each other by height.
const BARRIER = 0; // hides the earlier symbols of its table
const PLAIN_SYMBOL = 1; // a span of the input
const INDEXED_SYMBOL = 2; // the same, in a table that is searched
// {{if needs "COUNT_SYMBOL"}}
const COUNT_SYMBOL = 3; // a number, kept in both start and end
// {{end}}

/**
 * @typedef {object} Entry
 * @property {number} table
 * @property {number} kind
 * @property {number} start
 * @property {number} end
 * @property {number} previous the entry before it in its table
 * @property {number} floor the latest barrier of its table
 * @property {string} key its place in the index, if it has one
 * @property {number} shadowed what the index held there before
 * @property {number} state the number of the stack up to here; 0 until it is asked for
 */

/** @type {Entry[]} At the bottom is a barrier for all tables. */
const symbols = [{ table: 0, kind: BARRIER, start: 0, end: 0, previous: 0, floor: 0, key: "", shadowed: 0, state: 1 }];
/** How many are in use. */
let height = 1;
/** @type {number[]} By table: its last entry. */
const latest = [];
/** @type {Map<string, number>} By table and text: the last such entry, or 0. */
const symbolIndex = new Map();

/** @type {(count: number) => void} */
function useTables(count) {
  while (latest.length < count) latest.push(0);
}

/** @type {() => void} */
function resetSymbols() {
  symbols.length = height = 1;
  latest.fill(0);
  if (symbolIndex.size > 0) symbolIndex.clear();
  // {{if .SymbolMemo}}
  states.length = 0;
  if (stateNumbers.size > 0) stateNumbers.clear();
  // {{end}}
}

// {{if needs "declare" "isKnown"}}
/** @type {(table: number, start: number, end: number) => string} */
function keyOf(table, start, end) {
  let key = `${table} `;
  for (let i = start; i < end; i++) key += String.fromCharCode(input[i]);
  return key;
}
// {{end}}

// {{if needs "declare"}}
const MAX_SYMBOLS = 16_000_000;

/** @type {(table: number, kind: number, start: number, end: number) => void} */
function declare(table, kind, start, end) {
  if (height > MAX_SYMBOLS) throw limitError(0, "there are too many symbols");
  const previous = latest[table];
  const floor = kind === BARRIER ? height : symbols[previous].floor;
  const entry = { table, kind, start, end, previous, floor, key: "", shadowed: 0, state: 0 };
  if (kind === INDEXED_SYMBOL) {
    entry.key = keyOf(table, start, end);
    entry.shadowed = symbolIndex.get(entry.key) ?? 0;
    symbolIndex.set(entry.key, height);
  }
  latest[table] = height;
  symbols[height++] = entry;
}
// {{end}}

/** @type {(mark: number) => void} Drops the symbols from a height on. */
function unwind(mark) {
  while (height > mark) {
    const { table, kind, previous, key, shadowed } = symbols[--height];
    latest[table] = previous;
    // A Map slows down if one key is deleted and added again many times.
    if (kind === INDEXED_SYMBOL) symbolIndex.set(key, shadowed);
  }
}

/** @type {(table: number) => boolean} */
function exists(table) {
  const { kind } = symbols[latest[table]];
  return kind === PLAIN_SYMBOL || kind === INDEXED_SYMBOL;
}

/** @type {(table: number) => string} Spells the latest symbol for an error, or returns "". */
function symbolItem(table) {
  if (!exists(table)) return "";
  const { start, end } = symbols[latest[table]];
  return end - start > 32 ? `${quote(input.subarray(start, start + 32))}...` : quote(input.subarray(start, end));
}

// {{if needs "isLatest"}}{{use "skipLatest"}}
/** @type {(table: number, start: number, end: number) => boolean} */
function isLatest(table, start, end) {
  const symbol = symbols[latest[table]];
  return exists(table) && symbol.end - symbol.start === end - start && skipLatest(table, start) !== FAIL;
}
// {{end}}

// {{if needs "skipLatest"}}
/** @type {(table: number, pos: number) => number} Matches the latest symbol. The span of a barrier is empty. */
function skipLatest(table, pos) {
  const { start, end } = symbols[latest[table]];
  if (end - start > input.length - pos) return FAIL;
  for (let i = start; i < end; i++) if (input[i] !== input[pos++]) return FAIL;
  return pos;
}
// {{end}}

// {{if needs "isKnown"}}
/** @type {(table: number, start: number, end: number) => boolean} */
function isKnown(table, start, end) {
  return (symbolIndex.get(keyOf(table, start, end)) ?? 0) > symbols[latest[table]].floor;
}
// {{end}}

// {{if needs "existsText"}}
/** @type {(table: number, text: string) => boolean} The text has a character for each byte. */
function existsText(table, text) {
  return (symbolIndex.get(`${table} ${text}`) ?? 0) > symbols[latest[table]].floor;
}
// {{end}}

// {{if needs "latestCount"}}
/** @type {(table: number) => number} */
function latestCount(table) {
  return symbols[latest[table]].start;
}
// {{end}}

// {{if needs "decimalCount"}}
/** @type {(start: number, end: number) => number} Reads a span as a count, or fails. */
function decimalCount(start, end) {
  let count = 0;
  for (let i = start; i < end; i++) {
    const digit = input[i] - 0x30;
    count = 10 * count + digit;
    if (digit < 0 || digit > 9 || count >= 2 ** 31) return FAIL;
  }
  return start < end ? count : FAIL;
}
// {{end}}

// {{if needs "maskedCount"}}
/** @type {(start: number, end: number, mask: bigint) => number} Reads some bits of a big-endian number as a count, or fails. */
function maskedCount(start, end, mask) {
  let bits = 0n;
  for (let i = Math.max(start, end - 8); i < end; i++) bits = (bits << 8n) | BigInt(input[i]);
  const count = (bits & mask) / (mask & -mask); // the divisor is the mask's lowest bit
  return count < 2n ** 31n ? Number(count) : FAIL;
}
// {{end}}

// {{if .SymbolMemo}}{{use "declare" "COUNT_SYMBOL"}}
/** The number of the first state that has a symbol. */
const FIRST_STATE = 2;
/** @type {{ below: number, entry: Entry }[]} From that one on: how to get to a state from the one below it. */
const states = [];
/** @type {Map<string, number>} */
const stateNumbers = new Map();

/** @type {() => number} Returns a number that only stacks with the same content share. */
function symbolState() {
  let at = height - 1;
  while (symbols[at].state === 0) at--;
  for (; at + 1 < height; at++) {
    const below = symbols[at].state;
    const entry = symbols[at + 1];
    const { table, kind, start, end } = entry;
    const key = `${below} ${kind} ${kind === COUNT_SYMBOL ? start : 0} ${entry.key || keyOf(table, start, end)}`;
    entry.state = stateNumbers.get(key) ?? FIRST_STATE + states.length;
    if (entry.state === FIRST_STATE + states.length) {
      states.push({ below, entry });
      stateNumbers.set(key, entry.state);
    }
  }
  return symbols[at].state;
}

/** @type {(now: number, later: number) => void} Declares the symbols that lead from the present state to a later one. */
function replay(now, later) {
  const path = [];
  for (let state = later; state !== now; state = states[state - FIRST_STATE].below) path.push(state);
  for (const state of path.reverse()) {
    const { table, kind, start, end } = states[state - FIRST_STATE].entry;
    declare(table, kind, start, end);
    symbols[height - 1].state = state;
  }
}
// {{end}}

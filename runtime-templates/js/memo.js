// The memo keeps the results of calls. A direct-mapped cache has the recent ones.
// Costly ones, which took many calls to compute, are also kept until the parse
// ends, so recomputing an evicted result takes a bounded number of calls.
const RECENT_SLOTS = 512;
const COSTLY_WORK = 128;

/** What recall returns for a call that it has not seen. */
const UNKNOWN = -2;

// The fields of a slot. The first three are its key.
const SLOT_RULE = 0; // never 0
const SLOT_POS = 1;
const SLOT_STATE = 2; // of the symbols, or 0 if they do not matter
const SLOT_END = 3;
// {{if .SymbolMemo}}
const SLOT_AFTER = 4; // the state that the match left
// {{end}}
// {{if .Tree}}
const SLOT_HEAD = 5; // of its one edit, or FAIL
const SLOT_VALUE = 6;
// {{end}}
const SLOT_SIZE = 8;

const recent = new Int32Array(RECENT_SLOTS * SLOT_SIZE);
/** @type {Map<string, Int32Array>} */
const costly = new Map();
/** No costly call starts at this offset or later. */
let costlyEnd = 0;
/** Counts cache misses, but for those inside costly calls. It may wrap around. */
let work = 0;

/** @type {() => void} */
function resetMemo() {
  recent.fill(0);
  if (costly.size > 0) costly.clear();
  costlyEnd = work = 0;
}

/** @type {(rule: number, pos: number) => number} */
function slotOf(rule, pos) {
  return ((Math.imul(pos, 23) + rule) & (RECENT_SLOTS - 1)) * SLOT_SIZE;
}

/** @type {(rule: number, pos: number, state: number) => number} Repeats a known call, with its edits and symbols, and returns its result. */
function recall(rule, pos, state) {
  const slot = slotOf(rule, pos);
  const isRecent = recent[slot + SLOT_POS] === pos && recent[slot + SLOT_RULE] === rule && recent[slot + SLOT_STATE] === state;
  if (!isRecent && (pos >= costlyEnd || !fetchCostly(slot, rule, pos, state))) {
    work = (work + 1) | 0;
    return UNKNOWN;
  }
  // {{if .SymbolMemo}}
  if (recent[slot + SLOT_AFTER] !== state) replay(state, recent[slot + SLOT_AFTER]);
  // {{end}}
  // {{if .Tree}}
  if (recent[slot + SLOT_HEAD] !== FAIL) push(recent[slot + SLOT_HEAD], recent[slot + SLOT_VALUE]);
  // {{end}}
  return recent[slot + SLOT_END];
}

/** @type {(slot: number, rule: number, pos: number, state: number) => boolean} */
function fetchCostly(slot, rule, pos, state) {
  const kept = costly.get(`${rule} ${pos} ${state}`);
  if (kept !== undefined) recent.set(kept, slot);
  return kept !== undefined;
}

/**
 * Notes and returns the result of a call, which began at the given count of work and left that many edits.
 * @type {(rule: number, pos: number, state: number, workBefore: number, count: number, end: number) => number}
 */
function remember(rule, pos, state, workBefore, count, end) {
  const slot = slotOf(rule, pos);
  recent[slot + SLOT_RULE] = rule;
  recent[slot + SLOT_POS] = pos;
  recent[slot + SLOT_STATE] = state;
  recent[slot + SLOT_END] = end;
  // {{if .SymbolMemo}}
  recent[slot + SLOT_AFTER] = state === 0 || end === FAIL ? state : symbolState();
  // {{end}}
  // {{if .Tree}}
  if (count > 0 && end !== FAIL) {
    if (count > 1) condense(top - count);
    recent[slot + SLOT_HEAD] = edits[2 * top - 2];
    recent[slot + SLOT_VALUE] = edits[2 * top - 1];
  } else {
    recent[slot + SLOT_HEAD] = FAIL;
  }
  // {{end}}
  if ((work - workBefore) >>> 0 >= COSTLY_WORK) {
    costly.set(`${rule} ${pos} ${state}`, recent.slice(slot, slot + SLOT_SIZE));
    costlyEnd = Math.max(costlyEnd, pos + 1);
    work = workBefore;
  }
  return end;
}

// {{if needs "Table"}}
/**
 * @typedef {object} Entry One symbol on a table's stack.
 * @property {any} value its bytes as a string, a number in the table of counts, or null where the visible symbols end
 * @property {Entry | null} below
 * @property {number} depth
 * @property {number} floor the depth of the nearest null
 * @property {number} id the same for equal stacks, once a memo has asked; otherwise -1
 * @typedef {{ top: Entry, indexed: Entry[], depths: Map<string, number[]> }} Table
 * @typedef {{ table: Table, value: Entry["value"], previous: Trail } | null} Trail
 */
// {{end}}

// {{if needs "newTable"}}{{use "Table"}}
/** @type {() => Table} */
function newTable() {
  const top = { value: null, below: null, depth: 0, floor: 0, id: 0 };
  return { top, indexed: [top], depths: new Map() };
}
// {{end}}

// {{if needs "trail"}}{{use "Table"}}
/** @type {Trail} The undo log: what has been pushed on any table, latest first. */
let trail = null;
// {{end}}

// {{if needs "saved"}}{{use "Table"}}
/** @type {Trail[]} The trails that a _Save has yet to keep or go back to. */
const saved = [];
// {{end}}

// {{if needs "pushSymbol"}}{{use "Table" "trail"}}
/** @type {(table: Table, value: Entry["value"]) => true} */
function pushSymbol(table, value) {
  const below = table.top;
  const depth = below.depth + 1;
  table.top = { value, below, depth, floor: value === null ? depth : below.floor, id: -1 };
  trail = { table, value, previous: trail };
  return true;
}
// {{end}}

// {{if needs "saveSymbols"}}{{use "saved" "trail"}}
/** @type {() => true} */
function saveSymbols() {
  saved.push(trail);
  return true;
}
// {{end}}

// {{if needs "keepSymbols"}}{{use "saved"}}
/** @type {() => true} */
function keepSymbols() {
  saved.pop();
  return true;
}
// {{end}}

// {{if needs "restoreSymbols"}}{{use "saved" "trail"}}
/** @type {() => true} */
function restoreSymbols() {
  for (const target = saved.pop(); trail !== target; trail = trail.previous) trail.table.top = trail.table.top.below;
  return true;
}
// {{end}}

// {{if needs "failExpecting"}}{{use "silent"}}
/** @type {(description: string) => false} Reports what a predicate expected. */
function failExpecting(description) {
  if (!silent()) fail({ type: "other", description });
  return false;
}
// {{end}}

// {{if needs "failExpectingLatest"}}{{use "Table" "failExpecting"}}
/** @type {(table: Table) => false} */
function failExpectingLatest({ top: { value } }) {
  if (silent() || value === null) return failExpecting("");
  return failExpecting(`'${spell(value.slice(0, 32), "'\\")}'${value.length > 32 ? "..." : ""}`);
}
// {{end}}

// {{if needs "addSymbol"}}{{use "Table" "pushSymbol"}}
/** @type {(table: Table, from: number) => true} */
const addSymbol = (table, from) => pushSymbol(table, input.slice(from, currPos()));
// {{end}}

// {{if needs "hideSymbols"}}{{use "Table" "pushSymbol"}}
/** @type {(table: Table) => true} */
const hideSymbols = (table) => pushSymbol(table, null);
// {{end}}

// {{if needs "hasAny"}}{{use "Table" "failExpecting"}}
/** @type {(table: Table) => boolean} */
const hasAny = (table) => table.top.value !== null || failExpecting("");
// {{end}}

// {{if needs "isLatest"}}{{use "Table"}}
/** @type {(table: Table, from: number) => boolean} */
const isLatest = (table, from) => table.top.value === input.slice(from, currPos());
// {{end}}

// {{if needs "matchLatest"}}{{use "Table" "failExpectingLatest"}}
/** @type {(table: Table) => boolean} Consumes the latest symbol, if there is one. */
function matchLatest(table) {
  const text = table.top.value ?? "";
  if (!input.startsWith(text, currPos())) return failExpectingLatest(table);
  moveTo(currPos() + text.length);
  return true;
}
// {{end}}

// {{if needs "hasSymbol"}}{{use "Table" "failExpecting"}}
/** @type {(table: Table, text: string) => boolean} The index catches up with the stack on each search. */
function hasSymbol({ top, indexed, depths }, text) {
  const fresh = [];
  let common = top;
  for (; indexed[common.depth] !== common; common = common.below) fresh.push(common);
  while (indexed.length > common.depth + 1) depths.get(indexed.pop().value).pop();
  for (const entry of fresh.reverse()) {
    if (!depths.has(entry.value)) depths.set(entry.value, []);
    depths.get(entry.value).push(entry.depth);
    indexed.push(entry);
  }
  return (depths.get(text)?.at(-1) ?? 0) > top.floor || failExpecting("");
}
// {{end}}

// {{if needs "isKnown"}}{{use "Table" "hasSymbol"}}
/** @type {(table: Table, from: number) => boolean} */
const isKnown = (table, from) => hasSymbol(table, input.slice(from, currPos()));
// {{end}}

// {{if needs "pushCount"}}{{use "Table" "pushSymbol"}}
/** @type {(table: Table, count: number) => boolean} */
const pushCount = (table, count) => count < 2 ** 31 && pushSymbol(table, count);
// {{end}}

// {{if needs "scanDecimal"}}{{use "Table" "pushCount"}}
/** @type {(table: Table, from: number) => boolean} */
function scanDecimal(table, from) {
  const digits = input.slice(from, currPos());
  return /^[0-9]+$/.test(digits) && pushCount(table, Number(digits));
}
// {{end}}

// {{if needs "scanBits"}}{{use "Table" "pushCount"}}
/** @type {(table: Table, from: number, mask: bigint) => boolean} */
function scanBits(table, from, mask) {
  const last = bytes.subarray(Math.max(from, currPos() - 8), currPos());
  const bits = last.reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return pushCount(table, Number((bits & mask) / (mask & -mask)));
}
// {{end}}

// {{if needs "loops"}}
/** @type {{ left: number, from: number }[]} The counted loops that are under way. */
const loops = [];
// {{end}}

// {{if needs "beginLoop"}}{{use "Table" "loops"}}
/** @type {(table: Table) => true} */
function beginLoop(table) {
  loops.push({ left: table.top.value ?? 0, from: 0 });
  return true;
}
// {{end}}

// {{if needs "beginIteration"}}{{use "loops"}}
/** @type {() => boolean} */
function beginIteration() {
  const loop = loops.at(-1);
  loop.from = currPos();
  return loop.left > 0;
}
// {{end}}

// {{if needs "endIteration"}}{{use "loops"}}
/** @type {() => boolean} An iteration that consumes nothing is undone, and completes the loop. */
function endIteration() {
  const loop = loops.at(-1);
  const moved = currPos() > loop.from;
  loop.left = moved ? loop.left - 1 : 0;
  return moved;
}
// {{end}}

// {{if needs "endLoop"}}{{use "loops"}}
/** @type {() => boolean} */
const endLoop = () => loops.pop().left === 0;
// {{end}}

// While rules run, the tree is numbers in two arrays, so that an alternative which
// fails leaves no garbage. `cells` holds records, which never change and may be
// shared. `edits` is a stack of steps toward the next record.
//
// An edit is two numbers: a head, which is its kind and a label, and a value.
const NODE = 0; // the value is a record
const FOLD = 1; // the same, which has yet to get its first child under the label
const LINK = 2; // the same, as a child with the label
const TAG = 3;
const TEXT = 4;
const GROUP = 5; // a record whose children are edits, kept together for the memo
const KIND_BITS = 3;
const KIND_MASK = (1 << KIND_BITS) - 1;

// A record has these fields, and then a link for each child.
const NAMES = 0; // the tag, and above its 16 bits the replacement text, or 0
const START = 1;
const END = 2;
const COUNT = 3;
const CHILDREN = 4;

const MAX_CELLS = 2 ** 29;
/** The length up to which an array is kept for the next parse. */
const KEPT_CELLS = 2 ** 20;

/** @type {Int32Array} */
let edits = new Int32Array(256);
/** How many edits are in use. */
let top = 0;
/** @type {Int32Array} */
let cells = new Int32Array(1024);
/** How many cells are. */
let used = 0;
/** @type {WeakRef<Int32Array> | undefined} A larger array from an earlier parse, until it is collected. */
let spareCells;

/** @type {() => void} */
function resetEdits() {
  top = used = 0;
  if (edits.length > KEPT_CELLS) edits = new Int32Array(256);
  if (cells.length > KEPT_CELLS) {
    spareCells = new WeakRef(cells);
    cells = new Int32Array(1024);
  }
}

/** @type {(array: Int32Array, length: number) => Int32Array} Copies an array into one with at least that length. */
function enlarged(array, length) {
  if (length > MAX_CELLS) throw limitError(0, "the tree is too large");
  const larger = new Int32Array(Math.min(Math.max(4 * array.length, length), MAX_CELLS));
  larger.set(array);
  return larger;
}

/** @type {(length: number) => void} */
function growCells(length) {
  const spare = spareCells?.deref();
  if (spare === undefined || spare.length < length) {
    cells = enlarged(cells, length);
  } else {
    spare.set(cells);
    cells = spare;
  }
}

/** @type {(head: number, value: number) => void} */
function push(head, value) {
  const at = 2 * top++;
  if (at === edits.length) edits = enlarged(edits, at + 2);
  edits[at] = head;
  edits[at + 1] = value;
}

/** @type {(names: number, start: number, end: number, count: number) => number} Adds a record, whose children the caller fills in. */
function record(names, start, end, count) {
  const at = used;
  used = at + CHILDREN + 2 * count;
  if (used > cells.length) growCells(used);
  const fields = cells;
  fields[at + NAMES] = names;
  fields[at + START] = start;
  fields[at + END] = end;
  fields[at + COUNT] = count;
  return at;
}

// {{if needs "leaf"}}
/** @type {(start: number, end: number, tag: number) => void} Adds a node that no edit changes. */
function leaf(start, end, tag) {
  push(NODE, record(tag, start, end, 0));
}
// {{end}}

// {{if needs "retag"}}
/** @type {(tag: number) => void} */
function retag(tag) {
  push(TAG, tag);
}
// {{end}}

// {{if needs "replace"}}
/** @type {(text: number) => void} */
function replace(text) {
  push(TEXT, text);
}
// {{end}}

// {{if needs "attach"}}
/** @type {(label: number) => void} Turns the node on top into a link. */
function attach(label) {
  edits[2 * top - 2] = LINK | (label << KIND_BITS);
}
// {{end}}

// {{if needs "foldLater"}}
/** @type {(label: number) => void} Turns the node on top into a fold, for resolve to finish. */
function foldLater(label) {
  edits[2 * top - 2] = FOLD | (label << KIND_BITS);
}
// {{end}}

// {{if needs "fold"}}{{use "foldFrom"}}
/** @type {(mark: number, end: number, tag: number, label: number) => void} Is foldFrom, with a span that starts where the first child does. */
function fold(mark, end, tag, label) {
  foldFrom(mark, cells[edits[2 * mark - 1] + START], end, tag, label);
}
// {{end}}

// {{if needs "foldFrom"}}
/** @type {(mark: number, start: number, end: number, tag: number, label: number) => void} Builds a node whose first child is the one under the mark. */
function foldFrom(mark, start, end, tag, label) {
  edits[2 * mark - 2] = LINK | (label << KIND_BITS);
  build(mark - 1, start, end, tag);
}
// {{end}}

// {{if needs "grow"}}
/** @type {(mark: number, start: number) => void} Is resolve for a node and then folds, each of which spans from start. */
function grow(mark, start) {
  resolve(mark, start, start, true);
}
// {{end}}

// {{if needs "branch"}}
/** @type {(mark: number, start: number, end: number, tag: number) => void} Is build for edits that are all links. */
function branch(mark, start, end, tag) {
  push(NODE, gather(mark, start, end, tag));
}
// {{end}}

// {{if or .Memo (needs "branch")}}
/** @type {(mark: number, start: number, end: number, tag: number) => number} Moves the edits from mark on into a record. */
function gather(mark, start, end, tag) {
  const at = record(tag, start, end, top - mark);
  const fields = cells;
  const stack = edits;
  for (let from = 2 * mark, to = at + CHILDREN; from < 2 * top; from++, to++) fields[to] = stack[from];
  top = mark;
  return at;
}
// {{end}}

/** @type {(mark: number, start: number, end: number, tag: number) => void} Replaces the edits from mark on with the node that they describe. */
function build(mark, start, end, tag) {
  const node = record(tag, start, end, 0);
  applyEdits(node, mark, top);
  top = mark;
  push(NODE, node);
}

/** @type {(node: number, from: number, to: number) => void} Applies tags, texts and links to the latest record. */
function applyEdits(node, from, to) {
  if (used + 2 * (to - from) > cells.length) growCells(used + 2 * (to - from));
  const fields = cells;
  const stack = edits;
  let next = used;
  for (let i = 2 * from; i < 2 * to; i += 2) {
    const kind = stack[i] & KIND_MASK;
    if (kind === LINK) {
      fields[next++] = stack[i];
      fields[next++] = stack[i + 1];
    } else if (kind === TAG) {
      fields[node + NAMES] = (fields[node + NAMES] & ~0xffff) | stack[i + 1];
    } else if (kind === TEXT) {
      fields[node + NAMES] = (fields[node + NAMES] & 0xffff) | (stack[i + 1] << 16);
    } else if (kind === GROUP) {
      ungroup(from);
      applyEdits(node, from, top);
      return;
    }
  }
  used = next;
  fields[node + COUNT] = (next - node - CHILDREN) >> 1;
}

/**
 * Replaces the edits from mark on with the node that they come to.
 * @param {number} mark
 * @param {number} start
 * @param {number} end
 * @param {boolean} [grows] whether each fold spans from start, rather than from its first child
 */
function resolve(mark, start, end, grows = false) {
  if (top === mark + 1 && edits[2 * mark] === NODE) return;
  ungroup(mark);
  let node = FAIL;
  for (let i = mark; i < top; ) {
    const from = i++;
    const head = edits[2 * from];
    const value = edits[2 * from + 1];
    if (head === NODE) {
      node = value;
    } else if ((head & KIND_MASK) === FOLD) {
      const first = node;
      node = copyRecord(value, grows ? start : cells[(first === FAIL ? value : first) + START], first === FAIL ? 0 : 1);
      if (first === FAIL) continue;
      cells[node + CHILDREN] = (head & ~KIND_MASK) | LINK;
      cells[node + CHILDREN + 1] = first;
    } else if (node !== FAIL) {
      while (i < top && (edits[2 * i] & KIND_MASK) > FOLD) i++;
      node = copyRecord(node, cells[node + START], 0);
      applyEdits(node, from, i);
    }
  }
  if (node === FAIL) {
    build(mark, start, end, 0);
  } else {
    top = mark;
    push(NODE, node);
  }
}

/** @type {(old: number, start: number, blanks: number) => number} Copies a record, with room for more children before its own. */
function copyRecord(old, start, blanks) {
  const count = cells[old + COUNT];
  const copy = record(cells[old + NAMES], start, cells[old + END], blanks + count);
  for (let i = CHILDREN; i < CHILDREN + 2 * count; i++) cells[copy + 2 * blanks + i] = cells[old + i];
  return copy;
}

// {{if .Memo}}
/** @type {(mark: number) => void} Replaces the edits from mark on, two or more, with one that has the same effect. */
function condense(mark) {
  let folds = mark + 1;
  while (folds < top && (edits[2 * folds] & KIND_MASK) === FOLD) folds++;
  if (edits[2 * mark] === NODE && folds === top) resolve(mark, 0, 0);
  else push(GROUP, gather(mark, 0, 0, 0));
}
// {{end}}

/** @type {(mark: number) => void} Spells out the groups among the edits from mark on. */
function ungroup(mark) {
  while (mark < top && edits[2 * mark] !== GROUP) mark++;
  if (mark === top) return;
  const pending = []; // reversed, so that the next number is last
  for (let i = 2 * top - 1; i >= 2 * mark; i--) pending.push(edits[i]);
  for (top = mark; pending.length > 0; ) {
    const head = /** @type {number} */ (pending.pop());
    const value = /** @type {number} */ (pending.pop());
    if (head !== GROUP) push(head, value);
    else for (let i = 2 * cells[value + COUNT] - 1; i >= 0; i--) pending.push(cells[value + CHILDREN + i]);
  }
}

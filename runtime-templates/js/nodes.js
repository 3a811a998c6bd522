/** @typedef {{ label?: string, tag: string, start: number, end: number, children?: Node[], text?: string, bytes?: Uint8Array }} Node */
/** @typedef {{ tags: string[], labels: string[], texts: (string | Uint8Array)[] }} Names What the numbers in records stand for. */

const strictDecoder = new TextDecoder("utf-8", { ignoreBOM: true, fatal: true });

/** @type {(bytes: Uint8Array) => string | null} Returns null unless the bytes are UTF-8 that fits a string. */
function decodeExactly(bytes) {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return null;
  }
}

/** @type {(text: string & { isWellFormed?: () => boolean }) => boolean} Tells whether the input's string surely has no lone surrogate. */
function isWellFormed(text) {
  return text.length === input.length || (text.isWellFormed?.() ?? false);
}

const WORD_SLOTS = 256;
const LONGEST_WORD = 12;

/** How deep a TreeMaker recurses before it puts children off. */
const MAX_RECURSION = 200;

/** Turns records into the objects that the caller gets. */
class TreeMaker {
  /**
   * @param {Names} names
   * @param {string | Uint8Array} source
   */
  constructor({ tags, labels, texts }, source) {
    this.tags = tags;
    this.labels = labels;
    this.texts = texts;
    /** The input as a string, if it is well formed. Cutting that is much quicker than decoding each leaf. */
    this.text = typeof source === "string" && isWellFormed(source) ? source : decodeExactly(input);
    /** What turns offsets into indexes of that string, if they differ. */
    this.index = this.text === null || this.text.length === input.length ? null : (unitIndex ?? indexUnits());
    /** @type {string[]} By a hash: the latest short text. Leaves mostly repeat a few words, and can share their strings. */
    this.words = new Array(WORD_SLOTS).fill("");
    /** @type {Map<number, Node[]>} By record: children that are filled in later, and once only. */
    this.postponed = new Map();
    /** After so many children, all are postponed, lest records that a memo has handed out many times multiply. */
    this.allowance = used;
  }

  /** @type {(at: number, label: string, depth: number) => Node} */
  node(at, label, depth) {
    const tag = this.tags[cells[at + NAMES] & 0xffff];
    const start = offsetFor(cells[at + START]);
    const end = offsetFor(cells[at + END]);
    if (cells[at + COUNT] > 0) {
      const children = this.children(at, depth);
      return label === "" ? { tag, start, end, children } : { label, tag, start, end, children };
    }
    const text = this.cut(at);
    if (text !== null) return label === "" ? { tag, start, end, text } : { label, tag, start, end, text };
    return label === "" ? { tag, start, end, ...this.decode(at) } : { label, tag, start, end, ...this.decode(at) };
  }

  /** @type {(at: number, depth: number) => Node[]} */
  children(at, depth) {
    const count = cells[at + COUNT];
    if (depth > MAX_RECURSION || this.allowance < count) return this.postpone(at);
    this.allowance -= count;
    // V8 learns that a literal's arrays last, and then spares them the young generation.
    if (count === 1) return [this.child(at, 0, depth)];
    if (count === 2) return [this.child(at, 0, depth), this.child(at, 1, depth)];
    return this.fill(new Array(count), at, depth);
  }

  /** @type {(at: number) => Node[]} */
  postpone(at) {
    let children = this.postponed.get(at);
    if (children === undefined) {
      children = new Array(cells[at + COUNT]);
      this.postponed.set(at, children);
    }
    return children;
  }

  /** @type {(children: Node[], at: number, depth: number) => Node[]} */
  fill(children, at, depth) {
    for (let i = 0; i < children.length; i++) children[i] = this.child(at, i, depth);
    return children;
  }

  /** @type {(at: number, i: number, depth: number) => Node} */
  child(at, i, depth) {
    const link = at + CHILDREN + 2 * i;
    return this.node(cells[link + 1], this.labels[cells[link] >> KIND_BITS], depth + 1);
  }

  /** @type {(at: number) => string | null} Returns the text of a leaf, if it is a piece of the input's string. */
  cut(at) {
    const { text } = this;
    const start = cells[at + START];
    const end = cells[at + END];
    if (text === null || cells[at + NAMES] >>> 16 !== 0) return null;
    if (start === end) return "";
    if (end - start > LONGEST_WORD) return this.slice(text, start, end);
    const bytes = input;
    const slot = (bytes[start] * 31 + bytes[end - 1] * 7 + end - start) & (WORD_SLOTS - 1);
    const known = this.words[slot];
    if (known.length === end - start) {
      let i = start;
      while (i < end && bytes[i] === known.charCodeAt(i - start)) i++;
      if (i === end) return known;
    }
    const word = this.slice(text, start, end);
    if (word !== null && word.length === end - start) this.words[slot] = word; // it is ASCII
    return word;
  }

  /** @type {(text: string, start: number, end: number) => string | null} Returns null for a span that splits a character. */
  slice(text, start, end) {
    if (this.index === null) return text.slice(start, end);
    const splitsChar = (input[start] & 0xc0) === 0x80 || (end < input.length && (input[end] & 0xc0) === 0x80);
    return splitsChar ? null : text.slice(inUnits(this.index, start), inUnits(this.index, end));
  }

  /** @type {(at: number) => { text: string, bytes?: Uint8Array }} Returns the content of any leaf. */
  decode(at) {
    const replacement = cells[at + NAMES] >>> 16;
    const content = replacement === 0 ? input.subarray(cells[at + START], cells[at + END]) : this.texts[replacement];
    if (typeof content === "string") return { text: content };
    const text = decoder.decode(content);
    return text.includes("\ufffd") && decodeExactly(content) === null ? { text, bytes: new Uint8Array(content) } : { text };
  }
}

/** @type {(root: number, names: Names, source: string | Uint8Array) => Node} */
function makeTree(root, names, source) {
  const maker = new TreeMaker(names, source);
  const tree = maker.node(root, "", 0);
  for (const [at, children] of maker.postponed) maker.fill(children, at, 0); // which may postpone more
  return tree;
}

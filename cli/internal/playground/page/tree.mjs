// A parse tree. A node is its number in preorder, and nothing here recurses, since
// a tree may be as deep as its input is long.

/** @typedef {import("./api.mjs").Span} Span */

// The numbers that the server gives for each node.
const [DEPTH, FROM, TO, LABEL, TAG, TEXT, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

export class Tree {
  #names;
  #fields;

  /**
   * @param {import("./api.mjs").FlatTree} flat
   * @param {string} input
   */
  constructor({ names, nodes }, input) {
    this.#names = names;
    this.#fields = nodes;
    this.input = input;
    this.size = nodes.length / FIELDS;
    /** For each node, its parent, or -1. */
    this.parent = new Int32Array(this.size);
    /** For each node, the first that follows all its descendants. */
    this.after = new Int32Array(this.size).fill(this.size);
    /** For each node, its place among its siblings, from 0. */
    this.place = new Int32Array(this.size);
    this.childCount = new Int32Array(this.size);

    /** @type {number[]} */
    const ancestors = [];
    for (let node = 0; node < this.size; node++) {
      while (ancestors.length > this.depth(node)) this.after[/** @type {number} */ (ancestors.pop())] = node;
      const parent = ancestors.at(-1) ?? -1;
      this.parent[node] = parent;
      if (parent >= 0) this.place[node] = this.childCount[parent]++;
      ancestors.push(node);
    }
  }

  /** @param {number} node */
  depth(node) {
    return this.#fields[node * FIELDS + DEPTH];
  }

  /** @param {number} node */
  span(node) {
    return { from: this.#fields[node * FIELDS + FROM], to: this.#fields[node * FIELDS + TO] };
  }

  /**
   * Returns a node's label and tag, and a leaf's text, in quotes, if that is not the text of its span.
   * @param {number} node
   */
  names(node) {
    const [label, tag, quotedText] = [LABEL, TAG, TEXT].map((field) => this.#names[this.#fields[node * FIELDS + field]]);
    return { label, tag, quotedText };
  }

  /**
   * Returns the smallest node around a selection, or else the root. A cursor
   * between two leaves belongs to the later one.
   *
   * Every node is tried, since a child may lie outside its parent's span.
   * @param {Span} selection
   */
  around({ from, to }) {
    let [best, bestLength] = [0, Infinity];
    for (let node = 0; node < this.size; node++) {
      const start = this.#fields[node * FIELDS + FROM];
      const end = this.#fields[node * FIELDS + TO];
      if (start > from || end < to) continue;
      const isLeafAtCursor = from === to && from < end && this.childCount[node] === 0;
      const length = end - start - (isLeafAtCursor ? this.input.length + 1 : 0);
      if (length <= bestLength) [best, bestLength] = [node, length];
    }
    return best;
  }

  /**
   * Returns, for each node of an older tree, the one with the same path from the root here, or -1.
   * @param {Tree} older
   */
  counterparts(older) {
    const found = new Int32Array(older.size).fill(-1);
    found[0] = 0;
    for (let node = 0; node < older.size; node++) {
      const ours = found[node];
      if (ours < 0) continue;
      if (older.childCount[node] > 0 && this.childCount[ours] > 0) found[node + 1] = ours + 1;
      const hasNextSibling = (/** @type {Tree} */ tree, /** @type {number} */ n) => tree.parent[tree.after[n]] === tree.parent[n];
      if (hasNextSibling(older, node) && hasNextSibling(this, ours)) found[older.after[node]] = this.after[ours];
    }
    return found;
  }
}

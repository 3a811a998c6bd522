// The tree as rows, after the ARIA pattern. Only the rows in sight are in the
// document, so a tree of any size is as quick to draw as a small one.

import { abbreviate, byId, element } from "./dom.mjs";

/** @typedef {import("./tree.mjs").Tree} Tree */

const rowHeight = 24; // as in style.css
const spareRows = 8; // drawn above and below those in sight
const indentStep = 18;
const longestText = 120;

export class TreeView {
  #box = byId("tree");
  #canvas = this.#box.appendChild(element("div", { role: "none" }));
  #listeners;
  /** @type {Tree | undefined} */
  #tree;
  /** @type {Set<number>} */
  #collapsed = new Set();
  /** The nodes that no collapsed one hides, in order. */
  #rows = new Int32Array();
  #chosen = -1;

  /**
   * @param {object} listeners
   * @param {(node: number) => void} listeners.choose the user has chosen a node
   * @param {(node: number) => string} listeners.locate words the place of a node in the input
   */
  constructor(listeners) {
    this.#listeners = listeners;
    this.#box.addEventListener("scroll", () => this.#draw());
    this.#box.addEventListener("click", (event) => this.#click(event));
    this.#box.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#draw()).observe(this.#box);
  }

  /** The chosen node, or -1. */
  get chosen() {
    return this.#chosen;
  }

  clear() {
    this.#tree = undefined;
    this.#collapsed.clear();
    this.#chosen = -1;
    this.#layOut();
  }

  /**
   * Shows a tree. What was collapsed or chosen in the last one stays so.
   * @param {Tree} tree
   */
  show(tree) {
    if (this.#tree && (this.#collapsed.size > 0 || this.#chosen >= 0)) {
      const counterparts = tree.counterparts(this.#tree);
      this.#collapsed = new Set([...this.#collapsed].map((node) => counterparts[node]).filter((node) => tree.childCount[node] > 0));
      this.#chosen = counterparts[this.#chosen] ?? -1;
    }
    this.#tree = tree;
    this.#layOut();
  }

  /**
   * Chooses a node, opens its ancestors and scrolls to it.
   * @param {number} node
   */
  reveal(node) {
    const tree = this.#tree;
    if (!tree) return;
    this.#chosen = node;
    const hiding = [...this.#collapsed].filter((other) => other < node && node < tree.after[other]);
    for (const other of hiding) this.#collapsed.delete(other);
    if (hiding.length > 0) this.#layOut();

    const { scrollTop, clientHeight } = this.#box;
    const top = this.#rowOf(node) * rowHeight;
    const distance = Math.max(scrollTop - top, top + rowHeight - scrollTop - clientHeight);
    if (distance > rowHeight * 2) this.#box.scrollTop = top - clientHeight / 2;
    else if (distance > 0) this.#box.scrollTop += top < scrollTop ? -distance : distance;
    this.#draw();
  }

  /** @param {number} node */
  #choose(node) {
    this.reveal(node);
    this.#listeners.choose(node);
  }

  /** @param {number} node */
  #toggle(node) {
    if (!this.#tree?.childCount[node]) return;
    if (!this.#collapsed.delete(node)) this.#collapsed.add(node);
    this.#layOut();
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const row = target.closest("[role=treeitem]");
    if (!row) return;
    const node = Number(row.id.slice("node-".length));
    if (target.matches(".twisty")) this.#toggle(node);
    this.#choose(node);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const tree = this.#tree;
    if (!tree || event.altKey || event.ctrlKey || event.metaKey) return;
    const node = Math.max(0, this.#chosen);
    const row = this.#chosen < 0 ? -1 : this.#rowOf(node);
    const page = Math.floor(this.#box.clientHeight / rowHeight) - 1;
    const isOpen = tree.childCount[node] > 0 && !this.#collapsed.has(node);
    const go = (/** @type {number} */ to) => this.#choose(this.#rows[Math.max(0, Math.min(to, this.#rows.length - 1))]);
    const toggle = () => {
      this.#toggle(node);
      this.#choose(node);
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowDown: () => go(row + 1),
      ArrowUp: () => go(row - 1),
      PageDown: () => go(row + page),
      PageUp: () => go(row - page),
      Home: () => go(0),
      End: () => go(Infinity),
      ArrowRight: () => (isOpen ? go(row + 1) : toggle()),
      ArrowLeft: () => (isOpen ? toggle() : this.#choose(Math.max(0, tree.parent[node]))),
      Enter: toggle,
      " ": toggle,
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  /** @param {number} node one that is not hidden */
  #rowOf(node) {
    return this.#rows.indexOf(node);
  }

  #layOut() {
    const tree = this.#tree;
    const rows = new Int32Array(tree?.size ?? 0);
    let count = 0;
    for (let node = 0; tree && node < tree.size; node = this.#collapsed.has(node) ? tree.after[node] : node + 1) rows[count++] = node;
    this.#rows = rows.subarray(0, count);
    this.#canvas.style.height = `${count * rowHeight}px`;
    this.#draw();
  }

  #draw() {
    const tree = this.#tree;
    const { scrollTop, clientHeight, clientWidth } = this.#box;
    const first = Math.max(0, Math.floor(scrollTop / rowHeight) - spareRows);
    const nodes = [...this.#rows.subarray(first, Math.ceil((scrollTop + clientHeight) / rowHeight) + spareRows)];
    const rows = nodes.map((_, i) => first + i);
    // The chosen row stays in the document for a screen reader, wherever it is.
    if (this.#chosen >= 0 && !nodes.includes(this.#chosen)) {
      nodes.push(this.#chosen);
      rows.push(this.#rowOf(this.#chosen));
    }
    if (this.#chosen >= 0) this.#box.setAttribute("aria-activedescendant", `node-${this.#chosen}`);
    else this.#box.removeAttribute("aria-activedescendant");
    if (!tree) {
      this.#canvas.replaceChildren();
      return;
    }

    const { step, levelOf } = indentation(nodes.map((node) => tree.depth(node)), clientWidth * 0.45);
    this.#canvas.style.setProperty("--step", `${step}px`);
    this.#canvas.replaceChildren(...nodes.map((node, i) => {
      const level = levelOf(tree.depth(node));
      const row = this.#row(tree, node, level * step, level !== tree.depth(node));
      row.style.top = `${rows[i] * rowHeight}px`;
      return row;
    }));
  }

  /**
   * @param {Tree} tree
   * @param {number} node
   * @param {number} indent in pixels
   * @param {boolean} showDepth
   */
  #row(tree, node, indent, showDepth) {
    const part = (/** @type {string} */ className, text = "") => element("span", { class: className }, text);
    const { label, tag, quotedText } = tree.names(node);
    const { from, to } = tree.span(node);
    const text = abbreviate(tree.input.slice(from, to), longestText);
    const isChosen = node === this.#chosen;

    const row = element("div", { id: `node-${node}`, class: "node", role: "treeitem" });
    row.ariaLevel = String(tree.depth(node) + 1);
    row.ariaPosInSet = String(tree.place[node] + 1);
    row.ariaSetSize = String(tree.childCount[tree.parent[node]] ?? 1);
    row.ariaSelected = String(isChosen);
    row.appendChild(part("indent")).style.width = `${indent}px`;
    row.append(part("twisty"));
    if (label) row.append(part("label", `$${label}`));
    row.append(part("tag", `#${tag}`));
    if (tree.childCount[node] > 0) {
      row.ariaExpanded = String(!this.#collapsed.has(node));
      row.append(part("preview", text.replace(/\s+/g, " ")));
    } else {
      row.append(part("text", abbreviate(quotedText, longestText) || quote(text)));
    }
    if (isChosen) row.append(part("aside", this.#listeners.locate(node)));
    else if (showDepth) row.append(part("aside", `depth ${tree.depth(node)}`));
    return row;
  }
}

/**
 * Fits rows of the given depths into some room. If narrower steps are not enough,
 * only the depths that occur get a level.
 * @param {number[]} depths
 * @param {number} room in pixels
 */
function indentation(depths, room) {
  const narrowestStep = 8;
  const deepest = Math.max(1, ...depths);
  const occurring = [...new Set(depths)].sort((a, b) => a - b);
  const fits = deepest * narrowestStep <= room;
  return {
    step: Math.max(1, Math.min(indentStep, Math.floor(room / (fits ? deepest : occurring.length)))),
    levelOf: (/** @type {number} */ depth) => (fits ? depth : occurring.indexOf(depth)),
  };
}

/**
 * Returns a text as a Nez literal.
 * @param {string} text
 */
function quote(text) {
  /** @type {Record<string, string>} */
  const short = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "'": "\\'", "\\": "\\\\" };
  const escape = (/** @type {string} */ c) => short[c] ?? `\\u{${c.codePointAt(0)?.toString(16).toUpperCase()}}`;
  return `'${text.replace(/['\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, escape)}'`;
}

// Translated from Nez by neztrans, for Peggy and PEG.js 0.10. Build it with either:
//
//   npx peggy -o calc.js calc.pegjs
//   npx pegjs -o calc.js calc.pegjs
//
// parse takes a string or a Uint8Array, and throws a SyntaxError if it does not
// match. Offsets and lengths count bytes, in UTF-8 for a string.
//
//   const { parse } = require("./calc.js");
//   parse(input);                   // the tree
//   parse(input, { prefix: true }); // { tree, consumed }; input may be left over
//
// A node is { label?, tag, start, end } with either children or, in a leaf, text.

// Integer arithmetic with the usual precedence: 1 + 2 * (3 - -4).

{
  // The rules match bytes, so the input becomes a string of one character per byte.
  const bytes = typeof input === "string" ? new TextEncoder().encode(input) : input;
  if (bytes?.[Symbol.toStringTag] !== "Uint8Array") throw new TypeError("parse takes a string or a Uint8Array");
  input = new TextDecoder("utf-16le").decode(new Uint16Array(bytes));
  const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

  // Noting what was expected doubles the time of a parse, so it is left to a second
  // pass over rejected input. The error speaks of characters, not bytes.
  if (!options.secondPass) peg$silentFails++;
  const buildError = peg$buildStructuredError;
  peg$buildStructuredError = (expected, found, location) => {
    if (!options.secondPass) peg$parse(bytes, { ...options, secondPass: true });
    const charsBetween = (start, end) => [...utf8.decode(bytes.subarray(start, end))];
    for (const at of [location.start, location.end]) {
      at.column = charsBetween(at.offset - at.column + 1, at.offset).length + 1;
    }
    const [next = null] = charsBetween(location.start.offset, location.start.offset + 4);
    return buildError(expected.length ? expected : [peg$otherExpectation("something else")], next, location);
  };

  /**
   * @typedef {object} Node Never changed once made, since a memo may share it.
   * @property {string} [label] what its parent calls it
   * @property {string} tag
   * @property {number} start a byte offset
   * @property {number} end
   * @property {Node[]} [children] one or more, unless it is a leaf
   * @property {string} [text] of a leaf
   * @property {Uint8Array} [bytes] of a leaf that is not valid UTF-8
   */

  /** @type {(tag: string, start: number, end: number, raw: Uint8Array) => Node} */
  function leafOfBytes(tag, start, end, raw) {
    const text = utf8.decode(raw);
    if (text.includes("\ufffd")) {
      const again = new TextEncoder().encode(text);
      if (again.length !== raw.length || again.some((byte, i) => byte !== raw[i])) {
        return { tag, start, end, text, bytes: new Uint8Array(raw) };
      }
    }
    return { tag, start, end, text };
  }

  /** @type {(tag: string) => Node} Makes a leaf of what the action's expression matched. */
  function leaf(tag) {
    const start = peg$savedPos;
    const end = peg$currPos;
    for (let i = start; i < end; i++) {
      if (bytes[i] > 0x7f) return leafOfBytes(tag, start, end, bytes.subarray(start, end));
    }
    return { tag, start, end, text: input.slice(start, end) };
  }

  /** @type {(label: string, child: Node) => Node} */
  function labeled(label, child) {
    const { tag, start, end, children, text } = child;
    if (children) return { label, tag, start, end, children };
    return child.bytes ? { label, ...child } : { label, tag, start, end, text };
  }

  /**
   * @typedef {Node | { kind: string, value: Node | string | Uint8Array, label?: string }} Edit
   * @typedef {Edit | Edits[] | string | null | undefined} Edits
   *   What a rule yields: steps toward a tree, in order. Strings and nulls stand for no step.
   * @typedef {{ tag: string, children: Node[], text: string | Uint8Array | undefined }} Draft
   */

  /** @type {(tag: string) => Edit} */
  const setTag = (tag) => ({ kind: "tag", value: tag });

  /** @type {(label: string, parent: Node) => Edit} Makes the node before it the first child of parent. */
  const fold = (label, parent) => ({ kind: "fold", value: parent, label });

  /** @type {(draft: Draft, edits: Edits) => void} A bare node counts as a child. */
  function applyEdits(draft, edits) {
    if (!edits || typeof edits === "string") return;
    if (Array.isArray(edits)) for (const edit of edits) applyEdits(draft, edit);
    else if (edits.kind === undefined) draft.children.push(edits);
    else if (edits.kind === "link") draft.children.push(edits.value);
    else if (edits.kind === "tag") draft.tag = edits.value;
    else draft.text = edits.value;
  }

  /** @type {(draft: Draft, start: number, end: number) => Node} The draft has children or a text. */
  function nodeOfDraft({ tag, children, text }, start, end) {
    if (children.length > 0) return { tag, start, end, children };
    return typeof text === "string" ? { tag, start, end, text } : leafOfBytes(tag, start, end, text);
  }

  /** @type {(tag: string, parts: Edits) => Node} Makes a node of what the action's expression matched. */
  function node(tag, parts) {
    const draft = { tag, children: [], text: undefined };
    applyEdits(draft, parts);
    if (draft.children.length === 0 && draft.text === undefined) return leaf(draft.tag);
    return nodeOfDraft(draft, peg$savedPos, peg$currPos);
  }

  /** @type {(edits: Edits, list?: Edit[]) => Edit[]} */
  function flatten(edits, list = []) {
    if (Array.isArray(edits)) for (const edit of edits) flatten(edit, list);
    else if (edits && typeof edits !== "string") list.push(edits);
    return list;
  }

  /** @type {(edit: Edit) => boolean} */
  const makesNode = (edit) => edit.kind === undefined || edit.kind === "fold";

  /** @type {(edits: Edits) => Node} Plays edits in order, and returns the node that they end with. */
  function resolve(edits) {
    const list = flatten(edits);
    let current = null;
    for (let i = 0; i < list.length; ) {
      const edit = list[i];
      if (edit.kind === undefined) {
        current = list[i++];
      } else if (edit.kind === "fold") {
        const { tag, end, children = [] } = list[i++].value;
        const first = current && edit.label ? labeled(edit.label, current) : current;
        current = first ? { tag, start: first.start, end, children: [first].concat(children) } : edit.value;
      } else if (current) {
        const { tag, children = [] } = current;
        const draft = { tag, children: children.slice(), text: current.bytes ?? current.text };
        while (i < list.length && !makesNode(list[i])) applyEdits(draft, list[i++]);
        current = nodeOfDraft(draft, current.start, current.end);
      } else {
        i++;
      }
    }
    return current ?? node("", list);
  }

  /** @returns {number} how many bytes matched; with options.prefix, the rest is skipped */
  function finishMatch() {
    const consumed = peg$currPos;
    if (options.prefix) peg$currPos = input.length;
    return consumed;
  }

  /** @type {(tree: Node) => Node | { tree: Node, consumed: number }} */
  function finishTree(tree) {
    const consumed = finishMatch();
    return options.prefix ? { tree, consumed } : tree;
  }
}

start
  = edits:Expression { return finishTree(resolve(edits)); }

Expression
  = _ sum:Sum !. { return sum; }

// Nez has no left recursion. A fold, {$left ... }, takes the node built so far as its first
// child, so a loop of folds builds the left-leaning tree that 8 - 2 - 1 needs.
Sum
  = product:Product
    items:(
      parts:("+" { return setTag("Add"); } / "-" { return setTag("Sub"); }) _ right:Product
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [product, items]; }

Product
  = factor:Factor
    items:(
      parts:("*" { return setTag("Mul"); } / "/" { return setTag("Div"); }) _ right:Factor
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [factor, items]; }

// Parentheses build no node: the tree's shape already says what they said.
Factor
  = int:Int _ { return int; }
  / "(" _ sum:Sum ")" _ { return sum; }
  / "-" _ of:Factor { return node("Neg", labeled("of", resolve(of))); }

Int
  = [0-9]+ { return leaf("Int"); }

// Each token takes the blanks after it.
_
  = [\t\n\r ]*

// The operators of Nez, as functions that tell whether they matched. One that
// fails leaves the position and the edits as they happen to be, and whatever
// carries on after a failure puts them back.
"use strict";

/**
 * @typedef {() => boolean} Expr
 * @typedef {{ label?: string, tag: string, start: number, end: number, text?: string, children: Node[] }} Node
 * @typedef {{ kind: "tag" | "replace", text: string } | { kind: "node" | "fold" | "link", label: string, node: Node }} Edit
 * @typedef {{ ok: true, consumed: number, tree?: Node } | { ok: false, offset: number }} Result
 * @typedef {(data: Buffer, prefix?: boolean) => Result} Parser
 */

let input = ""; // a character for each byte
let pos = 0;
let farthest = 0;
/** @type {Edit[]} */
let edits = [];
/** @type {Map<number, { ok: boolean, end: number, edits: Edit[] }>[]} by rule, then by offset */
let memos = [];

/** @type {Expr} */
function fail() {
  farthest = Math.max(farthest, pos);
  return false;
}

/** @type {(length: number) => boolean} */
function advance(length) {
  pos += length;
  return true;
}

/** @type {(edit: Edit) => boolean} */
const add = (edit) => edits.push(edit) > 0;

/** @type {(e: Expr) => boolean} Runs e, and undoes it if it fails. */
function attempt(e) {
  const [start, height] = [pos, edits.length];
  if (e()) return true;
  [pos, edits.length] = [start, height];
  return false;
}

/** @type {(e: Expr, then: (inner: Edit[], start: number) => boolean) => boolean} Runs e, and takes its edits. */
function capture(e, then) {
  const [start, height] = [pos, edits.length];
  return e() && then(edits.splice(height), start);
}

/** @type {(node: Node, edit: Edit) => void} */
function change(node, edit) {
  if (edit.kind === "tag") node.tag = edit.text;
  if (edit.kind === "replace") node.text = edit.text;
  if (edit.kind === "link") node.children.push({ ...edit.node, label: edit.label });
}

/** @type {(tag: string, inner: Edit[], start: number) => Node} */
function build(tag, inner, start) {
  const node = { tag, start, end: pos, children: [] };
  for (const edit of inner) change(node, edit);
  return node;
}

/** @type {(inner: Edit[], start: number, grows?: boolean) => Node} If it grows, each fold spans from start. */
function resolve(inner, start, grows) {
  /** @type {Node | undefined} */
  let current;
  for (const edit of inner) {
    if (edit.kind === "fold" && current) {
      const children = [{ ...current, label: edit.label }, ...edit.node.children];
      current = { ...edit.node, start: grows ? start : current.start, children };
    } else if (edit.kind === "fold" || edit.kind === "node") {
      current = { ...edit.node, children: [...edit.node.children] }; // a copy, since a memo may share the node
    } else if (current) {
      change(current, edit);
    }
  }
  return current ?? build("", inner, start);
}

module.exports = {
  fail,
  /** @type {(text: string) => boolean} */
  literal: (text) => (input.startsWith(text, pos) ? advance(text.length) : fail()),
  /** @type {(...ranges: [number, number][]) => boolean} */
  set(...ranges) {
    const byte = input.charCodeAt(pos);
    return ranges.some(([lo, hi]) => lo <= byte && byte <= hi) ? advance(1) : fail();
  },
  /** @type {(...alternatives: Expr[]) => boolean} */
  choice: (...alternatives) => alternatives.some(attempt),
  /** @type {(e: Expr) => boolean} */
  option: (e) => attempt(e) || true,
  /** @type {(least: number, e: Expr) => boolean} A turn that consumes nothing is undone. */
  loop(least, e) {
    for (let turns = 0; ; turns++) {
      const start = pos;
      if (!attempt(() => e() && pos > start)) return turns >= least;
    }
  },
  /** @type {(e: Expr) => boolean} */
  and(e) {
    const start = pos;
    return e() && advance(start - pos);
  },
  /** @type {(e: Expr) => boolean} */
  not(e) {
    const start = pos;
    const matched = e();
    pos = start;
    return !matched || fail();
  },
  /** @type {(e: Expr) => boolean} */
  drop: (e) => capture(e, () => true),
  /** @type {(tag: string, e: Expr) => boolean} */
  node: (tag, e) => capture(e, (inner, start) => add({ kind: "node", label: "", node: build(tag, inner, start) })),
  /** @type {(label: string, tag: string, e: Expr) => boolean} */
  fold: (label, tag, e) => capture(e, (inner, start) => add({ kind: "fold", label, node: build(tag, inner, start) })),
  /** @type {(label: string, e: Expr) => boolean} */
  link: (label, e) => capture(e, (inner, start) => add({ kind: "link", label, node: resolve(inner, start) })),
  /** @type {(e: Expr) => boolean} */
  resolve: (e) => capture(e, (inner, start) => add({ kind: "node", label: "", node: resolve(inner, start) })),
  /** @type {(e: Expr) => boolean} */
  grow: (e) => capture(e, (inner, start) => add({ kind: "node", label: "", node: resolve(inner, start, true) })),
  /** @type {(text: string) => boolean} */
  tag: (text) => add({ kind: "tag", text }),
  /** @type {(text: string) => boolean} */
  replace: (text) => add({ kind: "replace", text }),
  /** @type {(rule: number, e: Expr) => boolean} */
  memo(rule, e) {
    const [start, height] = [pos, edits.length];
    const results = (memos[rule] ??= new Map());
    const result = results.get(start) ?? { ok: attempt(e), end: pos, edits: edits.splice(height) };
    results.set(start, result);
    result.edits.forEach(add);
    pos = result.end;
    return result.ok;
  },
  /** @type {(rule: Expr, trees: boolean) => Parser} */
  parser: (rule, trees) => (data, prefix) => {
    [input, pos, farthest, edits, memos] = [data.toString("latin1"), 0, 0, [], []];
    if (!rule() || !(prefix || pos === input.length || fail())) return { ok: false, offset: farthest };
    return { ok: true, consumed: pos, tree: trees ? resolve(edits, 0) : undefined };
  },
};

// {{if needs "Node"}}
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
// {{end}}

// {{if needs "leafOfBytes"}}{{use "Node"}}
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
// {{end}}

// {{if needs "leaf"}}{{use "savedPos" "Node" "leafOfBytes"}}
/** @type {(tag: string) => Node} Makes a leaf of what the action's expression matched. */
function leaf(tag) {
  const start = savedPos();
  const end = currPos();
  for (let i = start; i < end && !isAscii; i++) {
    if (bytes[i] > 0x7f) return leafOfBytes(tag, start, end, bytes.subarray(start, end));
  }
  return { tag, start, end, text: input.slice(start, end) };
}
// {{end}}

// {{if needs "labeled"}}{{use "Node"}}
/** @type {(label: string, child: Node) => Node} Copies a node. Naming its properties is faster, if it has just the usual four. */
function labeled(label, child) {
  const { tag, start, end, children, text } = child;
  if (tag === undefined || Object.keys(child).length !== 4) return Object.assign({ label }, child, { label });
  return children ? { label, tag, start, end, children } : { label, tag, start, end, text };
}
// {{end}}

// {{if needs "Edits"}}{{use "Node"}}
/**
 * @typedef {(Node & { editKind?: undefined, value?: undefined })
 *   | { editKind: "link", value: Edits }
 *   | { editKind: "fold", value: Node, label: string }
 *   | { editKind: "tag", value: string }
 *   | { editKind: "text", value: string | Uint8Array }} Edit
 * @typedef {Edit | any[] | string | null | undefined} Edits
 *   What a rule yields: steps toward a tree, in order. An array holds more Edits.
 *   Strings and nulls stand for no step.
 * @typedef {{ tag: string, children: Node[], text: string | Uint8Array | undefined }} Draft
 */
// {{end}}

// {{if needs "link"}}{{use "Node" "Edits"}}
/** @type {(parts: Edits) => Edit} Marks nodes as children, where they would otherwise replace the current node. */
const link = (parts) => ({ editKind: "link", value: parts });
// {{end}}

// {{if needs "setTag"}}{{use "Edits"}}
/** @type {(tag: string) => Edit} */
const setTag = (tag) => ({ editKind: "tag", value: tag });
// {{end}}

// {{if needs "setText"}}{{use "Edits"}}
/** @type {(text: string | Uint8Array) => Edit} */
const setText = (text) => ({ editKind: "text", value: text });
// {{end}}

// {{if needs "fold"}}{{use "node" "Edits"}}
/** @type {(label: string, tag: string, parts?: Edits) => Edit} A node whose first child, under the label, will be the node before it. */
const fold = (label, tag, parts) => ({ editKind: "fold", value: node(tag, parts), label });
// {{end}}

// {{if needs "applyEdits"}}{{use "Edits"}}
/** @type {(draft: Draft, edits: Edits) => void} A bare node counts as a child. */
function applyEdits(draft, edits) {
  if (!edits || typeof edits === "string") return;
  if (Array.isArray(edits)) for (const edit of edits) applyEdits(draft, edit);
  else if (edits.editKind === undefined) draft.children.push(/** @type {Node} */ (edits));
  else if (edits.editKind === "link") applyEdits(draft, edits.value);
  else if (edits.editKind === "tag") draft.tag = edits.value;
  else if (edits.editKind === "text") draft.text = edits.value;
}
// {{end}}

// {{if needs "nodeOfDraft"}}{{use "Edits" "Node" "leafOfBytes"}}
/** @type {(draft: Draft, start: number, end: number) => Node} The draft has children or a text. */
function nodeOfDraft({ tag, children, text }, start, end) {
  if (children.length > 0) return { tag, start, end, children };
  return typeof text === "string" ? { tag, start, end, text } : leafOfBytes(tag, start, end, text);
}
// {{end}}

// {{if needs "node"}}{{use "Edits" "Node" "applyEdits" "leaf" "nodeOfDraft"}}
/** @type {(parts: Edits) => parts is Node[]} Tells the common case: one node or more, and nothing else. */
function areChildren(parts) {
  if (!Array.isArray(parts)) return false;
  for (let i = 0; i < parts.length; i++) {
    if (parts[i]?.tag === undefined) return false;
  }
  return parts.length > 0;
}

/** @type {(tag: string, parts: Edits) => Node} Makes a node of what the action's expression matched. Arrays of parts may nest. */
function node(tag, parts) {
  if (areChildren(parts)) return { tag, start: savedPos(), end: currPos(), children: parts };
  const draft = { tag, children: [], text: undefined };
  applyEdits(draft, parts);
  if (draft.children.length === 0 && draft.text === undefined) return leaf(draft.tag);
  return nodeOfDraft(draft, savedPos(), currPos());
}
// {{end}}

// {{if needs "flatten"}}{{use "Edits"}}
/** @type {(edits: Edits, list?: Edit[]) => Edit[]} */
function flatten(edits, list = []) {
  if (Array.isArray(edits)) for (const edit of edits) flatten(edit, list);
  else if (edits && typeof edits !== "string") list.push(edits);
  return list;
}
// {{end}}

// {{if needs "makesNode"}}{{use "Edits"}}
/** @type {(edit: Edit) => boolean} */
const makesNode = (edit) => edit.editKind === undefined || edit.editKind === "fold";
// {{end}}

// {{if needs "withoutNodes"}}{{use "Edits" "flatten" "makesNode"}}
/** @type {(edits: Edits) => Edit[]} Leaves out the nodes that nothing links. */
const withoutNodes = (edits) => flatten(edits).filter((edit) => !makesNode(edit));
// {{end}}

// {{if needs "applyFold"}}{{use "Edits" "Node" "labeled"}}
/** @type {(first: Node, fold: { label?: string, value?: Node }, start: number) => Node} Makes a fold's node around its first child. */
function applyFold(first, { label, value: { tag, end, children = [] } }, start) {
  return { tag, start, end, children: [label ? labeled(label, first) : first].concat(children) };
}
// {{end}}

// {{if needs "foldLeft"}}{{use "savedPos" "Edits" "Node" "flatten" "applyFold"}}
/** @type {(head: Node, tail: Edits, start?: number) => Node} Nests folds to the left. All span from start, or from where the action's expression starts. */
function foldLeft(head, tail, start = savedPos()) {
  let left = head;
  for (const step of flatten(tail)) left = applyFold(left, /** @type {any} */ (step), start);
  return left;
}
// {{end}}

// {{if needs "grow"}}{{use "foldLeft"}}
/** @type {(edits: Edits) => Node} Is foldLeft for a head and a tail that come in one list. */
function grow(edits) {
  const [head, ...tail] = flatten(edits);
  return foldLeft(/** @type {Node} */ (head), tail);
}
// {{end}}

// {{if needs "resolve"}}{{use "Edits" "Node" "flatten" "applyFold" "makesNode" "applyEdits" "nodeOfDraft" "node"}}
/** @type {(edits: Edits) => Node} Applies edits in order, and returns the node that they end with. */
function resolve(edits) {
  const list = flatten(edits);
  let current = null;
  for (let i = 0; i < list.length; ) {
    const edit = list[i];
    if (edit.editKind === undefined) {
      current = /** @type {Node} */ (list[i++]);
    } else if (edit.editKind === "fold") {
      current = current ? applyFold(current, edit, current.start) : edit.value;
      i++;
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
// {{end}}

// Translated from Nez by neztrans, for Peggy and PEG.js 0.10. Build it with either:
//
//   npx peggy -o indent.js indent.pegjs
//   npx pegjs -o indent.js indent.pegjs
//
// parse takes a string or a Uint8Array, and throws a SyntaxError if it does not
// match. Offsets and lengths count bytes, in UTF-8 for a string.
//
//   const { parse } = require("./indent.js");
//   parse(input);                   // the tree
//   parse(input, { prefix: true }); // { tree, consumed }; input may be left over
//
// A node is { label?, tag, start, end } with either children or, in a leaf, text.
//
// Do not build with --cache, which knows nothing of symbols and gives wrong results.
//
// The memo needs a function for each rule, so PEG.js's "--optimize size" does not work.

// A small language in the manner of Python: indentation makes blocks, and line ends are free
// inside brackets. Indentation is made of spaces.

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

  /** @type {(child: Node) => Edit} Adds a child to the node that the caller is making. */
  const link = (child) => ({ kind: "link", value: child });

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

  /**
   * @typedef {object} Entry One symbol on a table's stack.
   * @property {string | number | null} value its bytes, a count, or null where the visible symbols end
   * @property {Entry | null} below
   * @property {number} depth
   * @property {number} floor the depth of the nearest null
   * @property {number} id the same for equal stacks, once a memo has asked; otherwise -1
   * @typedef {{ name: string, top: Entry, indexed: Entry[], depths: Map<string, number[]> }} Table
   * @typedef {{ table: Table, value: Entry["value"], previous: Trail } | null} Trail
   */

  /** @type {(name: string) => Table} */
  function newTable(name) {
    const top = { value: null, below: null, depth: 0, floor: 0, id: 0 };
    return { name, top, indexed: [top], depths: new Map() };
  }

  /** @type {Trail} What has been pushed on any table, latest first. */
  let trail = null;

  /** @type {Trail[]} The trails that a _Save has yet to keep or go back to. */
  const saved = [];

  /** @type {(table: Table, value: Entry["value"]) => true} */
  function pushSymbol(table, value) {
    const below = table.top;
    const depth = below.depth + 1;
    table.top = { value, below, depth, floor: value === null ? depth : below.floor, id: -1 };
    trail = { table, value, previous: trail };
    return true;
  }

  /** @type {(target: Trail) => void} */
  function rewind(target) {
    for (; trail !== target; trail = trail.previous) trail.table.top = trail.table.top.below;
  }

  /** @type {(description: string) => false} Reports what a predicate expected. */
  function wanted(description) {
    if (peg$silentFails === 0) peg$fail(peg$otherExpectation(description));
    return false;
  }

  /** @type {(table: Table) => false} */
  function wantedLatest({ name, top }) {
    if (peg$silentFails > 0 || peg$currPos < peg$maxFailPos) return false;
    if (top.value === null) return wanted(`an earlier ${name}`);
    const shown = Uint8Array.from(top.value.slice(0, 80), (byte) => byte.charCodeAt(0));
    return wanted(`the ${name} ${JSON.stringify(utf8.decode(shown))}`);
  }

  /** @type {(table: Table, from: number) => true} */
  const addSymbol = (table, from) => pushSymbol(table, input.slice(from, peg$currPos));

  /** @type {(table: Table) => boolean} Consumes the latest symbol, if there is one. */
  function matchLatest(table) {
    const text = table.top.value ?? "";
    if (!input.startsWith(text, peg$currPos)) return wantedLatest(table);
    peg$currPos += text.length;
    return true;
  }

  /**
   * Keeps a rule's results by offset. A result found inside a lookahead has
   * reported no failures, so it does not serve outside one.
   * @type {<T>(rule: () => T) => () => T}
   */
  function memoized(rule) {
    const results = new Map();
    return () => {
      const offset = peg$currPos;
      const silent = peg$silentFails > 0;
      const known = results.get(offset);
      if (known && (silent || !known.silent)) {
        peg$currPos = known.end;
        return known.value;
      }
      const value = rule();
      results.set(offset, { value, end: peg$currPos, silent });
      return value;
    };
  }

  /** @type {Map<string, number>} */
  const stackIds = new Map();

  /** @type {(table: Table) => number} Equal stacks get one number, however they came about. */
  function stackId({ top }) {
    const fresh = [];
    for (let entry = top; entry.id < 0; entry = entry.below) fresh.push(entry);
    for (const entry of fresh.reverse()) {
      const key = entry.value === null ? `${entry.below.id}` : `${entry.below.id} ${entry.value}`;
      if (!stackIds.has(key)) stackIds.set(key, stackIds.size + 1);
      entry.id = stackIds.get(key);
    }
    return top.id;
  }

  /**
   * Keeps a rule's results by offset and by the tables that it reads, and pushes
   * its symbols again when a result is reused.
   * @type {<T>(rule: () => T, reads: Table[]) => () => T}
   */
  function memoizedWithSymbols(rule, reads) {
    const results = new Map();
    return () => {
      const key = reads.reduce((text, table) => `${text} ${stackId(table)}`, peg$currPos);
      const silent = peg$silentFails > 0;
      const known = results.get(key);
      if (known && (silent || !known.silent)) {
        const pushes = [];
        for (let step = known.after; step !== known.before; step = step.previous) pushes.push(step);
        for (const { table, value } of pushes.reverse()) pushSymbol(table, value);
        peg$currPos = known.end;
        return known.value;
      }
      const before = trail;
      const value = rule();
      results.set(key, { value, end: peg$currPos, silent, before, after: trail });
      return value;
    };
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

  const Table_Indent = newTable("Indent");

  // Without a memo, these rules can take exponential time.
  peg$parseBlock = memoizedWithSymbols(peg$parseBlock, [Table_Indent]);
  peg$parseExpression = memoized(peg$parseExpression);
  peg$parseExpression_InBrackets = memoized(peg$parseExpression_InBrackets);
}

start
  = tree:Module { return finishTree(tree); }

Module
  = module:(
      EmptyLine* items:(statement:Statement { return resolve(statement); })*
      { return node("Module", items); }
    )
    _ !.
    { return module; }

// The latest Indent symbol is the current block's indentation. A new block's starts with that
// and goes deeper; <block> brings the outer one back at the end.
Block
  = ":" _ EndOfLine
    block:(
      parts:(
        _Save &(from:_Here Indent &{ return addSymbol(Table_Indent, from); })
        items:(&{ return matchLatest(Table_Indent); } statement:Statement { return resolve(statement); })+
        _Restore
        { return items; }
      / _Undo
      )
      { return node("Block", parts); }
    )
    { return block; }

Indent
  = &{ return matchLatest(Table_Indent); } " "+

Statement
  = DEF name:Name parameters:Parameters body:Block
    { return node("Def", [labeled("name", name), parameters, labeled("body", body)]); }
  / IF test:Expression then:Block
    parts:(&{ return matchLatest(Table_Indent); } ELSE else_:Block { return labeled("else", else_); })?
    { return node("If", [labeled("test", resolve(test)), labeled("then", then), parts]); }
  / WHILE test:Expression body:Block
    { return node("While", [labeled("test", resolve(test)), labeled("body", body)]); }
  / simple:Simple EndOfLine { return simple; }

Simple
  = RETURN parts:(value:Expression { return labeled("value", resolve(value)); })?
    { return node("Return", parts); }
  / name:Name "=" !"=" _ value:Expression
    { return node("Assign", [labeled("name", name), labeled("value", resolve(value))]); }
  / Expression

Parameters
  = parameters:(
      "(" __InBrackets
      parts:(
        name_InBrackets:Name_InBrackets
        items:("," __InBrackets name_InBrackets2:Name_InBrackets { return name_InBrackets2; })*
        { return [name_InBrackets, items]; }
      )?
      ")"
      { return node("Parameters", parts); }
    )
    _
    { return parameters; }

Expression
  = sum:Sum
    value2:(
      parts:("==" { return setTag("Eq"); } / "<" { return setTag("Lt"); } / ">" { return setTag("Gt"); })
      _ right:Sum
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )?
    { return [sum, value2]; }

Expression_InBrackets
  = sum_InBrackets:Sum_InBrackets
    value2:(
      parts:("==" { return setTag("Eq"); } / "<" { return setTag("Lt"); } / ">" { return setTag("Gt"); })
      __InBrackets right:Sum_InBrackets
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )?
    { return [sum_InBrackets, value2]; }

Sum
  = product:Product
    items:(
      parts:("+" { return setTag("Add"); } / "-" { return setTag("Sub"); }) _ right:Product
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [product, items]; }

Sum_InBrackets
  = product_InBrackets:Product_InBrackets
    items:(
      parts:("+" { return setTag("Add"); } / "-" { return setTag("Sub"); }) __InBrackets
      right:Product_InBrackets
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [product_InBrackets, items]; }

Product
  = call:Call
    items:(
      parts:("*" { return setTag("Mul"); } / "/" { return setTag("Div"); }) _ right:Call
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [call, items]; }

Product_InBrackets
  = call_InBrackets:Call_InBrackets
    items:(
      parts:("*" { return setTag("Mul"); } / "/" { return setTag("Div"); }) __InBrackets
      right:Call_InBrackets
      { return fold("left", node("", [parts, labeled("right", resolve(right))])); }
    )*
    { return [call_InBrackets, items]; }

Call
  = primary:Primary
    items2:(value:("(" items:Items ")" { return fold("of", node("Call", items)); }) _ { return value; })*
    { return [primary, items2]; }

Call_InBrackets
  = primary_InBrackets:Primary_InBrackets
    items2:(
      value:("(" items:Items ")" { return fold("of", node("Call", items)); }) __InBrackets
      { return value; }
    )*
    { return [primary_InBrackets, items2]; }

Primary
  = Name
  / int:([0-9]+ { return leaf("Int"); }) !WordChar _ { return int; }
  / '"' string:([^\n\r"]* { return leaf("String"); }) '"' _ { return string; }
  / list:("[" items:Items "]" { return node("List", items); }) _ { return list; }
  / "(" __InBrackets expression_InBrackets:Expression_InBrackets ")" _
    { return expression_InBrackets; }

Primary_InBrackets
  = Name_InBrackets
  / int:([0-9]+ { return leaf("Int"); }) !WordChar __InBrackets { return int; }
  / '"' string:([^\n\r"]* { return leaf("String"); }) '"' __InBrackets { return string; }
  / list:("[" items:Items "]" { return node("List", items); }) __InBrackets { return list; }
  / "(" __InBrackets expression_InBrackets:Expression_InBrackets ")" __InBrackets
    { return expression_InBrackets; }

// The condition holds for every rule called from here, so the same expression rules serve
// inside brackets and outside them. Only _ tests it.
Items
  = __InBrackets
    parts:(
      expression_InBrackets:Expression_InBrackets
      items:(
        "," __InBrackets expression_InBrackets2:Expression_InBrackets
        { return link(resolve(expression_InBrackets2)); }
      )*
      ("," __InBrackets)?
      { return [link(resolve(expression_InBrackets)), items]; }
    )?
    { return parts; }

_
  = ([\t ] / Comment)*

__InBrackets
  = ([\t ] / Comment / LineEnd)*

// Lines that hold only blanks or a comment have no indentation that counts.
EndOfLine
  = LineEnd EmptyLine*
  / !.

EmptyLine
  = [\t ]* Comment? LineEnd

LineEnd
  = "\r\n"
  / "\n"

Comment
  = "#" [^\n\r]*

Name
  = !Keyword name:([A-Z_a-z] WordChar* { return leaf("Name"); }) _ { return name; }

Name_InBrackets
  = !Keyword_InBrackets name:([A-Z_a-z] WordChar* { return leaf("Name"); }) __InBrackets
    { return name; }

WordChar
  = [0-9A-Z_a-z]

Keyword
  = DEF
  / IF
  / ELSE
  / WHILE
  / RETURN

Keyword_InBrackets
  = DEF_INBRACKETS
  / IF_INBRACKETS
  / ELSE_INBRACKETS
  / WHILE_INBRACKETS
  / RETURN_INBRACKETS

DEF
  = "def" !WordChar _

DEF_INBRACKETS
  = "def" !WordChar __InBrackets

IF
  = "if" !WordChar _

IF_INBRACKETS
  = "if" !WordChar __InBrackets

ELSE
  = "else" !WordChar _

ELSE_INBRACKETS
  = "else" !WordChar __InBrackets

WHILE
  = "while" !WordChar _

WHILE_INBRACKETS
  = "while" !WordChar __InBrackets

RETURN
  = "return" !WordChar _

RETURN_INBRACKETS
  = "return" !WordChar __InBrackets

// The current offset.
_Here
  = "" { return peg$currPos; }

// Notes the symbols. A _Keep, a _Restore or an _Undo follows.
_Save
  = &{ saved.push(trail); return true; }

// Drops the symbols pushed since _Save.
_Restore
  = &{ rewind(saved.pop()); return true; }

// Drops the symbols pushed since _Save, and fails.
_Undo
  = &{ rewind(saved.pop()); return false; } .

const startName = options.start ?? parser.starts[0];
if (!parser.starts.includes(startName)) throw new Error(`Can't start parsing from rule "${startName}".`);
if (options.peg$library) throw new Error("This grammar counts bytes, so another cannot import it. Call its parse from an action.");
if (options.startRule && !/^start(_\d+)?$/.test(options.startRule)) {
  throw new Error("startRule skips the rule that makes the result. Translate with -s, and use the option start.");
}

/** @type {() => number} Returns the length that matched. With options.prefix, the rest is skipped. */
function finishMatch() {
  const consumed = currPos();
  if (options.prefix) moveTo(input.length);
  return indexes ? indexes[consumed] : consumed;
}

// {{if needs "finishTree"}}{{use "Node"}}
/** @type {(root: Node) => Node} Copies a tree, with indexes for its byte offsets. It may be too deep for recursion. */
function withIndexes(root) {
  const top = [root];
  for (const todo = [top]; todo.length > 0; ) {
    todo.pop().forEach((old, i, siblings) => {
      if (typeof old?.start !== "number") return; // the value of an action that was added by hand
      siblings[i] = { ...old, start: indexes[old.start], end: indexes[old.end] };
      if (old.children) todo.push((siblings[i].children = old.children.slice()));
    });
  }
  return top[0];
}

/** @type {(root: Node) => Node | { tree: Node, consumed: number }} Returns the result of parse. */
function finishTree(root) {
  const tree = indexes ? withIndexes(root) : root;
  const consumed = finishMatch();
  return options.prefix ? { tree, consumed } : tree;
}
// {{end}}

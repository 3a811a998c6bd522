// {{if needs "finishMatch"}}
/** @returns {number} how many bytes matched; with options.prefix, the rest is skipped */
function finishMatch() {
  const consumed = peg$currPos;
  if (options.prefix) peg$currPos = input.length;
  return consumed;
}
// {{end}}

// {{if needs "finishTree"}}{{use "Node" "finishMatch"}}
/** @type {(tree: Node) => Node | { tree: Node, consumed: number }} */
function finishTree(tree) {
  const consumed = finishMatch();
  return options.prefix ? { tree, consumed } : tree;
}
// {{end}}

// {{if needs "chooseStart"}}
/** @type {(names: string[]) => string} */
function chooseStart(names) {
  const name = options.start ?? names[0];
  if (!names.includes(name)) throw new Error(`Can't start parsing from rule "${name}".`);
  return name;
}
// {{end}}

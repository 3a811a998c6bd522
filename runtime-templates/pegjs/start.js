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

// {{if needs "decodeExpectedLiterals"}}
/** @type {() => void} Makes errors show an expected literal as the text that its bytes spell. */
function decodeExpectedLiterals() {
  const spell = (literal) => {
    const raw = Uint8Array.from(literal.text, (byte) => byte.charCodeAt(0));
    const text = utf8.decode(raw);
    if (!text.includes("\ufffd")) return { ...literal, text };
    return peg$otherExpectation(Array.from(raw, (byte) => `0x${byte.toString(16).padStart(2, "0")}`).join(" "));
  };
  const build = peg$buildStructuredError;
  peg$buildStructuredError = (expected, found, location) =>
    build(expected.map((item) => (item.type === "literal" ? spell(item) : item)), found, location);
}
// {{end}}

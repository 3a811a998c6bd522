// A parse runs to its end without calling out, so its state can lie in the
// variables of this module, where it is quickest to reach.

/** What stands in place of an offset when nothing matched. */
const FAIL = -1;

/**
 * @typedef {object} Options
 * @property {string} [start]
 * @property {string} [startRule] Peggy's, which is refused
 * @property {boolean} [prefix]
 * @property {"bytes" | "utf16"} [offsets]
 * @property {unknown} [grammarSource]
 * @property {number} [maxDepth]
// {{if needs "maxSteps"}}
 * @property {number} [maxSteps]
// {{end}}
 */

/**
 * @typedef {object} Engine A grammar, and the means to run it from the start rule with a given number.
 * @property {string[]} starts
 * @property {(start: number, build: boolean, options: Options) => number} run returns the offset after the match, or FAIL
 * @property {(start: number, options: Options) => void} explain goes over a rejected input, and calls noteExpected
 * @property {string[]} layout the items that an error lists last
// {{if .Tree}}
 * @property {Names} names
// {{end}}
 */

// {{if .Tree}}
/** @type {(engine: Engine, source: string | Uint8Array, options: Options) => Node | { tree: Node, consumed: number }} */
function parseWith(engine, source, options) {
  try {
    const length = accept(engine, source, options, true);
    resolve(0, 0, length);
    const tree = makeTree(edits[1], engine.names, source);
    return options.prefix ? { tree, consumed: offsetFor(length) } : tree;
  } finally {
    release();
  }
}
// {{end}}

/** @type {(engine: Engine, source: string | Uint8Array, options: Options) => number} */
function matchWith(engine, source, options) {
  try {
    return offsetFor(accept(engine, source, options, false));
  } finally {
    release();
  }
}

/** @type {(engine: Engine, source: string | Uint8Array, options: Options, build: boolean) => number} Returns the length that matched, or throws. */
function accept(engine, source, options, build) {
  openInput(source, options);
  const start = engine.starts.indexOf(options.start ?? engine.starts[0]);
  if (start < 0) throw new Error(`Can't start parsing from rule "${options.start}".`);
  // "start" is the default rule of the Peggy output, so a caller of that may pass it.
  if (options.startRule && options.startRule !== "start") throw new Error("startRule is not an option. Translate with -s, and use the option start.");
  const length = engine.run(start, build, options);
  if (length === input.length || (length !== FAIL && options.prefix)) return length;
  engine.explain(start, options);
  throw rejection(engine.layout);
}

/** @type {(name: string, value: unknown, otherwise: number) => number} Checks an option that sets a limit. */
function limitOption(name, value, otherwise) {
  if (value === undefined) return otherwise;
  if (typeof value !== "number" || !(value >= 1)) throw new TypeError(`${name} is a number, 1 or more`);
  return Math.floor(value);
}

/** @type {() => void} Forgets a pass over the input, in time for the next. */
function resetPass() {
  farthest = 0;
  if (tried.size > 0) tried.clear();
  // {{if .Tree}}
  resetEdits();
  // {{end}}
  // {{if .Symbols}}
  resetSymbols();
  // {{end}}
  // {{if .Memo}}
  resetMemo();
  // {{end}}
}

/** @type {() => void} Leaves the module as it was before the parse. */
function release() {
  resetPass();
  closeInput();
}

// A Peggy plugin that removes a grammar's code, so that none of it ever runs.
"use strict";

/**
 * The parts of Peggy's syntax tree that matter here.
 * @typedef {object} Node
 * @property {string} type
 * @property {object} location
 * @property {Node} [expression]
 * @property {Node | null} [delimiter]
 * @property {Node | null} [min]
 * @property {Node | null} [max]
 * @property {Node[]} [elements]
 * @property {Node[]} [alternatives]
 *
 * @typedef {{ rules: Node[], imports: Node[], initializer: unknown, topLevelInitializer: unknown }} Grammar
 * @typedef {{ error(message: string, location: object): void }} Session
 * @typedef {(grammar: Grammar, options: object, session: Session) => void} Pass
 */

const DECIDES_MATCHES = ["semantic_and", "semantic_not", "function", "variable", "grammar_import"];

/** @type {Pass} */
function removeCode(grammar, _options, session) {
  /** @type {(node: Node | null | undefined) => void} */
  function visit(node) {
    if (!node) return;
    if (DECIDES_MATCHES.includes(node.type)) {
      session.error("This code decides what matches, so the grammar cannot be run without its code; if you trust it, give --run-code", node.location);
    }
    // Labels go too, as only code uses them.
    if (node.type === "action" || node.type === "labeled") Object.assign(node, { type: "group", pick: false });
    [node.expression, node.delimiter, node.min, node.max].forEach(visit);
    (node.elements ?? node.alternatives)?.forEach(visit);
  }
  grammar.initializer = grammar.topLevelInitializer = null;
  [...grammar.imports, ...grammar.rules].forEach(visit);
}

/** @type {(config: { passes: Record<string, Pass[]>, reservedWords: string[] }) => void} */
exports.use = function (config) {
  Object.values(config.passes)[0].unshift(removeCode);
  config.reservedWords = []; // labels no longer become variables
};

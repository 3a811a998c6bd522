// Evaluates arithmetic with the parser translated from examples/calc.nez.
//
//   neztrans translate -t js ../../calc.nez
//   node evaluate.mjs "1 + 2 * (3 - -4)"
import { parse, SyntaxError } from "./calc.mjs";

/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATIONS = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => Math.trunc(a / b),
  Neg: (a) => -a,
};

/** @type {(node: import("./calc.mjs").Node) => number} */
const evaluate = (node) => (node.children ? OPERATIONS[node.tag](...node.children.map(evaluate)) : Number(node.text));

try {
  console.log(evaluate(parse(process.argv[2] ?? "")));
} catch (error) {
  if (!(error instanceof SyntaxError)) throw error;
  console.error(`column ${error.location.start.column}: ${error.message}`);
  process.exitCode = 1;
}

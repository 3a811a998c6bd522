// Evaluates arithmetic with the parser translated from examples/calc.nez.
//
//   neztrans translate -t pegjs ../../calc.nez
//   npx peggy -o calc.js calc.pegjs
//   node evaluate.js "1 + 2 * (3 - -4)"
"use strict";

const calc = require("./calc.js");

/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATIONS = {
  Add: (a, b) => a + b,
  Sub: (a, b) => a - b,
  Mul: (a, b) => a * b,
  Div: (a, b) => Math.trunc(a / b),
  Neg: (a) => -a,
};

/** @type {(node: { tag: string, text?: string, children?: object[] }) => number} */
const evaluate = ({ tag, text, children }) =>
  tag === "Int" ? Number(text) : OPERATIONS[tag](...children.map(evaluate));

try {
  console.log(evaluate(calc.parse(process.argv[2] ?? "")));
} catch (error) {
  if (!(error instanceof calc.SyntaxError)) throw error;
  console.error(`column ${error.location.start.column}: ${error.message}`);
  process.exitCode = 1;
}

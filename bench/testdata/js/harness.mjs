// harness PARSER FILE SECONDS
//
// Prints the best time of a parse, in seconds, and the number of nodes. The parser
// gets a string, as Peggy's and acorn do, and so pays for making bytes of it.
import fs from "node:fs";

/** @type {(root: any) => number} */
function countNodes(root) {
  let count = 0;
  for (const todo = typeof root === "number" ? [] : [root]; todo.length > 0; count++) {
    for (const child of todo.pop().children ?? []) todo.push(child);
  }
  return count;
}

const [name, file, seconds] = process.argv.slice(2);
if (seconds === undefined) {
  console.error("usage: harness PARSER FILE SECONDS");
  process.exit(2);
}
const { parse } = await import(`./${name}.mjs`);
const input = fs.readFileSync(file, "utf8");
const nodes = countNodes(parse(input));
const deadline = performance.now() + 1000 * Number(seconds);
let best = Infinity;
do {
  const start = performance.now();
  parse(input);
  best = Math.min(best, performance.now() - start);
} while (performance.now() < deadline);
console.log(`${best / 1000} ${nodes}`);

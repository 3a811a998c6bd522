#!/usr/bin/env node
// harness PARSER FILE SECONDS
//
// Prints the best time of a parse, in seconds, and the number of nodes. Every
// parser gets the same string, so an emitted one pays for making bytes of it.
"use strict";

const fs = require("node:fs");

/** @type {(root: unknown) => number} */
function countNodes(root) {
  let count = 0;
  for (const todo = root?.tag === undefined ? [] : [root]; todo.length > 0; count++) {
    for (const child of todo.pop().children ?? []) todo.push(child);
  }
  return count;
}

const [name, file, seconds] = process.argv.slice(2);
if (seconds === undefined) {
  console.error("usage: harness PARSER FILE SECONDS");
  process.exit(2);
}
const { parse } = require(`./${name}.js`);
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

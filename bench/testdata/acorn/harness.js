#!/usr/bin/env node
// harness FILE SECONDS
//
// Prints the best time, in seconds, that a warm acorn takes to parse FILE.
"use strict";

const [file, seconds] = process.argv.slice(2);
const acorn = require("acorn");
const source = require("node:fs").readFileSync(file, "utf8");

const warmRuns = 30;
const deadline = performance.now() + 1000 * Number(seconds);
let best = Infinity;
for (let run = 0; run < warmRuns || performance.now() < deadline; run++) {
  const start = performance.now();
  acorn.parse(source, { ecmaVersion: 5 });
  best = Math.min(best, performance.now() - start);
}
console.log(`${best / 1000} 0`);

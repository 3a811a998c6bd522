// Prints how many steps it takes g.js to accept input.txt, and gives up once that
// passes the limit in the first argument. A step is a call of a rule or of a
// function of the runtime, or an iteration of a for loop with a block.
"use strict";

const fs = require("node:fs");

const limit = Number(process.argv[2]);
let steps = 0;

function step() {
  if (++steps <= limit) return;
  fs.writeSync(1, `${steps}\n`);
  process.exit(0);
}

const source = fs.readFileSync("g.js", "utf8").replace(/^ *(function [\w$]+|for )\(.*\) \{$/gm, "$& step();");
if (!/function peg\$parsestart\(\) \{ step/.test(source)) throw new Error("the rules are not counted");
const parser = {};
new Function("module", "step", source)(parser, step);
parser.exports.parse(fs.readFileSync("input.txt"));
console.log(String(steps));

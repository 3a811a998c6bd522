// Runs files through the parser in source.js, and prints a line of JSON for each.
//
//   node source_main.js [--prefix] [--start RULE] FILE...
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const { isMainThread, parentPort, Worker, workerData } = require("node:worker_threads");

const STACK_MEGABYTES = 64;

/**
 * With peg$library, a parser tells how far it came in place of throwing.
 * @typedef {{ peg$result: unknown, peg$FAILED: unknown, peg$currPos: number, peg$maxFailPos: number }} Outcome
 * @typedef {{ parse(text: string, options: { startRule?: string, peg$library: true }): Outcome }} Parser
 */

/** @type {(kind: string, before: string, message: string) => object} */
function failure(kind, before, message) {
  const lines = before.split("\n");
  const column = [...lines[lines.length - 1]].length + 1;
  return { ok: false, error: { kind, offset: Buffer.byteLength(before), line: lines.length, column, message } };
}

/** @type {(parser: Parser, text: string, startRule: string | undefined, prefix: boolean) => object} */
function parse(parser, text, startRule, prefix) {
  let outcome;
  try {
    outcome = parser.parse(text, { startRule, peg$library: true });
  } catch (error) {
    if (error instanceof RangeError) return failure("limit", "", error.message);
    // These are faults in the grammar's code. Any other throw is its way to reject the input.
    if (error instanceof ReferenceError || error instanceof TypeError) throw error;
    return failure("syntax", "", `the grammar's code throws ${error}`);
  }
  if (outcome.peg$result !== outcome.peg$FAILED && (prefix || outcome.peg$currPos === text.length)) {
    // Half of a surrogate pair counts as three of its four bytes, so it equals no match of whole characters.
    return { ok: true, consumed: Buffer.byteLength(text.slice(0, outcome.peg$currPos)) };
  }
  return failure("syntax", text.slice(0, Math.max(outcome.peg$maxFailPos, outcome.peg$currPos)), "Peggy rejects the input");
}

// The work is done in a thread, because a thread can be given a larger stack.
if (isMainThread) {
  new Worker(__filename, { workerData: process.argv.slice(2), stdout: true, resourceLimits: { stackSizeMb: STACK_MEGABYTES } })
    .on("message", (line) => console.log(line))
    .on("error", (error) => {
      console.error(error);
      process.exitCode = 1;
    })
    .stdout.resume(); // what the grammar's code prints is dropped
} else {
  /** @type {Parser} */
  const parser = require(path.join(__dirname, "source.js"));
  /** @type {string[]} */
  const args = workerData;
  let prefix = false;
  let start;
  for (let i = 0; i < args.length; i++) {
    const file = args[i];
    if (file === "--prefix") prefix = true;
    else if (file === "--start") start = args[++i];
    else parentPort?.postMessage(JSON.stringify({ file, ...parse(parser, fs.readFileSync(file, "utf8"), start, prefix) }));
  }
}

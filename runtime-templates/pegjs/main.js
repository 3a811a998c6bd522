// Parses files with GRAMMAR_NAME.js, and prints a line of JSON for each. The header of
// GRAMMAR_NAME.pegjs says how to build that.
//
//   node GRAMMAR_NAME_main.js [--prefix] [--start RULE] FILE...
//
// --start applies to the files after it. The exit status is 1 if a file was
// rejected, and 2 for bad usage or a file that cannot be read.
"use strict";

const { isUtf8 } = require("node:buffer");
const fs = require("node:fs");
const { isMainThread, Worker, workerData } = require("node:worker_threads");
const parser = require("./GRAMMAR_NAME.js");

const STARTS = [/*{{.Starts}}*/];
const USAGE = "usage: GRAMMAR_NAME_main.js [--prefix] [--start RULE] FILE...";
const STACK_MEGABYTES = 64;

// {{include "../js/arguments.js"}}

// {{include "../js/output.js"}}

/** @type {(line: Buffer) => number} A byte that is not UTF-8 counts as a character. */
function countCharacters(line) {
  let count = 0;
  for (let i = 0; i < line.length; count++) {
    const size = line[i] < 0xc0 ? 1 : line[i] < 0xe0 ? 2 : line[i] < 0xf0 ? 3 : 4;
    i += size > 1 && isUtf8(line.subarray(i, i + size)) ? size : 1;
  }
  return count;
}

/** @type {(error: Error & { code?: string }, data: Buffer) => object} */
function describe(error, data) {
  if (error instanceof RangeError || error.code === "ERR_STRING_TOO_LONG") {
    const message = `the input is too deeply nested or too large: ${error.message}`;
    return { kind: "limit", offset: 0, line: 1, column: 1, message };
  }
  if (!(error instanceof parser.SyntaxError)) throw error;
  const { offset, line } = error.location.start;
  const before = data.subarray(0, offset);
  const column = countCharacters(before.subarray(before.lastIndexOf("\n") + 1)) + 1;
  const place = { kind: "syntax", offset, line, column, message: error.message };
  // An added action may call error(), and earlier releases left the wording to the generator.
  if (!error.expected || error.message.startsWith("Expected")) return place;
  return { ...place, expected: error.expected.map((item) => item.description), found: error.found ?? "" };
}

/** @type {(file: string, options: { start: any, prefix: boolean }) => boolean} */
function parseFile(file, options) {
  const data = fs.readFileSync(file === "-" ? 0 : file);
  /** @type {any} */
  let result;
  try {
    result = parser.parse(data, options);
  } catch (error) {
    print(`${JSON.stringify({ file, ok: false, error: describe(error, data) })}\n`);
    return false;
  }
  printResult(file, options.prefix || typeof result === "number" ? result : { consumed: data.length, tree: result });
  return true;
}

// The work is done in a thread, because a thread can be given a larger stack.
if (isMainThread) {
  const resourceLimits = { stackSizeMb: STACK_MEGABYTES };
  new Worker(__filename, { workerData: process.argv.slice(2), resourceLimits })
    .on("error", (error) => {
      console.error(error.message);
      process.exit(2);
    })
    .on("exit", (status) => process.exit(status));
} else {
  const { prefix, jobs } = readArguments(workerData, STARTS);
  for (const { file, start } of jobs) {
    if (!parseFile(file, { start, prefix })) process.exitCode = 1;
    flush();
  }
}

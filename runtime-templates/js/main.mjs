// Parses files with MODULE_NAME.mjs, and prints a line of JSON for each.
//
//   node MODULE_NAME_main.mjs ARGUMENTS
//
// --start applies to the files after it. The exit status is 1 if a file was
// rejected, and 2 for bad usage or a file that cannot be read.
import fs from "node:fs";
// {{if needs "load"}}
import { load, SyntaxError } from "./MODULE_NAME.mjs";
// {{else}}
import { isMainThread, Worker } from "node:worker_threads";
import { parse, starts, SyntaxError } from "./MODULE_NAME.mjs";
// {{end}}

const USAGE = "usage: MODULE_NAME_main.mjs ARGUMENTS";

// {{include "../js/arguments.js"}}

// {{include "../js/output.js"}}

/** @type {(error: any) => object} */
function describe(error) {
  if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  const { offset = 0, line = 1, column = 1 } = /** @type {any} */ (error).location?.start ?? {};
  const place = { offset, line, column, message: error.message };
  if (!(error instanceof SyntaxError)) return { kind: "limit", ...place };
  return { kind: "syntax", ...place, expected: error.expected.map((item) => item.description), found: error.found ?? "" };
}

/** @type {(parse: (input: Uint8Array, options: any) => any, file: string, options: { start: string, prefix: boolean }) => boolean} */
function parseFile(parse, file, options) {
  const data = fs.readFileSync(file === "-" ? 0 : file);
  let result;
  try {
    result = parse(data, options);
  } catch (error) {
    print(`${JSON.stringify({ file, ok: false, error: describe(error) })}\n`);
    return false;
  }
  printResult(file, options.prefix || typeof result === "number" ? result : { consumed: data.length, tree: result });
  return true;
}

/** @type {(args: string[]) => void} */
function main(args) {
  try {
    // {{if needs "load"}}
    const bytecode = args.shift();
    if (bytecode === undefined || bytecode.startsWith("-")) throw new Error(USAGE);
    const { parse, starts } = load(fs.readFileSync(bytecode), bytecode);
    // {{end}}
    const { prefix, jobs } = readArguments(args, starts);
    for (const { file, start } of jobs) {
      if (!parseFile(parse, file, { start, prefix })) process.exitCode = 1;
      flush();
    }
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 2;
  }
}

// {{if needs "load"}}
main(process.argv.slice(2));
// {{else}}
// The work is done in a thread, because a thread can be given a larger stack.
if (isMainThread) {
  new Worker(new URL(import.meta.url), { argv: process.argv.slice(2), resourceLimits: { stackSizeMb: 64 } })
    .on("error", (error) => {
      console.error(error.message);
      process.exit(2);
    })
    .on("exit", (status) => (process.exitCode = status));
} else {
  main(process.argv.slice(2));
}
// {{end}}

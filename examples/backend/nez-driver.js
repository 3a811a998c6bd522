// The driver protocol: PARSER.js [--prefix] [--start RULE] FILE...
"use strict";

const { isUtf8 } = require("node:buffer");
const fs = require("node:fs");

/** @import { Node, Parser } from "./nez-runtime.js" */

/** @type {(root: Node, data: Buffer) => string} JSON.stringify would run out of stack on a deep tree. */
function spellTree(root, data) {
  let json = "";
  /** @type {(Node | string)[]} */
  const todo = [root];
  for (let next = todo.pop(); next; next = todo.pop()) {
    if (typeof next === "string") {
      json += next;
      continue;
    }
    const { tag, start, end, text, children } = next;
    const head = { label: next.label || undefined, tag, start, end };
    if (children.length > 0) {
      json += `${JSON.stringify(head).slice(0, -1)},"children":[`;
      todo.push("]}");
      for (let i = children.length - 1; i > 0; i--) todo.push(children[i], ",");
      todo.push(children[0]);
    } else {
      const bytes = text === undefined ? data.subarray(start, end) : Buffer.from(text, "latin1");
      json += JSON.stringify(isUtf8(bytes) ? { ...head, text: bytes.toString() } : { ...head, hex: bytes.toString("hex") });
    }
  }
  return json;
}

/** @type {(data: Buffer, offset: number) => object} A byte that is not UTF-8 counts as a character. */
function locate(data, offset) {
  let [line, column] = [1, 1];
  for (let i = 0; i < offset; ) {
    [line, column] = data[i] === 0x0a ? [line + 1, 1] : [line, column + 1];
    i += [1, 2, 3, 4].find((size) => isUtf8(data.subarray(i, i + size))) ?? 1;
  }
  return { offset, line, column };
}

/** @type {(file: string, parse: Parser, prefix: boolean) => string} */
function parseFile(file, parse, prefix) {
  const data = fs.readFileSync(file);
  /** @type {(kind: string, offset: number, message: string) => string} */
  const reject = (kind, offset, message) => {
    process.exitCode = 1;
    return JSON.stringify({ file, ok: false, error: { kind, ...locate(data, offset), message } });
  };
  try {
    const result = parse(data, prefix);
    if (!result.ok) return reject("syntax", result.offset, "unexpected input");
    const tree = result.tree ? `,"tree":${spellTree(result.tree, data)}` : "";
    return `{"file":${JSON.stringify(file)},"ok":true,"consumed":${result.consumed}${tree}}`;
  } catch (error) {
    if (error instanceof RangeError) return reject("limit", 0, error.message);
    throw error;
  }
}

/** @type {(parsers: Map<string, Parser>) => Promise<void>} */
module.exports = async (parsers) => {
  const args = process.argv.slice(2);
  let [parse] = parsers.values();
  let [prefix, onlyFiles] = [false, false];
  try {
    for (let i = 0; i < args.length; i++) {
      if (onlyFiles || !args[i].startsWith("-")) {
        const line = `${parseFile(args[i], parse, prefix)}\n`;
        await new Promise((flushed) => process.stdout.write(line, flushed));
      } else if (args[i] === "--") onlyFiles = true;
      else if (args[i] === "--prefix") prefix = true;
      else if (args[i] === "--start" && parsers.has(args[i + 1])) parse = /** @type {Parser} */ (parsers.get(args[++i]));
      else throw new Error(`usage: [--prefix] [--start ${[...parsers.keys()].join("|")}] FILE...`);
    }
  } catch (error) {
    console.error(String(error));
    process.exitCode = 2;
  }
};

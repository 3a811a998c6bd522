// steps.mjs TARGET LIMIT
//
// Parses standard input with a module whose functions call step, and prints how often they did.
import fs from "node:fs";

const [target, limit] = process.argv.slice(2);
let steps = 0;
globalThis.step = () => {};
const { parse } = target === "js" ? await import("./g.mjs") : (await import("./nezvm.mjs")).load(fs.readFileSync("g.nzb"));

function finish() {
  fs.writeSync(1, String(steps));
  process.exit(0);
}

const most = Number(limit);
globalThis.step = () => ++steps > most && finish();
parse(fs.readFileSync(0));
finish();

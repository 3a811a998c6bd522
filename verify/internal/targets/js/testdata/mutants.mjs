// Loads each mutant of g.nzb, and runs those that the machine accepts.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { BytecodeError, load, SyntaxError } from "./nezvm.mjs";

const original = fs.readFileSync("g.nzb");
const { input, mutants } = JSON.parse(fs.readFileSync("mutants.json", "utf8"));
assert.ok(mutants.some((m) => m.Refused) && mutants.some((m) => !m.Refused));
load(original).parse(input);

for (const mutant of mutants) {
  const data = Buffer.concat([original.subarray(0, mutant.At), Buffer.from(mutant.Insert, "base64"), original.subarray(mutant.At + mutant.Cut)]);
  createHash("sha256").update(data.subarray(0, 12)).update(data.subarray(44)).digest().copy(data, 12);
  if (mutant.Refused) {
    assert.throws(() => load(data), BytecodeError, JSON.stringify(mutant));
    continue;
  }
  const { parse, match } = load(data);
  for (const text of [input, input.slice(0, 3)]) {
    try {
      assert.ok(match(text, { maxSteps: 10_000 }) <= Buffer.byteLength(text));
      assert.ok(parse(text, { maxSteps: 10_000 }).end <= Buffer.byteLength(text));
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof BytecodeError || (error instanceof RangeError && "location" in error))) throw error;
    }
  }
}
console.log("ok");

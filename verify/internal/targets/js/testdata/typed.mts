// Uses the types of calc.nez from js, jsvm and pegjs, and those of a recogniser.
import * as peggy from "./calc.js";
import { match, parse, starts, SyntaxError, type Label, type Node } from "./calc.mjs";
import { BytecodeError, load, type Node as AnyNode } from "./nezvm.mjs";
import * as plain from "./plain.mjs";

// This compiles only if the cases are all the tags.
function arity(node: Node): number {
  switch (node.tag) {
    case "Int":
      return 0;
    case "Neg":
      return 1;
    case "Add":
    case "Sub":
    case "Mul":
    case "Div":
      return 2;
  }
}

const textOf = (node: AnyNode): string => (node.children ? node.children.map(textOf).join("") : node.text);

export const replacements: [typeof peggy.parse, typeof parse] = [parse, peggy.parse];
export const labels: Record<Label, true> = { left: true, right: true, of: true };
export const lengths: number[] = [plain.parse("a", { start: "Raw" }), match("1", { start: starts[0] }), load<number, number>(new ArrayBuffer(0)).parse("1")];

try {
  arity(parse("1", { offsets: "utf16", maxDepth: 9 }));
  textOf(parse(new Uint8Array(), { prefix: true }).tree);
  textOf(load(new Uint8Array()).parse("1", { maxSteps: 9 }));
  // @ts-expect-error: there is no such start
  parse("1", { start: "Sum" });
  // @ts-expect-error: a prefix comes with its length
  arity(parse("1", { prefix: true }));
} catch (error) {
  if (error instanceof SyntaxError) error.expected.map((item) => item.description.length + error.location.start.line);
  if (error instanceof BytecodeError) error.message.trim();
}

// Uses the types of calc.nez, those that `peggy --dts` makes of them, and those of a recogniser.
import { parse, SyntaxError, type Label, type Node } from "./calc.js";
import * as generated from "./parser.js";
import * as plain from "./plain.js";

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

const textOf = (node: Node): string => (node.children ? node.children.map(textOf).join("") : node.text);

export const labels: Record<Label, true> = { left: true, right: true, of: true };
export const length: number = plain.parse("[]", { start: "Value" });

try {
  arity(parse("1", { offsets: "utf16" }));
  textOf(parse(new Uint8Array(), { prefix: true }).tree);
  arity(generated.parse("1"));
  // @ts-expect-error: there is no such tag
  void (generated.parse("1").tag === "Plus");
  // @ts-expect-error: there is no such start
  parse("1", { start: "Sum" });
  // @ts-expect-error: a prefix comes with its length
  arity(parse("1", { prefix: true }));
} catch (error) {
  if (error instanceof SyntaxError) error.expected.map((item) => item.description.length + error.location.start.line);
}

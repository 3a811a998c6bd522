// {{/* What the declarations of js and jsvm share. They supply Start, Tag and Label. */}}
// {{include "../js/nodes.d.mts"}}

export interface Options {
  start?: Start;
  /** Whether input may be left over. */
  prefix?: boolean;
  /** What offsets and lengths count: bytes of UTF-8, the default, or indexes into the input string. */
  offsets?: "bytes" | "utf16";
  /** The `source` of an error's location. */
  grammarSource?: unknown;
  /** How deep the parse may nest before it throws a RangeError. */
  maxDepth?: number;
  // {{if needs "maxSteps"}}
  /** How many instructions it may run before it throws a RangeError. */
  maxSteps?: number;
  // {{end}}
}

export interface Position {
  offset: number;
  line: number;
  column: number;
}

/** What a parser throws when it rejects the input. */
export class SyntaxError extends Error {
  private constructor();
  expected: { type: string; description: string }[];
  /** It is null at the end of the input. */
  found: string | null;
  location: { source?: unknown; start: Position; end: Position };
  /** Shows the line with a caret. */
  format(sources: { source: unknown; text: string }[]): string;
}

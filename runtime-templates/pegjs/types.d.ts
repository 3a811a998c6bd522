// The types of GRAMMAR_NAME.js, which is built from GRAMMAR_NAME.pegjs.

/** The rules that a parse can start from. */
export type Start =/*{{.Starts}}*/;

// {{if .Tree}}
export type Tag =/*{{.Tags}}*/;

export type Label =/*{{.Labels}}*/;
// {{end}}

// {{include "../js/nodes.d.mts"}}

export interface Options {
  start?: Start;
  /** Whether input may be left over. */
  prefix?: boolean;
  /** What offsets and lengths count: bytes of UTF-8, the default, or indexes into the input string. */
  offsets?: "bytes" | "utf16";
  /** With Peggy, the `source` of an error's location. */
  grammarSource?: unknown;
}

export function parse(input: string | Uint8Array, options: Options & { prefix: true }): PrefixResult;
export function parse(input: string | Uint8Array, options?: Options & { prefix?: false }): Result;
export function parse(input: string | Uint8Array, options?: Options): Result | PrefixResult;

export interface Position {
  offset: number;
  line: number;
  column: number;
}

/** What parse throws when it rejects the input. */
export class SyntaxError extends Error {
  private constructor();
  expected: { type: string; description: string }[];
  /** It is null at the end of the input. */
  found: string | null;
  location: { source?: unknown; start: Position; end: Position };
  /** Shows the line with a caret. PEG.js lacks it. */
  format(sources: { source: unknown; text: string }[]): string;
}

// The types of nezvm.mjs.

export type Start = string;
export type Tag = string;
export type Label = string;

// {{include "../js/types.d.mts"}}

/** A loaded grammar. Its functions need no `this`. */
export interface Parser<Whole = Result, Prefix = PrefixResult> {
  /** The rules that a parse can start from. The first is the default. */
  readonly starts: readonly Start[];
  /** It is false for bytecode made with --no-tree, whose `parse` is `match`. */
  readonly buildsTrees: boolean;
  parse(input: string | Uint8Array, options: Options & { prefix: true }): Prefix;
  parse(input: string | Uint8Array, options?: Options & { prefix?: false }): Whole;
  parse(input: string | Uint8Array, options?: Options): Whole | Prefix;
  /** Returns the length that matched, and builds no tree. */
  match(input: string | Uint8Array, options?: Options): number;
}

/** Checks the content of a .nzb file, which errors call by the given name. For one made with --no-tree, write `load<number, number>`. */
export function load<Whole = Result, Prefix = PrefixResult>(bytecode: Uint8Array | ArrayBuffer, name?: string): Parser<Whole, Prefix>;

/** What is thrown for a file that is damaged, or is for another machine. */
export class BytecodeError extends Error {
  private constructor();
}

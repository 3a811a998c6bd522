// {{/* What a parse returns, for js, jsvm and pegjs. They supply Tag and Label. */}}
// {{if .Tree}}
interface Common {
  /** What its parent calls it. */
  label?: Label;
  tag: Tag;
  start: number;
  end: number;
}

export interface Branch extends Common {
  /** One or more. */
  children: Node[];
  text?: undefined;
  bytes?: undefined;
}

export interface Leaf extends Common {
  children?: undefined;
  text: string;
  /** The exact bytes, if they are not valid UTF-8. */
  bytes?: Uint8Array;
}

export type Node = Branch | Leaf;

export type Result = Node;

export interface PrefixResult {
  tree: Node;
  consumed: number;
}
// {{else}}
/** The length that matched. */
export type Result = number;

export type PrefixResult = number;
// {{end}}

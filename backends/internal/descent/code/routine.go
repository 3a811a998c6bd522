package code

// A Routine is the name of a function of the runtime, and of its part of the templates.
// runtime-templates/golang has each of them.
type Routine string

// These read the input. Each comment shows the arguments.
const (
	SkipTo       Routine = "skipTo"       // (pos, Byte): the offset of that byte, or End
	SkipToEither Routine = "skipToEither" // (pos, Byte, Byte): likewise
	Caseless     Routine = "caseless"     // (pos, Text): whether that text, in lower case, stands there in any case
	SkipChar     Routine = "skipChar"     // (pos, Chars): the offset after one of those characters, or Fail
	SkipAnyChar  Routine = "skipAnyChar"  // (pos): the same for any character outside ASCII
)

// A stride returns an offset up to which all bytes, from pos on, are of some kind. It
// may stop short of the end of their run, as it does near the end of the input.
const (
	StrideSpaces Routine = "strideSpaces" // (pos)
	StrideRange  Routine = "strideRange"  // (pos, Byte, Byte): those in that range of ASCII
	StrideText   Routine = "strideText"   // (pos, Byte, Byte, Byte): ASCII from the first on, but for the other two
	StrideChars  Routine = "strideChars"  // (pos): well-formed characters outside ASCII
)

// IsStride reports whether r is one of the strides.
func (r Routine) IsStride() bool {
	return r == StrideSpaces || r == StrideRange || r == StrideText || r == StrideChars
}

// These work on the stack of edits. A mark is a height of it.
const (
	Leaf      Routine = "leaf"      // (start, end, Tag): adds a node
	Build     Routine = "build"     // (mark, start, end, Tag): makes a node of the edits from the mark on
	Branch    Routine = "branch"    // is Build, where those edits are all links; there may be none
	Fold      Routine = "fold"      // (mark, end, Tag, Label): is Build, with the node under the mark as the first child
	FoldFrom  Routine = "foldFrom"  // (mark, start, end, Tag, Label): the same, with another start than that child's
	FoldLater Routine = "foldLater" // (Label): turns the node on top into a fold
	Attach    Routine = "attach"    // (Label): turns the node on top into a link
	Retag     Routine = "retag"     // (Tag): adds a tag
	Replace   Routine = "replace"   // (Replacement): adds a replacement
	Resolve   Routine = "resolve"   // (mark, start, end): resolves the edits from the mark on into a node
	Grow      Routine = "grow"      // (mark, start): resolves a node and folds, each of which spans from start
)

// These work on the stack of symbols.
const (
	Declare      Routine = "declare"      // (Table, SymbolKind, start, end); a count is both start and end
	Unwind       Routine = "unwind"       // (height): drops the symbols above it
	Exists       Routine = "exists"       // (Table): whether it has a visible symbol
	ExistsText   Routine = "existsText"   // (Table, Text): whether that is one
	IsLatest     Routine = "isLatest"     // (Table, start, end): whether that text is its latest symbol
	IsKnown      Routine = "isKnown"      // (Table, start, end): whether that text is any of them
	SkipLatest   Routine = "skipLatest"   // (Table, pos): the offset after its latest symbol, or Fail
	LatestCount  Routine = "latestCount"  // (Table)
	DecimalCount Routine = "decimalCount" // (start, end): the count, or Fail
	MaskedCount  Routine = "maskedCount"  // (start, end, Mask, shift): likewise
	SymbolState  Routine = "symbolState"  // (): a number, not 0, that stands for all the symbols
)

// These work on the memo. The state is SymbolState, or 0 if symbols do not matter.
const (
	Recall   Routine = "recall"   // (rule, pos, state): repeats a known call and returns its result, or else Unknown
	Remember Routine = "remember" // (rule, pos, state, Work at the start, count of edits, result): returns the result
)

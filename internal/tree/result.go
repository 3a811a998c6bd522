package tree

// A Result is what a parser, ours or a translated one, makes of one input.
type Result struct {
	Consumed int
	Root     Node     // zero if no tree was asked for
	Failure  *Failure // nil if the input was accepted
}

// A Kind says why an input was not accepted.
type Kind string

// The kinds of failure that a parser reports itself.
const (
	Syntax Kind = "syntax" // the grammar rejects the input
	Limit  Kind = "limit"  // a stated limit stopped the parse, so there is no verdict
)

// The kinds of failure that a parser cannot report itself. Their messages name
// the toolchain and the input, and they have no position.
const (
	Crash   Kind = "crash" // the driver died, or printed something other than a result
	Timeout Kind = "timeout"
)

// A Failure tells where and why a parse stopped.
type Failure struct {
	Kind                 Kind
	Offset, Line, Column int
	Message              string
	// Expected and Found are those of docs/errors.md. Expected is nil for a limit,
	// and from a parser that does not say.
	Expected []string
	Found    string
	// If the input ends inside a bracket, the VM gives its Opener and the offset of that.
	Opener   string
	OpenedAt int
}

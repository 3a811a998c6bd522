package govm

import (
	"fmt"

	"github.com/neztrans/neztrans/internal/source"
)

// An Error tells why an input was not accepted.
type Error struct {
	// Limit is set if a limit, such as MaxDepth, stopped the parse. Otherwise
	// the grammar rejects the input, and the position is the farthest failure.
	Limit        bool
	Offset       int
	Line, Column int // from 1; columns count characters
	Message      string
	// The parser always sets this. It is a pointer so that errors can be compared with ==.
	*Rejection
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// A Rejection tells what the grammar wanted in place of what the input has. It
// is empty for a limit, and with Config.VerdictOnly.
type Rejection struct {
	// Expected lists all that could have stood at the offset, the likeliest first.
	Expected []string
	// Found is the word, character or line end there, and "" at the end of the input.
	Found string
	// If the input ends inside a bracket, a string or a comment, Opener is the text
	// that opened it, and OpenedAt its offset.
	Opener   string
	OpenedAt int
}

// A LineIndex turns the offsets of one input, such as those of a node's span, into
// lines and columns.
type LineIndex struct{ index *source.Index }

// NewLineIndex indexes an input, which must not change while the result is in use.
func NewLineIndex(input []byte) LineIndex { return LineIndex{source.NewIndex(input)} }

// Position returns the line and column of an offset, counted as those of an
// [Error] are. It returns zeros for an offset outside the input.
func (l LineIndex) Position(offset int) (line, column int) {
	if l.index == nil || offset < 0 || offset > l.index.Len() {
		return 0, 0
	}
	return l.index.Position(offset)
}

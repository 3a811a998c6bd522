package input

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
)

// Explain returns a failure as a compiler prints an error: the position and
// the message, then the line with a caret.
func Explain(name string, data []byte, f *tree.Failure) string {
	name = source.Printable(name)
	if f.Kind != tree.Syntax && f.Kind != tree.Limit {
		return fmt.Sprintf("%s: error: %s", name, f.Message) // ours, and printable already
	}
	line, column := source.Position(data, f.Offset)
	return fmt.Sprintf("%s:%d:%d: error: %s\n%s", name, line, column, source.Printable(Message(data, f)), source.Excerpt(data, f.Offset))
}

// Message returns a failure's message. If the parse failed at a carriage return
// or at invalid UTF-8, which nobody can see, the message says so.
func Message(data []byte, f *tree.Failure) string {
	var found, advice string
	switch {
	case f.Kind != tree.Syntax:
		return f.Message
	case f.Offset < len(data) && data[f.Offset] == '\r':
		found, advice = "a carriage return", "the input may have CRLF line ends"
	case atInvalidUTF8(data, f.Offset):
		found, advice = "invalid UTF-8", "--encoding names another encoding"
	default:
		return f.Message
	}
	if strings.Contains(f.Message, found) {
		return fmt.Sprintf("%s (%s)", f.Message, advice)
	}
	return fmt.Sprintf("%s (at %s; %s)", f.Message, found, advice)
}

// atInvalidUTF8 reports whether the byte at offset is part of no character, or
// breaks off one that the bytes before it began.
func atInvalidUTF8(data []byte, offset int) bool {
	start := offset
	for back := 1; back < utf8.UTFMax && back <= offset; back++ {
		if before := data[offset-back : offset]; !utf8.FullRune(before) {
			start = offset - back
		}
	}
	r, size := utf8.DecodeRune(data[start:])
	return r == utf8.RuneError && size == 1
}

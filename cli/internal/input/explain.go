package input

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
)

// Explain returns a failure as a compiler prints an error: the position and
// the message, then the line with a caret, and the same for a bracket left open.
func Explain(name string, data []byte, f *tree.Failure) string {
	name = source.Printable(name)
	if f.Kind != tree.Syntax && f.Kind != tree.Limit {
		return fmt.Sprintf("%s: error: %s", name, f.Message) // ours, and printable already
	}
	line, column := source.Position(data, f.Offset)
	text := fmt.Sprintf("%s:%d:%d: error: %s\n%s", name, line, column, source.Printable(Message(data, f)), source.Excerpt(data, f.Offset))
	if f.Opener != "" {
		line, column = source.Position(data, f.OpenedAt)
		text += fmt.Sprintf("\n%s:%d:%d: note: this %s is not closed\n%s", name, line, column, source.Quote(f.Opener), source.Excerpt(data, f.OpenedAt))
	}
	return text
}

// Message returns a failure's message. If the parse failed at something that
// nobody can see, such as a carriage return or invalid UTF-8, the message says so.
func Message(data []byte, f *tree.Failure) string {
	var found, advice string
	where := "at"
	switch {
	case f.Kind != tree.Syntax:
		return f.Message
	case bytes.HasPrefix(data[f.Offset:], []byte("\r")):
		found, advice = "a carriage return", explainCR(data, f.Offset)
	case atInvalidUTF8(data, f.Offset):
		found, advice = "invalid UTF-8", "--encoding names another encoding"
	case bytes.HasSuffix(data[:f.Offset], []byte("\r")) && !bytes.Contains(data, []byte("\n")):
		where, found, advice = "after", "a carriage return", explainCR(data, f.Offset-1)
	case atTrailingBlank(data[f.Offset:]):
		return f.Message + " (the line ends with a blank)"
	default:
		return f.Message
	}
	if strings.Contains(f.Message, found) {
		return fmt.Sprintf("%s (%s)", f.Message, advice)
	}
	return fmt.Sprintf("%s (%s %s; %s)", f.Message, where, found, advice)
}

// explainCR says what kind of line end the carriage return at offset is part of.
func explainCR(data []byte, offset int) string {
	switch {
	case bytes.HasPrefix(data[offset:], []byte("\r\n")):
		return "the input may have CRLF line ends"
	case bytes.Contains(data, []byte("\n")):
		return "no line feed follows it"
	}
	return "the input's lines end in CR alone"
}

// IsBlank reports whether r is a tab or a space of any width.
func IsBlank(r rune) bool { return r == '\t' || unicode.Is(unicode.Zs, r) }

// atTrailingBlank reports whether rest starts with blanks that end their line.
func atTrailingBlank(rest []byte) bool {
	after := bytes.TrimLeftFunc(rest, IsBlank)
	return len(after) < len(rest) && (len(after) == 0 || after[0] == '\n' || after[0] == '\r')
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

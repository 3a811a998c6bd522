// Package rejection words the error for an input that a grammar rejects.
//
// docs/errors.md defines that error, and every target's runtime has a copy of
// this package in its own language. So nothing here uses Unicode's tables.
package rejection

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// The items that no terminal spells.
const (
	EndOfInput = "end of input"
	AnyByte    = "any byte"
)

const (
	maxItems   = 4  // in a message
	maxMessage = 80 // bytes, past which a message lists fewer items
	maxWord    = 24 // characters of what was found
	maxSymbol  = 32 // bytes of a symbol that was expected
)

// Describe words a rejection at an offset. tried holds the distinct items that
// were expected there, in the order in which they were first tried.
func Describe(input []byte, offset int, tried, layout []string) (expected []string, found, message string) {
	// What was tried last is most often what is required; the rest could only
	// have continued what came before.
	var major, minor []string
	for _, item := range slices.Backward(tried) {
		switch {
		case item == AnyByte && offset < len(input): // ![a] . has met an a
		case item == AnyByte || slices.Contains(layout, item):
			minor = append(minor, item)
		default:
			major = append(major, item)
		}
	}
	expected = append(append([]string{}, major...), minor...)
	if len(major) == 0 {
		major = minor
	}

	text := textAt(input[offset:])
	switch text {
	case "":
		message = "unexpected " + EndOfInput
	case "\n", "\r\n":
		message = "unexpected end of line"
	default:
		message = "unexpected " + Quote(text)
	}
	for n := min(len(major), maxItems); n > 0; n-- {
		if whole := message + "; expected " + list(major, n); len(whole) <= maxMessage || n == 1 {
			message = whole
			break
		}
	}
	return expected, strings.ToValidUTF8(text, "\uFFFD"), message
}

// list spells the first n items.
func list(items []string, n int) string {
	switch {
	case n < len(items):
		return strings.Join(items[:n], ", ") + " or something else"
	case n == 1:
		return items[0]
	}
	return strings.Join(items[:n-1], ", ") + " or " + items[n-1]
}

// textAt returns the word, the line end or the one character that starts rest.
func textAt(rest []byte) string {
	if bytes.HasPrefix(rest, []byte("\r\n")) {
		return "\r\n"
	}
	end := 0
	for range maxWord {
		r, size := utf8.DecodeRune(rest[end:])
		if !isWordChar(r) {
			if end == 0 {
				end = size
			}
			break
		}
		end += size
	}
	return string(rest[:end])
}

// isWordChar takes the two blocks that hold most scripts for letters.
func isWordChar(r rune) bool {
	return r == '_' || '0' <= r && r <= '9' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z' ||
		0xC0 <= r && r <= 0x1FFF || 0x3040 <= r && r <= 0xD7FF
}

// isInvisible reports whether a character outside ASCII is a control, a space or
// a mark of direction.
func isInvisible(r rune) bool {
	return r <= 0xA0 || 0x2000 <= r && r <= 0x200F || 0x2028 <= r && r <= 0x202F || 0x205F <= r && r <= 0x206F || r == 0xFEFF
}

// Quote spells text as a Nez literal.
func Quote(text string) string { return "'" + Escape(text, `'\`) + "'" }

// Escape spells out controls, invisible characters and bytes that are not UTF-8,
// and puts a backslash before the given signs.
func Escape(text, signs string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch short := strings.IndexRune("\t\n\r", r); {
		case short >= 0:
			b.WriteString(`\` + "tnr"[short:short+1])
		case size == 1 && (r < ' ' || r > '~'):
			fmt.Fprintf(&b, `\x%02X`, text[0])
		case size > 1 && isInvisible(r):
			fmt.Fprintf(&b, `\u%04X`, r)
		case strings.ContainsRune(signs, r):
			b.WriteString(`\` + text[:size])
		default:
			b.WriteString(text[:size])
		}
		text = text[size:]
	}
	return b.String()
}

// Symbol returns the item for the text that <is> or <match> expected.
func Symbol(text []byte) string {
	if len(text) > maxSymbol {
		return Quote(string(text[:maxSymbol])) + "..."
	}
	return Quote(string(text))
}

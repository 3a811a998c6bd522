package tree

import (
	"encoding/hex"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// appendXML prints an element per node, named after its tag. A tag that is no
// XML name goes in an attribute, and so does, in hex, a text that XML cannot
// carry.
func appendXML(b []byte, s Step) []byte {
	const width = 2
	tag, leaf := s.Tag(), s.Len() == 0
	name := tag
	if !isXMLName(tag) {
		name = "node"
	}
	if s.Leaving {
		if !leaf {
			b = appendIndent(b, s.Depth, width)
		}
		return append(append(append(b, "</"...), name...), ">\n"...)
	}
	b = append(append(appendIndent(b, s.Depth, width), '<'), name...)
	if name != tag {
		b = append(appendXMLText(append(b, ` tag="`...), []byte(tag), true), '"')
	}
	if label := s.label(); label != "" {
		b = append(appendXMLText(append(b, ` label="`...), []byte(label), true), '"')
	}
	start, end := s.Span()
	b = strconv.AppendInt(append(b, ` start="`...), int64(start), 10)
	b = strconv.AppendInt(append(b, `" end="`...), int64(end), 10)
	switch text := s.Text(); {
	case !leaf:
		return append(b, "\">\n"...)
	case fitsXML(text):
		return appendXMLText(append(b, `">`...), text, false)
	default:
		return append(hex.AppendEncode(append(b, `" hex="`...), text), `">`...)
	}
}

func isXMLName(s string) bool {
	for i, c := range []byte(s) {
		letter := c == '_' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		if !letter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return s != ""
}

func isXMLChar(r rune) bool {
	return r >= ' ' && r != 0xFFFE && r != 0xFFFF || r == '\t' || r == '\n' || r == '\r'
}

func fitsXML(text []byte) bool {
	for _, r := range string(text) {
		if !isXMLChar(r) {
			return false
		}
	}
	return utf8.Valid(text)
}

func appendXMLText(b, text []byte, attribute bool) []byte {
	for _, r := range string(text) {
		switch {
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r == '&':
			b = append(b, "&amp;"...)
		case r == '"' && attribute:
			b = append(b, "&quot;"...)
		case !isXMLChar(r):
			b = utf8.AppendRune(b, utf8.RuneError)
		case !unicode.IsGraphic(r):
			b = fmt.Appendf(b, "&#x%X;", r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

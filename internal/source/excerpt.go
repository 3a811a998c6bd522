package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// reach is how many characters an excerpt shows on either side of its caret.
const reach = 60

// Excerpt returns two indented lines, without a final newline: the line of
// text that holds offset, and a caret under that place.
func Excerpt(text []byte, offset int) string {
	for back := 0; back < utf8.UTFMax-1 && offset > 0 && offset < len(text) && !utf8.RuneStart(text[offset]); back++ {
		offset--
	}
	start, end := offset, offset
	for n := 0; n < reach && start > 0 && text[start-1] != '\n'; n++ {
		_, size := utf8.DecodeLastRune(text[:start])
		start -= size
	}
	for n := 0; n < reach && !atLineEnd(text[end:]); n++ {
		_, size := utf8.DecodeRune(text[end:])
		end += size
	}
	before, after := Printable(string(text[start:offset])), Printable(string(text[offset:end]))
	if start > 0 && text[start-1] != '\n' {
		before = "..." + before
	}
	if !atLineEnd(text[end:]) {
		after += "..."
	}
	return "  " + before + after + "\n  " + blanks(before) + "^"
}

func atLineEnd(rest []byte) bool {
	return len(rest) == 0 || rest[0] == '\n' || bytes.HasPrefix(rest, []byte("\r\n"))
}

// blanks returns white space that is as wide as s on a terminal.
func blanks(s string) string {
	parts := strings.Split(s, "\t")
	for i, part := range parts {
		parts[i] = strings.Repeat(" ", Width(part))
	}
	return strings.Join(parts, "\t")
}

// Width returns how many columns printable text takes in a monospaced font.
func Width(s string) int {
	n := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Shorten returns text, or its first characters and "…" if it has more than most.
// A byte that is not UTF-8 counts as one character.
func Shorten(text string, most int) string {
	for i := range text {
		if most == 0 {
			return text[:i] + "…"
		}
		most--
	}
	return text
}

// Printable spells out whatever a terminal would act on or hide: control and
// format characters other than the tab, and bytes that are not UTF-8.
func Printable(s string) string {
	return string(AppendEscaped(nil, s, ""))
}

// Quote returns s as a Nez literal.
func Quote(s string) string {
	return string(append(AppendEscaped([]byte{'\''}, s, "'\\\t"), '\''))
}

// AppendEscaped appends s as Printable spells it, and puts a backslash before
// the ASCII characters in also. The escapes are those of a Nez literal.
func AppendEscaped[T string | []byte](dst []byte, s T, also string) []byte {
	for i := 0; i < len(s); {
		r, size := rune(s[i]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRuneInString(string(s[i:min(i+utf8.UTFMax, len(s))]))
		}
		listed := r < utf8.RuneSelf && strings.IndexByte(also, byte(r)) >= 0
		switch {
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '\r':
			dst = append(dst, `\r`...)
		case r == '\t' && listed:
			dst = append(dst, `\t`...)
		case listed:
			dst = append(dst, '\\', byte(r))
		case r == '\t' || unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1):
			dst = append(dst, s[i:i+size]...)
		case size > 1 && r <= 0xFFFF:
			dst = fmt.Appendf(dst, `\u%04X`, r)
		default:
			for j := range size {
				dst = fmt.Appendf(dst, `\x%02X`, s[i+j])
			}
		}
		i += size
	}
	return dst
}

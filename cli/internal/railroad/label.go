package railroad

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
)

// Sizes of text in pixels, as railroad.css sets them.
const (
	normalText = 13
	smallText  = 11
	wordGap    = 4
)

// Longer text is cut, so that a station fits a phone.
const (
	maxNameColumns = 40
	maxTextColumns = 30
)

type font int

const (
	wordsFont   font = iota // proportional, for our own words
	codeFont                // monospaced, for the grammar's text
	literalFont             // the same, with faint quotes
	classFont               // the same, and left to right in any script, since ranges have an order
)

// A span is text in one font.
type span struct {
	text  string
	font  font
	whole string // the text before it was cut, or ""
	url   string
}

// A label is a line of spans with gaps between them.
type label []span

func words(text string) span { return span{text: text} }

// code returns a span for a name.
func code(name string) span { return spell(name, codeFont, maxNameColumns) }

// literal returns a span for text as Nez quotes it.
func literal(text string) span {
	s := spell(text, literalFont, maxTextColumns)
	s.text = "'" + s.text + "'"
	if s.whole != "" {
		s.whole = source.Quote(text)
	}
	return s
}

const visibleBlank = '␣'

// spell makes every character of text visible, and cuts it after limit columns.
func spell(text string, f font, limit int) span {
	var b strings.Builder
	used, marksAllowed := 0, 0
	for rest := text; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		shown := rest[:size]
		switch {
		case r == ' ' && f != codeFont:
			shown = string(visibleBlank)
		case r < utf8.RuneSelf || size == 1:
			also := "\t"
			if f == literalFont {
				also = "\t'\\"
			}
			shown = string(source.AppendEscaped(nil, shown, also))
		case isMark(r) && marksAllowed == 0, isHidden(r), r == visibleBlank:
			shown = escape(r)
		}
		// Two combining marks may sit on a character, and any more are escaped. So are
		// those after an escape, and those in a class, where each is a member.
		switch {
		case shown != rest[:size] || f == classFont:
			marksAllowed = 0
		case isMark(r):
			marksAllowed--
		default:
			marksAllowed = 2
		}
		used += source.Width(shown)
		if used > limit {
			return span{text: b.String() + "…", font: f, whole: source.Printable(text)}
		}
		b.WriteString(shown)
		rest = rest[size:]
	}
	return span{text: b.String(), font: f}
}

func escape(r rune) string {
	if r > 0xFFFF {
		return fmt.Sprintf(`\u{%X}`, r)
	}
	return fmt.Sprintf(`\u%04X`, r)
}

func isMark(r rune) bool { return unicode.In(r, unicode.Mn, unicode.Me) }

// isHidden reports whether a character outside ASCII leaves no ink.
func isHidden(r rune) bool {
	return !unicode.IsPrint(r) || unicode.Is(unicode.Other_Default_Ignorable_Code_Point, r)
}

// width returns the width in pixels at a size of text.
func (s span) width(size int) int {
	const column = 603 // thousandths of the size, in the widest of the usual monospaced fonts
	total := column * source.Width(s.text)
	if s.font == wordsFont {
		total = 0
		for _, r := range s.text {
			total += advance(r)
		}
	}
	return (total*size + 999) / 1000
}

// advance returns the width of a character of our own words, in thousandths of
// the size, for fonts with the proportions of Arial.
func advance(r rune) int {
	switch r {
	case 'i', 'j', 'l':
		return 222
	case ' ', ',', ':', 'f', 't':
		return 278
	case 'r', '-', '·':
		return 333
	case 'c', 'k', 's', 'v', 'x', 'y', 'z':
		return 500
	case 'w':
		return 722
	case 'm':
		return 833
	}
	return 556
}

// isExact reports whether the span fits its width in any font that may be chosen,
// as ASCII in a monospaced one does.
func (s span) isExact() bool {
	return s.font != wordsFont && utf8.RuneCountInString(s.text) == len(s.text)
}

func (l label) width(size int) int {
	total := wordGap * (len(l) - 1)
	for _, s := range l {
		total += s.width(size)
	}
	return total
}

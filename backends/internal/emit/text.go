package emit

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

// A Filler breaks a list of items into lines, as a paragraph is filled with words.
type Filler struct {
	Space string // between two items on one line
	Break string // between two lines: it holds the newline and the indentation
	Width int
}

// Fill joins items, the first of which starts at the given column. An item of
// several lines starts on a new one.
func (f Filler) Fill(items []string, column int) string {
	var b strings.Builder
	write := func(text string) {
		b.WriteString(text)
		column = ColumnAfter(column, text)
	}
	for i, item := range items {
		switch {
		case i == 0:
		case column+len(f.Space)+len(item) > f.Width || strings.Contains(item, "\n"):
			write(f.Break)
		default:
			write(f.Space)
		}
		write(item)
	}
	return b.String()
}

// ColumnAfter returns the column at which text ends, if it starts at column.
func ColumnAfter(column int, text string) int {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		return len(text) - i - 1
	}
	return column + len(text)
}

// Comment spells lines as line comments after a marker such as "//" or "  --".
// Nothing in them can end a comment early or carry it on to the next line, in
// any host language.
func Comment(marker string, lines ...string) string {
	var b strings.Builder
	for _, line := range lines {
		line = strings.TrimRight(marker+" "+lineEnds.Replace(line), " \t")
		if strings.HasSuffix(line, `\`) || strings.HasSuffix(line, "??/") { // the second is C's trigraph for the first
			line += " ."
		}
		b.WriteString(line + "\n")
	}
	return b.String()
}

var lineEnds = strings.NewReplacer("\n", " ", "\r", " ", "\u2028", " ", "\u2029", " ")

// An Escaper spells bytes for a host's literals and classes, in ASCII.
type Escaper struct {
	Signs   string // these get a backslash, as the backslash itself does
	Numeric string // the format of a byte that is not printable, such as `\x%02x`
}

// Byte spells one byte.
func (e Escaper) Byte(b byte) string {
	switch i := strings.IndexByte("\t\n\r", b); {
	case i >= 0:
		return `\` + "tnr"[i:i+1]
	case b < ' ' || b > '~':
		return fmt.Sprintf(e.Numeric, b)
	case b == '\\' || strings.IndexByte(e.Signs, b) >= 0:
		return `\` + string(rune(b))
	}
	return string(rune(b))
}

// Text spells each byte of text.
func (e Escaper) Text(text string) string {
	var b strings.Builder
	for i := range len(text) {
		b.WriteString(e.Byte(text[i]))
	}
	return b.String()
}

// Class spells what stands between the brackets of a class, as in a-z_.
func (e Escaper) Class(set nezir.ByteSet) string {
	var b strings.Builder
	for _, r := range set.Ranges() {
		b.WriteString(e.Byte(r.Lo))
		if r.Hi-r.Lo > 1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			b.WriteString(e.Byte(r.Hi))
		}
	}
	return b.String()
}

// CString spells a string literal of C or C++. It escapes in octal, since a hex
// escape would swallow the digits after it, and escapes "?", which could start a trigraph.
func CString(text string) string { return `"` + Escaper{`"?`, `\%03o`}.Text(text) + `"` }

// Members returns the bytes of set, in order.
func Members(set nezir.ByteSet) []byte {
	var members []byte
	for b := range 256 {
		if set.Has(byte(b)) {
			members = append(members, byte(b))
		}
	}
	return members
}

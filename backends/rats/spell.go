package rats

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/neztrans/neztrans/nezir"
)

// productionName fits an identifier to Rats!, which takes only single inner
// underscores. The capital keeps it clear of null and of Rats!' attributes, and
// its method, p and the name, clear of peek and parse.
func productionName(id string) string {
	name := strings.Join(strings.FieldsFunc(id, func(r rune) bool { return r == '_' }), "_")
	switch {
	case name == "":
		return "Underscore"
	case name[0] <= '9':
		return "N" + name
	}
	return strings.ToUpper(name[:1]) + strings.TrimSuffix(name[1:min(len(name), maxName)], "_")
}

// maxName keeps names far below the length that a class file can hold.
const maxName = 200

// comment returns lines as a comment. Rats! copies none of it into Java.
func comment(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight("// "+line, " ") + "\n")
	}
	return b.String()
}

// escape spells a byte in a literal or class, where special needs a backslash.
func escape(c byte, special string) string {
	switch i := strings.IndexByte("\t\n\r", c); {
	case i >= 0:
		return `\` + "tnr"[i:i+1]
	case c < ' ' || c > '~':
		return fmt.Sprintf(`\u%04x`, c)
	case c == '\\' || strings.IndexByte(special, c) >= 0:
		return `\` + string(rune(c))
	}
	return string(rune(c))
}

func literal(text string) string {
	quote := `"`
	if len(text) == 1 {
		quote = "'"
	}
	var b strings.Builder
	for i := range len(text) {
		b.WriteString(escape(text[i], quote))
	}
	return quote + b.String() + quote
}

func class(set nezir.ByteSet) string {
	const special = "-[]"
	ranges := set.Ranges()
	if set.Len() == 1 {
		return literal(string([]byte{ranges[0].Lo}))
	}
	var b strings.Builder
	for _, r := range ranges {
		b.WriteString(escape(r.Lo, special))
		if r.Hi-r.Lo > 1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			b.WriteString(escape(r.Hi, special))
		}
	}
	return "[" + b.String() + "]"
}

// javaBytes returns a Java expression for a string with one char for each byte.
func javaBytes(text string) string {
	units := make([]uint16, len(text))
	for i := range units {
		units[i] = uint16(text[i])
	}
	return javaString(units)
}

// javaText returns a Java expression for the characters of text.
func javaText(text string) string { return javaString(utf16.Encode([]rune(text))) }

// maxConstant is a number of chars that fits the 65,535 bytes of a string constant.
const maxConstant = 20_000

// javaString uses octal escapes where it can, since Java reads \u000a as a line
// end even in a string. Rats! indents an action by counting its braces, so those
// are escaped too.
func javaString(units []uint16) string {
	var parts []string
	for part := range slices.Chunk(units, maxConstant) {
		var b strings.Builder
		for _, c := range part {
			switch {
			case c > 0xff:
				fmt.Fprintf(&b, `\u%04x`, c)
			case c == '"':
				b.WriteString(`\"`)
			case c < ' ' || c > '~' || c == '\\' || c == '{' || c == '}':
				fmt.Fprintf(&b, `\%03o`, c)
			default:
				b.WriteByte(byte(c))
			}
		}
		parts = append(parts, b.String())
	}
	if len(parts) > 1 {
		return `String.join("", "` + strings.Join(parts, `", "`) + `")`
	}
	return `"` + strings.Join(parts, "") + `"`
}

package pegjs

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/neztrans/neztrans/nezir"
)

// escape spells a byte for a literal or class in which the given signs need a backslash.
func escape(b byte, signs string) string {
	switch i := strings.IndexByte("\t\n\r", b); {
	case i >= 0:
		return `\` + "tnr"[i:i+1]
	case b == '\\' || strings.IndexByte(signs, b) >= 0:
		return `\` + string(b)
	case b < ' ' || b > '~':
		return fmt.Sprintf(`\x%02x`, b)
	}
	return string(b)
}

// literal matches the bytes of text. Both tools write NUL as \0, which a digit
// after it turns into an octal escape. So text is cut there, and a lone NUL,
// which Peggy might merge into a class, is written as an inverted one.
func literal(text string) []*expr {
	var pieces []*expr
	from := 0
	for i := 1; i <= len(text); i++ {
		if i == len(text) || text[i-1] == 0 && unicode.IsDigit(rune(text[i])) {
			pieces, from = append(pieces, plainLiteral(text[from:i])), i
		}
	}
	return narrow(pieces, sequence)
}

func plainLiteral(text string) *expr {
	if text == "\x00" {
		return class(nezir.ByteRange{}.Set())
	}
	quote := `"`
	if strings.Contains(text, `"`) && !strings.Contains(text, `'`) {
		quote = `'`
	}
	var b strings.Builder
	for i := range len(text) {
		b.WriteString(escape(text[i], quote))
	}
	return terminal(quote + b.String() + quote)
}

// class matches a byte of set. It never spells NUL, for the reason given at literal.
func class(set nezir.ByteSet) *expr {
	var b strings.Builder
	switch {
	case set.IsFull():
		return terminal(".")
	case set.Has(0):
		b.WriteByte('^')
		set = set.Complement()
	case set.Len() == 1:
		return plainLiteral(string([]byte{set.Ranges()[0].Lo}))
	}
	const signs = "]^-"
	for _, r := range set.Ranges() {
		b.WriteString(escape(r.Lo, signs))
		if r.Hi-r.Lo > 1 {
			b.WriteByte('-')
		}
		if r.Hi > r.Lo {
			b.WriteString(escape(r.Hi, signs))
		}
	}
	return terminal("[" + b.String() + "]")
}

// escapeInCode spells a byte for a JavaScript string. The tools find the end of
// a code block by counting braces, even those in strings.
func escapeInCode(b byte) string {
	if b == '{' || b == '}' {
		return fmt.Sprintf(`\x%02x`, b)
	}
	return escape(b, `"`)
}

// quoteBytes spells a JavaScript string with a character for each byte of text.
func quoteBytes(text string) string {
	var b strings.Builder
	for i := range len(text) {
		b.WriteString(escapeInCode(text[i]))
	}
	return `"` + b.String() + `"`
}

// quoteText spells a JavaScript string with the characters of text.
func quoteText(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			b.WriteString(escapeInCode(byte(r)))
		case unicode.IsLetter(r):
			b.WriteRune(r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&b, `\u%04x`, unit)
			}
		}
	}
	return `"` + b.String() + `"`
}

// quoteReplacement spells text as a string or, if it is not UTF-8, as bytes.
func quoteReplacement(text string) string {
	if utf8.ValidString(text) {
		return quoteText(text)
	}
	return "new Uint8Array([" + strings.ReplaceAll(fmt.Sprintf("% #x", text), " ", ", ") + "])"
}

// comment spells lines as a comment. JavaScript also ends lines at U+2028 and U+2029.
func comment(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		line = strings.Map(func(r rune) rune {
			if strings.ContainsRune("\n\r\u2028\u2029", r) {
				return ' '
			}
			return r
		}, line)
		b.WriteString(strings.TrimRight("// "+line, " ") + "\n")
	}
	return b.String()
}

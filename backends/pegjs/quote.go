package pegjs

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// escaper spells bytes for a literal or class in which the given signs need a backslash.
func escaper(signs string) emit.Escaper { return emit.Escaper{Signs: signs, Numeric: `\x%02x`} }

// literal matches text, as spell does. Both tools write NUL as \0, which a digit
// after it turns into an octal escape. So text is cut there, and a lone NUL,
// which Peggy might merge into a class, is written as an inverted one.
func literal(text string, spell func(string) *expr) []*expr {
	var pieces []*expr
	from := 0
	for i := 1; i <= len(text); i++ {
		if i == len(text) || text[i-1] == 0 && unicode.IsDigit(rune(text[i])) {
			pieces, from = append(pieces, spell(text[from:i])), i
		}
	}
	return limitWidth(pieces, sequence)
}

func plainLiteral(text string) *expr {
	if text == "\x00" {
		return class(nezir.ByteRange{}.Set())
	}
	quote := `"`
	if strings.Contains(text, `"`) && !strings.Contains(text, `'`) {
		quote = `'`
	}
	return &expr{kind: kindTerminal, text: quote + escaper(quote).Text(text) + quote, oneChar: len(text) == 1}
}

// caselessLiteral matches ASCII text in either case. The tools lower the case of
// the input, which turns no other byte into an ASCII one.
func caselessLiteral(text string) *expr {
	e := plainLiteral(text)
	if strings.ContainsFunc(text, unicode.IsLetter) {
		e.text += "i"
	}
	return e
}

// hideBraces serves JavaScript strings. The tools find the end of a code block
// by counting braces, even those in strings.
var hideBraces = strings.NewReplacer("{", `\x7b`, "}", `\x7d`)

// quoteBytes spells a JavaScript string with a character for each byte of text.
func quoteBytes(text string) string { return hideBraces.Replace(ecma.QuoteBytes(text)) }

// quoteText spells a JavaScript string with the characters of text.
func quoteText(text string) string { return hideBraces.Replace(ecma.Quote(text)) }

func quoteEach(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = quoteText(text)
	}
	return quoted
}

// quoteReplacement spells text as a string or, if it is not UTF-8, as bytes.
func quoteReplacement(text string) string {
	if utf8.ValidString(text) {
		return quoteText(text)
	}
	return "new Uint8Array([" + strings.ReplaceAll(fmt.Sprintf("% #x", text), " ", ", ") + "])"
}

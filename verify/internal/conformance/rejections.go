package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// A Rejection is an input that a rule of rejections.nez does not match as a whole.
type Rejection struct {
	Start, Input string
	Error        string // line:column: message
	Expected     string // the items, with | between them
}

// Rejections returns a grammar, and the errors that docs/errors.md requires of it.
func Rejections(t *testing.T) (grammar string, cases []Rejection) {
	t.Helper()
	rep := strings.Repeat
	return read(t, "rejections.nez"), []Rejection{
		{"Choice", "ax", `1:2: unexpected 'x'; expected 'cd', [0-9] or 'b'`, `'cd'|[0-9]|'b'`},
		{"Signs", "", `1:1: unexpected end of input; expected [*/], '-' or '+'`, `[*/]|'-'|'+'`},
		{"Signs", "-a\r\n", `1:3: unexpected end of line; expected 'b'`, `'b'`},
		{"Lines", "é\néx", `2:2: unexpected 'x'; expected end of input or 'b'`, `end of input|'b'`},
		{"End", "aab", `1:3: unexpected 'b'; expected end of input or 'a'`, `end of input|'a'`},
		{"Long", "a very long litany", `1:1: unexpected 'a'; expected 'a very long literal'`, `'a very long literal'`},
		{"Caseless", "SELECT FRO_m2.", `1:8: unexpected 'FRO_m2'; expected 'éσ'i, 'x'i or 'from'i`, `'éσ'i|'x'i|'from'i`},
		{"Caseless", "select Éx", `1:8: unexpected 'Éx'; expected 'éσ'i, 'x'i or 'from'i`, `'éσ'i|'x'i|'from'i`},
		{"Russian", "поёт", `1:3: unexpected 'ёт'; expected end of input or [а-я]`, `end of input|[а-я]`},
		{"Spellings", "語", `1:1: unexpected '語'; expected '"', ^[\p{L}"] or [z_a-c\t]`, `'"'|^[\p{L}"]|[z_a-c\t]`},
		{"Spellings", "\"\n", `1:2: unexpected end of line; expected 110xxxxx`, `110xxxxx`},
		{"Characters", "😀\xed\xa0\x80", `1:2: unexpected '\xED'; expected any character`, `any character`},
		{"Bytes", `"ab`, `1:4: unexpected end of input; expected '"'`, `'"'|any byte`},
		{"Bytes", `\`, `1:2: unexpected end of input; expected any byte`, `any byte`},
		{"Bytes", `#a`, `1:2: unexpected 'a'`, ``},
		{"Octet", "a", `1:2: unexpected end of input; expected [\x00-\xFF]`, `[\x00-\xFF]`},
		{"Octet", "b", `1:2: unexpected end of input; expected any byte`, `any byte`},
		{"Many", "😀😀", `1:1: unexpected '😀'; expected 'e', 'd', 'c', 'b' or something else`, `'e'|'d'|'c'|'b'|'a'`},
		{"Wide", "'", `1:1: unexpected '\''; expected 'the second of two long literals' or something else`,
			`'the second of two long literals'|'the first of two long literals'`},
		{"Never", "a\u00A0", `1:2: unexpected '\u00A0'`, ``},
		{"Never", "a\x00", `1:2: unexpected '\x00'`, ``},
		{"Never", "a\r", `1:2: unexpected '\r'`, ``},
		{"Never", "a\uFFFD", "1:2: unexpected '\uFFFD'", ``},
		{"Never", "a" + rep("é", 30), `1:2: unexpected '` + rep("é", 24) + `'`, ``},
		{"Keyword", "let if", `1:5: unexpected 'if'`, ``},
		{"Ahead", "abcd", `1:2: unexpected 'bcd'`, ``},
		{"Condition", "abc", `1:3: unexpected 'c'`, ``},
		{"Factored", "f(]", `1:3: unexpected ']'; expected 'x' or ')'`, `'x'|')'`},

		{"Layout", "a /**/ }", `1:8: unexpected '}'; expected ';'`, `';'|'/*'|[ \t]`},
		{"Layout", "a /* x", `1:7: unexpected end of input; expected '*/'`, `'*/'|any byte`},
		{"Layout", "bc", `1:2: unexpected 'c'; expected [ \t]`, `[ \t]`},

		{"Named", "=?", `1:2: unexpected '?'; expected 'x' or a value`, `'x'|a value`},
		{"Named", "=(1.", `1:4: unexpected '.'; expected ')'`, `')'`},
		{"Named", "=((a", `1:5: unexpected end of input; expected ')' or [a-z]`, `')'|[a-z]`},
		{"Number", "x", `1:1: unexpected 'x'; expected a number`, `a number`},
		{"Optional", "x", `1:1: unexpected 'x'; expected 'y' or a sign`, `'y'|a sign`},
		{"Silent", "ax", `1:2: unexpected 'x'; expected 'd'`, `'d'`},
		{"Reserved", "if", `1:1: unexpected 'if'; expected a name`, `a name`},

		{"Is", "ab abc", `1:4: unexpected 'abc'; expected 'ab'`, `'ab'`},
		{"Isa", "ab cd", `1:4: unexpected 'cd'; expected a known Word`, `a known Word`},
		{"Match", rep("a", 40) + " ab", `1:42: unexpected 'ab'; expected '` + rep("a", 32) + `'...`, `'` + rep("a", 32) + `'...`},
		{"Exists", "a.", `1:2: unexpected '.'`, ``},
		{"Count", "99999999999:", `1:1: unexpected '99999999999'; expected a count`, `a count`},
		{"Count", "3:ab", `1:5: unexpected end of input; expected any byte`, `any byte`},

		{"Memo", "(+", `1:2: unexpected '+'; expected [a-z], '(' or a nest`, `[a-z]|'('|a nest`},
		// Without a memo in the second pass, this takes 3^40 steps.
		{"Memo", rep("(", 40) + "a" + rep(";)", 40), `1:122: unexpected end of input; expected ';' or '?'`, `';'|'?'`},
	}
}

// Check compares a parser's result with the required error.
func (c Rejection) Check(t *testing.T, r host.Result) {
	t.Helper()
	f := r.Failure
	if f == nil || f.Kind != tree.Syntax {
		t.Errorf("%s on %q: got %s, want a rejection", c.Start, c.Input, hosttest.Summary(r))
		return
	}
	if got := fmt.Sprintf("%d:%d: %s", f.Line, f.Column, f.Message); got != c.Error || strings.Join(f.Expected, "|") != c.Expected {
		t.Errorf("%s on %q:\n got %s %q\nwant %s [%s]", c.Start, c.Input, got, f.Expected, c.Error, c.Expected)
	}
	if _, found, _ := rejection.Describe([]byte(c.Input), f.Offset, nil, nil); f.Found != found {
		t.Errorf("%s on %q: found is %q, want %q", c.Start, c.Input, f.Found, found)
	}
}

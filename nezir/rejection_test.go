package nezir_test

import (
	"strings"
	"testing"
)

func TestLayout(t *testing.T) {
	for text, want := range map[string]string{
		`A = _ 'a' _ '/' _ = ([ \t\n] / '//' (!'\n' .)* / '/*' (!'*/' .)* '*/')*`: `'/*' '//' [ \t\n]`,
		// The opener of a comment is an operator too.
		`A = _ 'a' _ '--' _ = (' ' / '--' (!'\n' .)* / '#')*`: `' ' '#'`,
		// A line end that ends a statement is no layout, but the comment before it is.
		`A = _ 'a' Comment? End _ = (Space / Comment / End)* Space = [ \t]+ Comment = '#' End = '\n'`: `'#' [ \t]`,
		`A = S 'a' S = (<token 'a space' ' '> / <name 'a comment' '#' .*>)+`:                          `' ' a comment a space`,
		// Text that may hold blanks is none.
		`A = '"' ([ a-z] / '\\n')* '"' (' ' 'x')*`: `' '`,
	} {
		if got := strings.Join(loadText(t, text).Layout(), " "); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

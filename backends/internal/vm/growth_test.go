package vm

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func ladder(rung, last string, levels int) string {
	var b strings.Builder
	for i := range levels {
		fmt.Fprintf(&b, strings.NewReplacer("THIS", "L%[1]d", "NEXT", "L%[2]d").Replace(rung)+"\n", i, i+1)
	}
	return fmt.Sprintf("%sL%d = %s", &b, levels, last)
}

// Each of these takes some 2^60 steps unless the analysis puts a memo where
// one is needed, and the memo holds.
func TestRetriesAreNotExponential(t *testing.T) {
	nest := func(open, inside, end string) string {
		return strings.Repeat(open, 60) + inside + strings.Repeat(end, 60)
	}
	for _, c := range []struct{ grammar, input string }{
		{`E = { $a(T) '+' } / { $b(T) '-' } / T  T = '(' E ')' / 'x'`, nest("(", "x", ")")},
		{`E = '(' E ')' '!' / '(' F ')' / 'x'  F = E`, nest("(", "x", ")")},
		{`E = (T '!')? T  T = '(' E ')' / 'x'`, nest("(", "x", ")")},
		{`E = (T ',')* T  T = '(' E ')' / 'x'`, nest("(", "x", ")")},
		{`E = !(T '!') T  T = '(' E ')' / 'x'`, nest("(", "x", ")")},
		{`E = Cast T  Cast = (T '!')?  T = '(' E ')' / 'x'`, nest("(", "x", ")")},
		{`E = Cast '(' E ')' / 'x'  Cast = ('(' E ')' '!')?`, nest("(", "x", ")")},
		{`S = { 'if c ' S ' else ' S } / 'if ' 'c ' S / 'x'`, nest("if c ", "x", "")},
		{`E = 'a very long opening ' E '!' / [a] ' very long opening ' F / 'x'  F = E`, nest("a very long opening ", "x", "")},
		{`E = <block <symbol N> T '!'> / <block ~<symbol N> T> '?'?  T = '(' E ')' / '=' <is N>  N = { [a-z] }`, nest("a(", "b=b", ")")},
		{`E = <scan [0-9]> T '!' / &. <scan [0-9]> T  T = '(' E ')' / <repeat 'x'>`, nest("1(", "2xx", ")")},
		{ladder("THIS = { $a(NEXT) '+' } / { $b(NEXT) '-' } / NEXT", "'x'", 60), "x"},
		{ladder("THIS = &NEXT NEXT", "'x'", 60), "x"},
		{ladder("THIS = 'a' NEXT '!' / [ab] NEXT", "'x'", 60), nest("a", "x", "")},
	} {
		p := parserOf(t, c.grammar, nezir.Options{})
		for _, trees := range []bool{false, true} {
			if r := run(t, p, c.input, Config{Tree: trees}); r.Consumed != len(c.input) {
				t.Errorf("%.100s: %v", c.grammar, r.Failure)
			}
			if r := run(t, p, strings.ReplaceAll(c.input, "x", "#")+"#", Config{Tree: trees}); r.Failure == nil {
				t.Errorf("%.100s accepts a #", c.grammar)
			}
		}
	}
}

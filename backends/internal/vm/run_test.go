package vm

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/neztrans/neztrans/nezir"
)

// consumed returns how much of input p matches, or -1.
func consumed(t *testing.T, p *Parser, input string) int {
	t.Helper()
	r := run(t, p, input, Config{Prefix: true, Unexplained: true})
	if r.Failure != nil {
		return -1
	}
	return r.Consumed
}

func TestASpanEndsAtAnyOffset(t *testing.T) {
	for _, grammar := range []string{`A = '<' [ab]*`, `A = [<>] [ab]*`, `A = '<' [ab]* ('x' 'y' / 'z' 'w')?`, `A = ('<' / '>>') [ab]* !'?'`} {
		p := parserOf(t, grammar, nezir.Options{})
		for _, fill := range []string{"a", "ab", "aaaaaaab", "baaaaaaaa"} {
			for n := range 4 * wordSize {
				for _, rest := range []string{"", "c", "ca", "cccccccccccccccc", "\xE1aaaaaaaaaaaaaaa"} {
					input := "<" + strings.Repeat(fill, n)[:n] + rest
					if got := consumed(t, p, input); got != 1+n {
						t.Errorf("%s consumes %d bytes of %q", grammar, got, input)
					}
				}
			}
		}
	}
}

func TestARunOfCharactersEndsAtTheFirstBadOne(t *testing.T) {
	p := parserOf(t, `A = (^["\\\u4E00] / '\\' .)* '"'?`, nezir.Options{})
	edges := []byte{0x7F, 0x80, 0x9F, 0xA0, 0xB8, 0xBF, 0xC0}
	for _, lead := range []byte{0xC1, 0xC2, 0xDF, 0xE0, 0xE1, 0xE4, 0xED, 0xEF, 0xF0} {
		for _, second := range edges {
			for _, third := range edges {
				for cut := range 3 {
					input := "é語" + string([]byte{lead, second, third}[:cut+1])
					want := 0
					for i, r := range input {
						if r == utf8.RuneError || r == 0x4E00 {
							break
						}
						want = i + utf8.RuneLen(r)
					}
					if got := consumed(t, p, input); got != want {
						t.Errorf("consumed %d bytes of %q; want %d", got, input, want)
					}
				}
			}
		}
	}
}

// Every limit is tried, so that the stack runs out at each part of each superinstruction.
func TestSuperinstructionsDoWhatTheirPartsDo(t *testing.T) {
	const grammar = `
E = { $a(T) _ '+' _ $b(E) } / { $a(T) '!' #Bang } / T
T = '(' E ')' / '[' L ']' / { '-'? ('0' / [1-9] [0-9]*) ('.' [0-9]+)? ('e' [0-9])? #N }
L = '<' L '>' / '{' L L '}' / 'x'
_ = (' ' / '/*' '*/')*`
	fused, plain := parserOf(t, grammar, nezir.Options{}), parserOf(t, grammar, nezir.Options{})
	e, err := plain.parse()
	if err != nil {
		t.Fatal(err)
	}
	derived := 0
	for i := range e.code {
		if in := &e.code[i]; in.fast != in.Op {
			in.fast = in.Op
			derived++
		}
	}
	if derived == 0 {
		t.Fatal("the program has no superinstruction")
	}
	const input = "((-1.5e3! /**/+ [{<x>x}]) + 0.25)!"
	for n := range len(input) + 1 {
		for depth := 1; depth < 50; depth++ {
			outcome := func(p *Parser) string {
				r := run(t, p, input[:n], Config{Tree: true, MaxDepth: depth, Unexplained: true})
				if r.Failure != nil {
					return fmt.Sprint(*r.Failure)
				}
				return r.Root.String()
			}
			if got, want := outcome(fused), outcome(plain); got != want {
				t.Errorf("%q within %d frames: got %s, want %s", input[:n], depth, got, want)
			}
		}
	}
}

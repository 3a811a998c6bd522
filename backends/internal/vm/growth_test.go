package vm

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

// A stepCounter cancels a parse that passes its limit.
type stepCounter struct {
	steps, limit int
	cancel       func()
}

func (c *stepCounter) Enter(int, int) {
	c.steps++
	if c.steps == c.limit {
		c.cancel()
	}
}

func (*stepCounter) Leave(int, int, bool) {}
func (*stepCounter) Symbol(SymbolChange)  {}

// checkSteps runs each of a grammar's programs, patched to count the instructions
// that push a frame. None may take more steps than the limit.
func checkSteps(t *testing.T, grammar, input string, accepted bool, limit int) {
	t.Helper()
	p := parserOf(t, grammar, nezir.Options{})
	for name, compiled := range map[string]func() (*engine, error){"match": p.match, "parse": p.parse, "explain": p.explain} {
		e, err := compiled()
		if err != nil {
			t.Fatal(err)
		}
		for pc, in := range e.code {
			if in.has(polls) {
				e.code = append(e.code, in)
				e.code[pc] = instr{Op: opEnter, Next: int32(len(e.code) - 1)}
			}
		}
		e.link()
		ctx, cancel := context.WithCancel(t.Context())
		counter := &stepCounter{limit: limit, cancel: cancel}
		o, err := e.run(ctx, []byte(input), Config{Tree: name == "parse", MaxDepth: DefaultMaxDepth, Observer: counter})
		cancel()
		switch {
		case counter.steps == 0 || counter.steps >= limit:
			t.Errorf("%.100s: %s takes %d steps; the limit is %d", grammar, name, counter.steps, limit)
		case err != nil || o.stopped != nil || (o.end >= 0) != accepted:
			t.Errorf("%.100s: %s on %.100q gives %+v, %v", grammar, name, input, o, err)
		}
	}
}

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
		const limit = 100_000
		checkSteps(t, c.grammar, c.input, true, limit)
		checkSteps(t, c.grammar, strings.ReplaceAll(c.input, "x", "#")+"#", false, limit)
	}
}

// Long work between a result and its reuse evicts it from the memo's cache. If
// it were lost, each level of nesting would double the steps.
func TestRetriesSurviveLongWork(t *testing.T) {
	const grammar = `
E = { $a(T) L '+' } / { $b(T) L '-' }
T = '(' E ')' / 'x'
L = (',' E)*`
	filler := strings.Repeat(",x-", 3*recentSlots)
	input := strings.Repeat("(", 30) + "x-" + strings.Repeat(")"+filler+"-", 30)
	checkSteps(t, grammar, input, true, 30*len(input))
}

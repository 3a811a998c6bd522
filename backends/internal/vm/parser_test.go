package vm

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

func TestRejectionsSayWhatWasExpected(t *testing.T) {
	for _, c := range []struct{ grammar, input, want string }{
		{`A = 'a' ('b' / [0-9]+ / 'cd')`, "ax", `1:2: expected 'b', [0-9] or 'cd'`},
		{`A = 'é\n' 'é' 'b'?`, "é\néx", `2:2: expected 'b' or end of input`},
		{`A = 'a'* !.`, "aab", `1:3: expected 'a' or end of input`},
		{`A = 'a very long literal'`, "a very long litany", `1:1: expected 'a very long literal'`},
		{`A = '"' (!'"' .)* '"'`, `"ab`, `1:4: expected any byte but ["] or '"'`},
		{`A = [a] [ \t]* 'b'`, "a c", `1:3: expected 'b'`},
		{`A = !('if' [a-z]* ';') [a-z]+ '!'`, "ifx;", `1:1: expected something other than 'if' [a-z]* ';'`},
		{`A = !('ab' [a-z]* ';') [a] [0-9]`, "abcd", `1:2: expected [0-9]`},
		{`A = <symbol N> ' ' <is N>  N = [a-z]+`, "ab abc", `1:4: expected 'ab' (the latest N)`},
		{`A = <symbol N> ' ' <isa N>  N = [a-z]+`, "ab cd", `1:4: expected a known N`},
		{`A = <scan [0-9]+> <repeat .>`, "3ab", `1:4: expected any byte`},
		{`A = []`, "", `1:1: the grammar matches nothing here`},
	} {
		f := run(t, parserOf(t, c.grammar, nezir.Options{}), c.input, Config{Tree: true}).Failure
		if f == nil || f.Kind != tree.Syntax {
			t.Errorf("%s on %q: failure %v", c.grammar, c.input, f)
		} else if got := fmt.Sprintf("%d:%d: %s", f.Line, f.Column, f.Message); got != c.want {
			t.Errorf("%s on %q:\n got %s\nwant %s", c.grammar, c.input, got, c.want)
		}
	}
}

func TestMaxDepthIsALimitAndNoVerdict(t *testing.T) {
	p := parserOf(t, `A = '(' A ')' / 'x'`, nezir.Options{})
	input := strings.Repeat("(", 1000) + "x" + strings.Repeat(")", 1000)
	for _, c := range []struct {
		depth   int
		limited bool
	}{{0, false}, {100, true}, {5000, false}} {
		f := run(t, p, input, Config{MaxDepth: c.depth}).Failure
		if limited := f != nil && f.Kind == tree.Limit && f.Offset > 0; limited != c.limited || !limited && f != nil {
			t.Errorf("MaxDepth %d: failure %v", c.depth, f)
		}
	}
}

func TestAStackGrowsUpToItsLimit(t *testing.T) {
	stack := grown(make([]byte, 70), 100, "things", 5)
	if len(stack) != 70 || cap(stack) != 100 {
		t.Errorf("length %d, room %d", len(stack), cap(stack))
	}
	defer func() {
		if got := recover(); got != (halt{"the parse passes the limit of 100 things", 5}) {
			t.Errorf("got %v", got)
		}
	}()
	grown(stack[:100], 100, "things", 5)
}

// cancelling cancels a context once the parse is under way.
type cancelling struct {
	Observer
	cancel func()
}

func (c cancelling) Enter(int, int)     { c.cancel() }
func (cancelling) Leave(int, int, bool) {}

func TestAnEndedContextStopsTheParse(t *testing.T) {
	// Cubic in its input, so it would not end by itself.
	p := parserOf(t, `A = (&((&('a'* 'b'))? 'a')* 'a')*`, nezir.Options{Watch: true})
	cause := errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	_, err := p.Run(ctx, []byte(strings.Repeat("a", 1<<20)), Config{Observer: cancelling{cancel: func() { cancel(cause) }}})
	if !errors.Is(err, cause) {
		t.Errorf("got %v", err)
	}
	if r := run(t, p, "aaa", Config{}); r.Consumed != 3 {
		t.Errorf("afterwards: %+v", r)
	}
}

const retrying = `
E = { $(T) '+' $(E) #Add } / <block <symbol N>> '!' / { $l(T) '-' $(E) #Sub } / T
T = '(' E ')' / <symbol N> ('=' <isa N>)?
N = { [a-z]+ #N }`

func TestMatchingAllocatesNothing(t *testing.T) {
	// The long input has costly results, and many states of the symbols.
	for _, text := range []string{"((a=a-b)+c=b)-d", strings.Repeat("(a=a-b)+", 500) + "c"} {
		p, input := parserOf(t, retrying, nezir.Options{}), []byte(text)
		if n := testing.AllocsPerRun(20, func() {
			if r, err := p.Run(context.Background(), input, Config{}); err != nil || r.Consumed != len(input) {
				t.Fatal(r, err)
			}
		}); n != 0 {
			t.Errorf("%v allocations for %d bytes", n, len(input))
		}
	}
}

func TestParsingFromManyGoroutines(t *testing.T) {
	p := parserOf(t, retrying, nezir.Options{})
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			name := strings.Repeat("x", i+1)
			for range 200 {
				r, err := p.Run(t.Context(), []byte("(("+name+"))-y"), Config{Tree: true})
				if err != nil || r.Failure != nil || string(r.Root.Child(0).Text()) != name {
					t.Errorf("%s: %+v, %v", name, r, err)
					return
				}
			}
		})
	}
	group.Wait()
}

func TestUnknownStartRule(t *testing.T) {
	_, err := parserOf(t, `A = B  B = 'b'`, nezir.Options{}).Run(t.Context(), nil, Config{Start: "B"})
	if err == nil || !strings.Contains(err.Error(), "B is not one of the parser's start rules") {
		t.Errorf("got %v", err)
	}
}

func TestEveryOpcodeHasAName(t *testing.T) {
	named := map[string]bool{"": true}
	for op, info := range opcodes {
		if named[info.name] {
			t.Errorf("opcode %d is named %q", op, info.name)
		}
		named[info.name] = true
	}
}

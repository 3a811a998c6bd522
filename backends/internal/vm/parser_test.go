package vm

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

func TestOpenersInALoopAreNotNesting(t *testing.T) {
	p := parserOf(t, `Text = (Comment / [/*])*  Comment = { '/*' (!'*/' .)* '*/' }`, nezir.Options{})
	input := "/*" + strings.Repeat("x/", 1000) + "*/"
	for _, withTree := range []bool{false, true} {
		if r := run(t, p, input, Config{Tree: withTree, MaxDepth: 100}); r.Failure != nil || r.Consumed != len(input) {
			t.Errorf("with a tree %v: consumed %d, with the failure %v", withTree, r.Consumed, r.Failure)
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

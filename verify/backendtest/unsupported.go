package backendtest

import (
	"slices"
	"testing"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// unsupported lists the operators that a backend refuses.
type unsupported []nezir.Op

// reachedFrom reports whether a rule, or one that it calls, holds any of them.
func (u unsupported) reachedFrom(start *nezir.Rule) bool {
	found := false
	seen := map[*nezir.Rule]bool{start: true}
	var visit func(*nezir.Expr)
	visit = func(e *nezir.Expr) {
		found = found || slices.Contains(u, e.Op)
		if e.Op == nezir.OpCall && !seen[e.Rule] {
			seen[e.Rule] = true
			e.Rule.Body.Walk(visit)
		}
	}
	start.Body.Walk(visit)
	return found
}

// narrow returns o with only the start rules that the backend supports. If there
// are none, it skips the test.
func (u unsupported) narrow(t *testing.T, file, grammar string, o nezir.Options) nezir.Options {
	t.Helper()
	if len(u) == 0 {
		return o
	}
	p := hosttest.Lower(t, file, grammar, o)
	o.Starts = nil
	for _, start := range p.Starts {
		if !u.reachedFrom(start.Rule) {
			o.Starts = append(o.Starts, start.Name)
		}
	}
	if len(o.Starts) == 0 {
		t.Skipf("every start rule of %s needs an unsupported operator", file)
	}
	return o
}

// require skips the test unless the backend supports all the start rules of o.
func (u unsupported) require(t *testing.T, file, grammar string, o nezir.Options) {
	t.Helper()
	if len(u.narrow(t, file, grammar, o).Starts) < len(o.Starts) {
		t.Skipf("%s needs an unsupported operator", file)
	}
}

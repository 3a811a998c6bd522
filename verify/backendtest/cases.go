package backendtest

import (
	"reflect"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

func (target target) testConformance(t *testing.T, trees bool) {
	for _, set := range conformance.Sets(t) {
		t.Run(set.Grammar, func(t *testing.T) {
			t.Parallel()
			o := target.unsupported.narrow(t, set.Grammar, set.Text, nezir.Options{Starts: set.Starts(), NoTree: !trees})
			r, set := target.build(t, set.Grammar, set.Text, o), set.From(o.Starts)
			set.Check(t, r, true, trees)
			set.Check(t, r, false, trees)
		})
	}
}

// testSplit runs the conformance cases on the split form, if the backend has one.
func testSplit(t *testing.T, h host.Host, u unsupported) {
	t.Parallel()
	p := hosttest.Lower(t, "g.nez", "A = 'a'", nezir.Options{})
	whole, _ := h.Backend.Emit(p, backends.Options{})
	if split, _ := h.Backend.Emit(p, backends.Options{Split: true}); reflect.DeepEqual(whole, split) {
		t.Skip("the backend has no split form")
	}
	target{h.Name, u, false, func(t *testing.T, file, grammar string, o nezir.Options) host.Parser {
		t.Helper()
		return hosttest.BuildWith(t, h, file, grammar, o, backends.Options{Split: true})
	}}.testConformance(t, true)
}

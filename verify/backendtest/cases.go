package backendtest

import (
	"testing"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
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

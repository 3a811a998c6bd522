package backendtest

import (
	"slices"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// testRejections checks the errors of a parser that says what was expected. One
// from outside the project need not, and is then held to its verdicts alone.
func (target target) testRejections(t *testing.T) {
	grammar, cases := conformance.Rejections(t)
	var o nezir.Options
	for _, c := range cases {
		o.Starts = append(o.Starts, c.Start)
	}
	o = target.unsupported.narrow(t, "rejections.nez", grammar, o)
	cases = slices.DeleteFunc(cases, func(c conformance.Rejection) bool { return !slices.Contains(o.Starts, c.Start) })
	inputs := make([]host.Input, len(cases))
	for i, c := range cases {
		inputs[i] = host.Input{Start: c.Start, Data: []byte(c.Input)}
	}
	for i, r := range hosttest.Run(t, target.build(t, "rejections.nez", grammar, o), false, inputs...) {
		if f := r.Failure; f == nil || f.Kind != tree.Syntax || f.Expected != nil || target.mustExplain {
			cases[i].Check(t, r)
		}
	}
}

package backendtest

import (
	"math"
	"reflect"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// These tests need no toolchain.

func testDeterministic(t *testing.T, b backends.Backend) {
	for _, set := range conformance.Sets(t) {
		if first := emitAll(t, b, set.Grammar, set.Text); len(first) == 0 || !reflect.DeepEqual(first, emitAll(t, b, set.Grammar, set.Text)) {
			t.Errorf("%s: two translations differ, or are empty", set.Grammar)
		}
	}
}

// emitAll translates a grammar with every rule as a start.
func emitAll(t *testing.T, b backends.Backend, file, text string) []backends.File {
	t.Helper()
	var o nezir.Options
	for _, rule := range hosttest.Lower(t, file, text, o).Grammar.Rules {
		o.Starts = append(o.Starts, rule.Name)
	}
	files, err := b.Emit(hosttest.Lower(t, file, text, o), backends.Options{Driver: true, Listing: true})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

// testRefusals gives the backend programs that it cannot know how to emit.
func testRefusals(t *testing.T, b backends.Backend) {
	const grammar = "A = 'a' B / 'c'  B = 'b'+"
	programs := map[string]*nezir.Program{
		"a nil program":     nil,
		"a zero program":    {},
		"a watched program": hosttest.Lower(t, "g.nez", grammar, nezir.Options{Watch: true}),
	}
	for _, op := range []nezir.Op{nezir.OpTimes, nezir.OpOn, nezir.OpIf, math.MaxUint8} {
		p := hosttest.Lower(t, "g.nez", grammar, nezir.Options{})
		p.Rules[1].Body.Op = op
		programs["a program with "+op.String()] = p
	}
	for name, p := range programs {
		if _, err := b.Emit(p, backends.Options{}); err == nil {
			t.Errorf("%s is emitted, and not refused", name)
		}
	}
}

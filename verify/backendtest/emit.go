package backendtest

import (
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/conformance"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// These tests need no toolchain.

func testDeterministic(t *testing.T, b backends.Backend, u unsupported) {
	for _, set := range conformance.Sets(t) {
		t.Run(set.Grammar, func(t *testing.T) {
			o := u.narrow(t, set.Grammar, set.Text, nezir.Options{Starts: ruleNames(t, set)})
			emit := func() []backends.File {
				files, err := b.Emit(hosttest.Lower(t, set.Grammar, set.Text, o), backends.Options{Driver: true, Listing: true})
				if err != nil {
					t.Fatal(err)
				}
				return files
			}
			if first := emit(); len(first) == 0 || !reflect.DeepEqual(first, emit()) {
				t.Error("two translations differ, or are empty")
			}
		})
	}
}

func ruleNames(t *testing.T, set conformance.CaseSet) (names []string) {
	t.Helper()
	for _, rule := range hosttest.Lower(t, set.Grammar, set.Text, nezir.Options{}).Grammar.Rules {
		names = append(names, rule.Name)
	}
	return names
}

// testUnsupported translates from each conformance rule that reaches an
// unsupported operator, and wants an error with a position.
func testUnsupported(t *testing.T, b backends.Backend, u unsupported) {
	for _, set := range conformance.Sets(t) {
		for _, name := range ruleNames(t, set) {
			p := hosttest.Lower(t, set.Grammar, set.Text, nezir.Options{Starts: []string{name}})
			if !u.reachedFrom(p.Starts[0].Rule) {
				continue
			}
			_, err := b.Emit(p, backends.Options{})
			if _, positioned := errors.AsType[nezir.Diagnostics](err); !positioned {
				t.Errorf("%s: %s holds an unsupported operator: got the error %v, want one from Grammar.ErrorAt", set.Grammar, name, err)
			}
		}
	}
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

// Package backendtest holds the tests that every backend must pass:
//
//	func TestBackend(t *testing.T) { backendtest.Run(t, mybackend.Backend{}) }
//
// They build and run the emitted parsers with the real toolchains. One that is
// not installed is skipped or, with NEZ_REQUIRE_TOOLCHAINS=1, fails. The page
// docs/architecture.md lists the variables that ask for more.
package backendtest

import (
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

// Run tests a backend, with a parallel subtest for each of its toolchains.
//
// A backend may leave out some operators, which the call lists. It must refuse
// every program that holds one, with [nezir.Grammar.ErrorAt]. The tests run on
// the start rules that reach none of them.
func Run(t *testing.T, b backends.Backend, unsupportedOps ...nezir.Op) {
	run(t, b, unsupportedOps, false)
}

func run(t *testing.T, b backends.Backend, u unsupported, mustExplain bool) {
	t.Run("deterministic", func(t *testing.T) { testDeterministic(t, b, u) })
	t.Run("refusals", func(t *testing.T) { testRefusals(t, b) })
	if len(u) > 0 {
		t.Run("unsupported", func(t *testing.T) { testUnsupported(t, b, u) })
	}
	hosttest.Each(t, b, func(t *testing.T, h host.Host) {
		t.Run("driver", func(t *testing.T) { testDriver(t, h, u) })
		t.Run("split", func(t *testing.T) { testSplit(t, h, u) })
		t.Run("random", func(t *testing.T) { testRandom(t, h, u) })
		target{h.Name, u, mustExplain, func(t *testing.T, file, grammar string, o nezir.Options) host.Parser {
			t.Helper()
			u.require(t, file, grammar, o)
			return hosttest.Build(t, h, file, grammar, o)
		}}.run(t)
	})
}

// A target is the VM or a toolchain.
type target struct {
	name        string
	unsupported unsupported
	mustExplain bool // its errors must say what was expected
	build       func(t *testing.T, file, grammar string, o nezir.Options) host.Parser
}

// run runs the tests that need only a parser.
func (target target) run(t *testing.T) {
	for name, test := range map[string]func(*testing.T){
		"conformance":               func(t *testing.T) { target.testConformance(t, true) },
		"conformance without trees": func(t *testing.T) { target.testConformance(t, false) },
		"corpus":                    target.testCorpus,
		"JavaScript":                target.testJavaScript,
		"nested parentheses":        target.testNestedParentheses,
		"large inputs":              target.testLargeInputs,
		"rejections":                target.testRejections,
		"error position":            target.testErrorPosition,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t)
		})
	}
}

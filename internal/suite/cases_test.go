package suite

import (
	"path/filepath"
	"testing"

	"github.com/neztrans/neztrans/internal/hosttest"
	"github.com/neztrans/neztrans/nezir"
)

func TestConformance(t *testing.T) { conformance(t, true) }

func TestConformanceWithoutTrees(t *testing.T) { conformance(t, false) }

func conformance(t *testing.T, trees bool) {
	const dir = "../../testdata/conformance"
	sets := hosttest.ReadCases(t, hosttest.ReadFile(t, filepath.Join(dir, "cases.jsonl")), 197)
	eachTarget(t, func(t *testing.T, target target) {
		for _, set := range sets {
			t.Run(set.Grammar, func(t *testing.T) {
				t.Parallel()
				grammar := hosttest.ReadFile(t, filepath.Join(dir, set.Grammar))
				r := target.build(t, set.Grammar, grammar, nezir.Options{Starts: set.Starts(), NoTree: !trees})
				set.Check(t, r, true, trees)
				set.Check(t, r, false, trees)
			})
		}
	})
}

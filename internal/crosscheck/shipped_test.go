package crosscheck

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/engine"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/hosttest"
	"github.com/neztrans/neztrans/internal/input"
	"github.com/neztrans/neztrans/internal/targets"
	"github.com/neztrans/neztrans/nezir"
)

// TestShippedGrammars cross-checks each grammar in examples/ on every toolchain,
// with its own examples and with generated inputs.
func TestShippedGrammars(t *testing.T) {
	t.Parallel()
	files, err := filepath.Glob("../../examples/*.nez")
	if err != nil || len(files) == 0 {
		t.Fatalf("no grammars: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			c := checkWithExamples(t, file)
			addGenerated(t, c, 150)
			for _, toolchain := range targets.Toolchains() {
				t.Run(toolchain.Name, func(t *testing.T) {
					r, err := c.Run(t.Context(), []Target{{Host: hosttest.Find(t, toolchain.Backend, toolchain.Name)}})
					if err != nil {
						t.Fatal(err)
					}
					if !r.OK() {
						t.Error(text(t, r))
					}
				})
			}
		})
	}
}

// checkWithExamples returns a check of a grammar on all its examples.
func checkWithExamples(t *testing.T, file string) *Check {
	t.Helper()
	g, err := engine.Load(t.Context(), input.File(file), nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	starts := []string{g.Rules[0].Name}
	for _, e := range g.Examples {
		if !slices.Contains(starts, e.Rule) {
			starts = append(starts, e.Rule)
		}
	}
	g.Options.Starts = starts
	c := &Check{
		Options: backends.Options{Name: host.BaseName(file)},
		Cases:   ExampleCases(g.Grammar, starts),
		Config:  host.Config{Timeout: 5 * time.Minute},
	}
	if c.Program, err = g.Program(); err != nil {
		t.Fatal(err)
	}
	if c.VM, err = g.VM(); err != nil {
		t.Fatal(err)
	}
	return c
}

package examples_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// TestShippedGrammars holds the grammars in examples/ to what we ask of users' own.
func TestShippedGrammars(t *testing.T) {
	files := testenv.Glob(t, testenv.Path(t, "examples/*.nez"))
	if len(files) < 8 {
		t.Fatalf("found only %v", files)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			g, err := engine.Load(t.Context(), input.File(file), nezir.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if warnings := g.Warnings(); len(warnings) > 0 {
				t.Error(warnings)
			}
			text := testenv.ReadFile(t, file)
			if formatted, err := nezir.Format(file, []byte(text)); err != nil || string(formatted) != text {
				t.Errorf("not formatted (%v); run neztrans fmt -w", err)
			}
			outcomes, err := examples.Run(t.Context(), g.Grammar, host.Config{}, func(starts []string) (host.Parser, error) {
				g.Options.Starts = starts
				return g.VM()
			})
			if err != nil {
				t.Fatal(err)
			}
			negated := 0
			for _, o := range outcomes {
				switch {
				case o.Message != "":
					t.Errorf("%s on %q: %s\n%s", o.Rule, o.Text, o.Message, o.Detail)
				case o.Negated:
					negated++
				case o.Example.Digest == "":
					t.Errorf("%s on %q has no digest; run neztrans test --update", o.Rule, o.Text)
				}
			}
			if negated == 0 || negated == len(outcomes) {
				t.Error("want examples that match and examples that do not")
			}
			meter, err := examples.Cover(t.Context(), g.Grammar, nil, outcomes)
			if err != nil {
				t.Fatal(err)
			}
			if slices.ContainsFunc(meter.Missed(), func(s nezir.Site) bool { return s.Alternative == 0 }) {
				t.Errorf("not every rule is reached: %v", meter.Missed())
			}
		})
	}
}

package crosscheck

import (
	"context"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/generate"
)

// ExampleCases returns g's examples for the given start rules.
func ExampleCases(g *nezir.Grammar, starts []string) []Case {
	var cases []Case
	for _, e := range g.Examples {
		if slices.Contains(starts, e.Rule) {
			line := g.Position(e.Offset).Line
			name := fmt.Sprintf("%s:%d (example %s)", g.File, line, e.Rule)
			cases = append(cases, Case{host.Input{Name: name, Start: e.Rule, Data: []byte(e.Text)}, Example})
		}
	}
	return cases
}

// GeneratedCases returns up to n inputs for the generator's start rule, a third
// of them near misses. Either kind makes up for a lack of the other.
func GeneratedCases(ctx context.Context, g *generate.Generator, n int) ([]Case, error) {
	var cases []Case
	for _, step := range []struct {
		origin Origin
		make   func(context.Context, int) ([][]byte, error)
		upTo   int
	}{{Generated, g.Valid, n - n/3}, {NearMiss, g.Invalid, n}, {Generated, g.Valid, n}} {
		inputs, err := step.make(ctx, step.upTo-len(cases))
		if err != nil {
			return nil, err
		}
		for _, data := range inputs {
			name := fmt.Sprintf("%s #%d", step.origin, len(cases)+1)
			cases = append(cases, Case{host.Input{Name: name, Start: g.Start(), Data: data}, step.origin})
		}
	}
	return cases, nil
}

package builtin

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

// A backend must not copy a rule's parts once for each level around them. Ten times
// the depth may take ten times the allocations, and half as many again as slack.
func TestAllocationsAreLinearInNesting(t *testing.T) {
	lower := func(depth int) *nezir.Program {
		text := "A = " + strings.Repeat("(B / C ", depth) + "B" + strings.Repeat(")", depth) + "  B = 'b' B?  C = 'c' C?"
		g, err := nezir.Load("g.nez", []byte(text))
		if err != nil {
			t.Fatal(err)
		}
		p, err := g.Lower(nezir.Options{Expectations: true})
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	shallow, deep := lower(100), lower(1000)
	for _, b := range Backends() {
		work := func(p *nezir.Program) float64 {
			return testing.AllocsPerRun(1, func() {
				if _, err := b.Emit(p, backends.Options{}); err != nil {
					t.Fatal(err)
				}
			})
		}
		if few, many := work(shallow), work(deep); many > 15*few {
			t.Errorf("%s: %.0f allocations at depth 100, but %.0f at depth 1000", b.Name(), few, many)
		}
	}
}

package conformance

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// A Growth is a grammar that takes exponential time unless its memo holds, with
// inputs that crowd every table which the memo rests on.
type Growth struct {
	Name, Grammar string
	// Input returns an accepted input that nests so deep, with so many items.
	Input func(depth, items int) string
}

// Growths returns the grammars that must parse in linear time on every target.
func Growths() []Growth {
	numbered := func(format string, count int) string {
		var b strings.Builder
		for i := range count {
			fmt.Fprintf(&b, format, i)
		}
		return b.String()
	}
	const scopes = `Block = <block '{' <symbol Name> ';' Item* '}' '!'> / <block '{' <symbol Name> ';' Item* '}'>
		Item = Block / <symbol Name> ';' / '*' <isa Name> ';'  Name = [a-z0-9]+`
	// The labels differ, or left factoring would merge the alternatives and leave nothing to retry.
	const lists = `List = { '(' $a(Item)* ')' '!' #Bang } / { '(' $b(Item)* ')' #List }
		Item = List / { [a-z0-9]+ ';' #Name }`
	costly := "(" + strings.Repeat("(a;)", 70) + ")"
	return []Growth{
		{"names inside scopes", scopes, func(depth, items int) string {
			return numbered("{n%d;", depth) + numbered("s%d;", items) + strings.Repeat("}", depth)
		}},
		{"names after each scope", scopes, func(depth, items int) string {
			return numbered("{n%d;", depth) + strings.Repeat(numbered("s%d;", items/depth)+"*s0;}", depth)
		}},
		{"cheap results after each list", lists, func(depth, items int) string {
			return strings.Repeat("(", depth) + strings.Repeat(numbered("(s%d;)", items/depth)+")", depth)
		}},
		{"costly results after each list", lists, func(depth, items int) string {
			return strings.Repeat("(", depth) + strings.Repeat(strings.Repeat(costly, items/depth/20)+")", depth)
		}},
	}
}

// LoopGrowths returns Growths and grammars whose loops rescan, which only the VM, its
// ports and generated source make linear.
func LoopGrowths() []Growth {
	const nested = `Text = (Link / .)*  Link = { '[' $(Inline)* ']' #Link }  Inline = Link / { !']' . #Char }`
	const flat = `Text = { $(Note / { . })* }  Note = { '<!' $({ !'>' . })+ '>' #Note }`
	return append(Growths(),
		Growth{"unclosed brackets that nest", nested, func(depth, items int) string {
			return strings.Repeat("[", 20*depth) + strings.Repeat("x", items)
		}},
		Growth{"unclosed brackets that do not", flat, func(_, items int) string { return strings.Repeat("<!x", items/3) }})
}

// Check fails unless the steps of a parse grow in proportion to its input. The
// function count must parse the input and return its steps, in any unit of
// bounded work; past the limit it must give up, so that a regression never hangs.
func (g Growth) Check(t *testing.T, count func(input string, limit int) int) {
	t.Helper()
	const slack = 3
	small, large := g.Input(4, 1000), g.Input(24, 30_000)
	limit := slack * count(small, math.MaxInt32) * len(large) / len(small)
	if steps := count(large, limit); steps == 0 || steps > limit {
		t.Errorf("%s: %d steps for %d bytes; linear growth from %d bytes allows %d", g.Name, steps, len(large), len(small), limit)
	}
}

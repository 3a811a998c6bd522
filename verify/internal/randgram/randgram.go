// Package randgram makes seeded random grammars, with inputs, for tests.
//
// The grammars use every operator, have only the left recursion that is allowed, and lean towards
// what translators get wrong: retries that need a memo, symbols and tree edits
// that must be undone, loops that may not move, and bytes that need escaping.
package randgram

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Grammar is a few rules whose names no other seed uses.
type Grammar struct {
	Seed   uint64
	Start  string
	Inputs [][]byte // distinct; many of them start with a match

	rules []*rule
}

// New returns the grammar of a seed, with at most the given number of inputs.
func New(seed uint64, inputs int) Grammar {
	rng := rand.New(rand.NewPCG(seed, 0x6e657a))
	rules := newRules(rng, fmt.Sprintf("G%d", seed))
	return Grammar{Seed: seed, Start: rules[0].name, Inputs: newInputs(rng, rules[0], inputs), rules: rules}
}

// Text returns a grammar file that holds all the given grammars, so that one
// build serves them all.
func Text(grammars ...Grammar) []byte {
	var b strings.Builder
	write := func(rules []*rule) {
		for _, r := range rules {
			fmt.Fprintf(&b, "%s = %s\n", r.name, r.body)
		}
		b.WriteByte('\n')
	}
	for _, g := range grammars {
		write(g.rules)
	}
	write(commonTables())
	b.WriteString("<List item separator> = item (separator item)*\n")
	b.WriteString("Conditions = <if P> <if Q>\n") // so that either may start as true
	return []byte(b.String())
}

func pick[T any](rng *rand.Rand, from ...T) T { return from[rng.IntN(len(from))] }

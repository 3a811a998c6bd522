package interp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/randgram"
)

// crampedGrammar has so small an alphabet that its parts keep getting in each
// other's way, and that all short inputs can be tried.
func crampedGrammar(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	atoms := []string{"'a'", "'a'", "'b'", "'ab'", "'aa'", "[ab]", "[bc]", ".", "''", "!.", "#T",
		"<symbol S>", "<is S>", "<match S>", "<exists S>", "<if C>", "<if !C>"}
	unary := []string{"(%s)*", "(%s)*", "(%s)+", "(%s)?", "(%s)*2", "!(%s)", "&(%s)", "~(%s)", "{ %s }", "$(%s)",
		"<block %s>", "<local S %s>", "<on C %s>", "<scan 11 %s>", "<repeat %s>"}
	var expr func(rule, depth int) string
	expr = func(rule, depth int) string {
		switch n := r.IntN(10); {
		case depth > 0 && n < 3:
			return fmt.Sprintf(unary[r.IntN(len(unary))], expr(rule, depth-1))
		case depth > 0 && n < 6:
			return expr(rule, depth-1) + " " + expr(rule, depth-1)
		case depth > 0 && n < 8:
			return "(" + expr(rule, depth-1) + " / " + expr(rule, depth-1) + ")"
		case rule < 2 && r.IntN(3) == 0:
			return fmt.Sprint("R", rule+1+r.IntN(2-rule))
		}
		return atoms[r.IntN(len(atoms))]
	}
	return fmt.Sprintf("R0 = %s / %s\nR1 = %s\nR2 = %s\nS = [ab]?", expr(0, 3), expr(0, 3), expr(1, 3), expr(2, 2))
}

// TestMatchWarningsAreTrue runs grammars with a watch on each expression that
// is said never to match.
func TestMatchWarningsAreTrue(t *testing.T) {
	short := [][]byte{nil}
	for i := 0; len(short[i]) < 4; i++ {
		for _, b := range "abc" {
			short = append(short, []byte(string(short[i])+string(b)))
		}
	}
	counts := map[string]int{}
	check := func(text string, inputs [][]byte) {
		g := load(t, []byte(text))
		var dead []*nezir.Expr
		for _, w := range g.Warnings() {
			counts[w.Code]++
			switch at := expressionsAt(g, w.Offset); w.Code {
			case "unreachable-alternative", "never-matches":
				dead = append(dead, at[0])
			case "empty-loop":
				if !slices.ContainsFunc(at, isEmptyLoop) {
					t.Errorf("the body of %s never matches empty in\n%s", at[0], text)
				}
			}
		}
		for i, e := range dead {
			inner := *e
			*e = nezir.Expr{Op: nezir.OpWatch, N: uint64(i), Sub: []*nezir.Expr{&inner}}
		}
		for i := 0; i < len(inputs) && len(dead) > 0; i++ {
			for _, r := range g.Rules {
				// Running out of steps only means fewer events.
				_, _ = Run(r, inputs[i], Config{Steps: 2000, Watch: func(e Event) {
					if e.Kind == Matched {
						t.Fatalf("%s does match, with %s on %q, in\n%s", dead[e.Site], r.Name, inputs[i], text)
					}
				}})
			}
		}
	}
	for _, seed := range testenv.Seeds(t, 600, 50_000) {
		check(crampedGrammar(seed), short)
		if seed%10 == 0 {
			g := randgram.New(seed, 20)
			check(string(randgram.Text(g)), g.Inputs)
		}
	}
	for _, code := range []string{"unreachable-alternative", "never-matches", "empty-loop"} {
		if t.Logf("%s: %d", code, counts[code]); counts[code] == 0 {
			t.Errorf("no grammar had the warning %s", code)
		}
	}
}

// expressionsAt returns the expressions that start at an offset, outermost first.
func expressionsAt(g *nezir.Grammar, offset int) (found []*nezir.Expr) {
	for _, r := range g.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Offset == offset {
				found = append(found, e)
			}
		})
	}
	return found
}

func isEmptyLoop(e *nezir.Expr) bool {
	if e.Op != nezir.OpStar && e.Op != nezir.OpPlus {
		return false
	}
	for b := range 257 {
		input := []byte{byte(b)}[:1-b/256]
		if r, err := Run(&nezir.Rule{Body: e.Sub[0]}, input, Config{Prefix: true}); err == nil && r.Failure == nil && r.Consumed == 0 {
			return true
		}
	}
	return false
}

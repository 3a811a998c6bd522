package nezir_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/neztrans/neztrans/internal/interp"
	"github.com/neztrans/neztrans/internal/randgram"
	"github.com/neztrans/neztrans/nezir"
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
		g := loadText(t, text)
		var dead []*nezir.Expr
		for e, code := range nezir.MatchFlaws(g) {
			counts[code]++
			if code != "empty-loop" {
				dead = append(dead, e)
			} else if !canMatchEmpty(e.Sub[0]) {
				t.Errorf("the body of %s never matches empty in\n%s", e, text)
			}
		}
		for i, e := range dead {
			inner := *e
			*e = nezir.Expr{Op: nezir.OpWatch, N: uint64(i), Sub: []*nezir.Expr{&inner}}
		}
		for i := 0; i < len(inputs) && len(dead) > 0; i++ {
			for _, r := range g.Rules {
				// Running out of steps only means fewer events.
				_, _ = interp.Run(r, inputs[i], interp.Config{Steps: 2000, Watch: func(e interp.Event) {
					if e.Kind == interp.Matched {
						t.Fatalf("%s does match, with %s on %q, in\n%s", dead[e.Site], r.Name, inputs[i], text)
					}
				}})
			}
		}
	}
	for _, seed := range randgram.Seeds(t, 600, 50_000) {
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

func canMatchEmpty(e *nezir.Expr) bool {
	for b := range 257 {
		input := []byte{byte(b)}[:1-b/256]
		if r, err := interp.Run(&nezir.Rule{Body: e}, input, interp.Config{Prefix: true}); err == nil && r.Failure == nil && r.Consumed == 0 {
			return true
		}
	}
	return false
}

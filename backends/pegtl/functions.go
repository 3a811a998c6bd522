package pegtl

import "github.com/neztrans/neztrans/nezir"

// Compilers stop at 900 nested instantiations, of which a combinator takes up
// to five. These bounds also limit the stack that is used between two checks.
const (
	maxDepth  = 16  // combinators nested in one rule
	maxHeight = 32  // the same through calls, past which a rule becomes a function
	maxWidth  = 128 // arguments of one combinator; Clang folds at most 256
)

// chooseFunctions tells, by index, which rules run as functions that check the
// stack: those with a memo, one on every cycle, and enough to cut long chains of
// calls. The compiler inlines the other rules.
func chooseFunctions(p *nezir.Program) []bool {
	const unseen, entered = 0, -1
	chosen, heights := make([]bool, len(p.Rules)), make([]int, len(p.Rules))
	var measure func(e *nezir.Expr) int
	// call returns the height that a call of r adds to its caller.
	call := func(r *nezir.Rule) int {
		if heights[r.Index] == unseen {
			heights[r.Index] = entered
			heights[r.Index] = measure(r.Body)
		}
		height := heights[r.Index]
		if r.Memo || height == entered || height > maxHeight {
			chosen[r.Index] = true
		}
		if chosen[r.Index] {
			return 0
		}
		return height
	}
	measure = func(e *nezir.Expr) int {
		height := 0
		if e.Op == nezir.OpCall && !e.Rule.Memo {
			height = call(e.Rule)
		}
		for _, sub := range e.Sub {
			height = max(height, measure(sub))
		}
		return height + 1
	}
	for _, r := range p.Rules {
		call(r)
	}
	return chosen
}

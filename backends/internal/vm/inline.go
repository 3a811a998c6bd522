package vm

import "github.com/neztrans/neztrans/nezir"

// Bounds on the size of a rule, in expressions, that is copied in place of a call.
const (
	inlineAnywhere = 24
	// A call that starts its rule is worth more: a ladder of precedence levels
	// becomes one routine, and their tests for an operator one switch.
	inlineAtHead = 400
	inlineOnce   = 2000    // for a rule with one caller
	inlineBudget = 200_000 // for all copies together
)

type inliner struct {
	uses    []int
	size    []int // by rule, with its inlined calls; 0 before and -1 while it is measured
	budget  int
	inlined map[*nezir.Expr]bool
}

// chooseInlining returns the calls to replace by their rule's body.
func chooseInlining(p *nezir.Program) map[*nezir.Expr]bool {
	n := &inliner{uses: make([]int, len(p.Rules)), size: make([]int, len(p.Rules)), budget: inlineBudget, inlined: map[*nezir.Expr]bool{}}
	for _, s := range p.Starts {
		n.uses[s.Rule.Index]++
	}
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpCall {
				n.uses[e.Rule.Index]++
			}
		})
	}
	for _, s := range p.Starts {
		n.rule(s.Rule)
	}
	return n.inlined
}

func (n *inliner) rule(r *nezir.Rule) int {
	if n.size[r.Index] == 0 {
		n.size[r.Index] = -1
		n.size[r.Index] = n.expr(r.Body, true)
	}
	return n.size[r.Index]
}

func (n *inliner) expr(e *nezir.Expr, atHead bool) int {
	if e.IsSet() {
		return 1
	}
	if e.Op == nezir.OpCall {
		size, bound := n.rule(e.Rule), inlineAnywhere
		if n.uses[e.Rule.Index] == 1 {
			bound = inlineOnce
		} else if atHead {
			bound = inlineAtHead
		}
		if size < 0 || size > min(bound, n.budget) || e.Rule.Memo {
			return 1
		}
		n.inlined[e], n.budget = true, n.budget-size
		return size
	}
	size := 1 + len(e.Text)/wordSize
	for i, sub := range e.Sub {
		size += n.expr(sub, atHead && i == 0 && e.Op != nezir.OpChoice)
	}
	if e.Op == nezir.OpPlus {
		size *= 2
	}
	return min(size, inlineBudget)
}

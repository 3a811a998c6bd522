package vm

import (
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Bounds on the size of a rule, in expressions, that is copied in place of a call.
const (
	inlineAnywhere = 24
	// A call that starts its rule is worth more: a ladder of precedence levels
	// becomes one routine, and their tests for an operator one switch.
	inlineAtHead = 400
	inlineOnce   = 2000    // for a rule with one caller
	inlineBudget = 200_000 // for all copies together
)

// chooseInlining picks the calls to replace by their rule's body.
func chooseInlining(p *nezir.Program) *emit.Inlining {
	budget := inlineBudget
	return emit.Inline(p, emit.InlinePolicy{MergesSets: true, Inline: func(call emit.Call) bool {
		bound := inlineAnywhere
		if call.Uses == 1 {
			bound = inlineOnce
		} else if call.AtHead {
			bound = inlineAtHead
		}
		if call.Size > min(bound, budget) {
			return false
		}
		budget -= call.Size
		return true
	}})
}

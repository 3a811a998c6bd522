package descent

import (
	"slices"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

const (
	inlineSize    = 8   // expressions in a rule that is written out at its calls
	maxGrowth     = 256 // expressions that doing so may add in all, which bounds the time to compile
	recursiveSize = 40  // the same as inlineSize for a recursive rule with few uses, where calls are costly
	safeHeight    = 33  // calls that may nest without a check of the limit
)

// An analysis holds the facts about rules that only recursive descent needs.
type analysis struct {
	*emit.Inlining
	height  []int  // by rule: how many calls may be active from its own on; 0 if not yet known
	oneNode []bool // by rule: see leavesOneNode
	groups  []bool // by rule: see mayGroup
	// eager holds the folds whose first child is always the top edit. They are
	// built at once, where others wait for the runtime's resolve.
	eager map[*nezir.Expr]bool
	// steps holds what emit.WalkSteps visits. Its folds span from the start of their
	// OpGrow. Those that are lifted cannot see that start, and are never eager.
	steps, lifted map[*nezir.Expr]bool
	chars         *emit.CharTables
	anyChar       bool // see Target.HasAnyChar
	costlyCalls   bool // see Target.CostlyCalls
	regularSizes  map[*nezir.Expr]int
}

func analyse(p *nezir.Program, target Target) *analysis {
	n := len(p.Rules)
	s := &analysis{
		height: make([]int, n), oneNode: make([]bool, n), groups: make([]bool, n),
		chars: emit.CharTablesOf(p), anyChar: target.HasAnyChar, costlyCalls: target.CostlyCalls,
		eager: map[*nezir.Expr]bool{}, steps: map[*nezir.Expr]bool{}, lifted: map[*nezir.Expr]bool{},
		regularSizes: map[*nezir.Expr]int{},
	}
	s.Inlining = emit.Inline(p, emit.InlinePolicy{MergesSets: true, Inline: s.shouldInline})
	callers := make([][]*nezir.Rule, n)
	for _, r := range p.Rules {
		s.oneNode[r.Index] = r.Body.SureNode
		emit.EachCallee(r.Body, func(callee *nezir.Rule) { callers[callee.Index] = append(callers[callee.Index], r) })
	}
	emit.WalkSteps(p, func(e *nezir.Expr, lifted bool) { s.steps[e], s.lifted[e] = true, lifted })
	// Find the greatest fixed point of oneNode.
	for pending := slices.Clone(p.Rules); len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; s.oneNode[r.Index] && !s.leavesOneNode(r.Body) {
			s.oneNode[r.Index] = false
			pending = append(pending, callers[r.Index]...)
		}
	}
	// Find the least fixed point of groups.
	for pending := slices.Clone(p.Rules); len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; !s.groups[r.Index] && (r.Memo || s.mayGroup(r.Body)) {
			s.groups[r.Index] = true
			pending = append(pending, callers[r.Index]...)
		}
	}
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpSeq && s.leavesOneNode(e) {
				for _, item := range e.Sub[slices.IndexFunc(e.Sub, hasEdits)+1:] {
					s.markEager(item)
				}
			}
		})
	}
	return s
}

func (s *analysis) shouldInline(call emit.Call) bool {
	switch {
	case call.Rule.Body.Op == nezir.OpCall: // an alias
		return true
	case call.Rule.Recursive:
		return s.costlyCalls && call.Size <= recursiveSize && (call.Uses == 1 || call.Uses == 2 && failsOnlyAtHead(call.Rule.Body))
	}
	return call.Size <= inlineSize && (call.Size-1)*call.Uses <= maxGrowth && !s.hasLongTest(call.Rule.Body)
}

// failsOnlyAtHead reports whether e is a sequence of which only the first item can fail,
// as a level of precedence is. Written out, it needs no more jumps than its call.
func failsOnlyAtHead(e *nezir.Expr) bool {
	return e.Op == nezir.OpSeq && all(e.Sub[1:], func(item *nezir.Expr) bool { return item.Infallible })
}

// hasLongTest reports whether e holds a class whose test takes much code.
func (s *analysis) hasLongTest(e *nezir.Expr) bool {
	if class := refusedClass(e); class != nil && s.isBigClass(class) {
		return true
	}
	if s.isTestedInPlace(e) {
		return len(emit.UTF8Sequences(s.chars.Of(e).Chars)) > inlineSize/2
	}
	return slices.ContainsFunc(e.Sub, s.hasLongTest)
}

func (s *analysis) heightOf(r *nezir.Rule) int {
	if r.Recursive {
		return safeHeight + 1
	}
	if s.height[r.Index] == 0 {
		below := 0
		emit.EachCallee(r.Body, func(callee *nezir.Rule) { below = max(below, s.heightOf(callee)) })
		s.height[r.Index] = below + 1
	}
	return s.height[r.Index]
}

// guarded reports whether callers of r should first test if it has anything to
// match. That pays for layout, which is often absent.
func (s *analysis) guarded(r *nezir.Rule) bool {
	return isSpanLoop(r.Body) && s.Uses(r) <= 2*maxGrowth
}

// deep reports whether r has to check the nesting limit.
func (s *analysis) deep(r *nezir.Rule) bool { return s.heightOf(r) > safeHeight }

func hasEdits(e *nezir.Expr) bool { return e.Edits != 0 }

// leavesOneNode reports whether the code of e leaves exactly one edit, a node. That
// includes a node followed by folds, which are then eager.
func (s *analysis) leavesOneNode(e *nezir.Expr) bool {
	if !e.SureNode || e.Edits == 0 {
		return false
	}
	switch e.Op {
	case nezir.OpNode, nezir.OpResolve, nezir.OpGrow:
		return true
	case nezir.OpCall:
		return s.oneNode[e.Rule.Index]
	case nezir.OpChoice, nezir.OpAnd, nezir.OpBlock, nezir.OpLocal, nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpScan:
		return all(e.Sub, s.leavesOneNode)
	case nezir.OpSeq:
		first := slices.IndexFunc(e.Sub, hasEdits)
		return s.leavesOneNode(e.Sub[first]) && all(e.Sub[first+1:], s.onlyCommittedFolds)
	}
	return false
}

// mayGroup reports whether a memo may have made one group of some of e's edits.
func (s *analysis) mayGroup(e *nezir.Expr) bool {
	if e.Op == nezir.OpCall {
		return e.ManyEdits && s.groups[e.Rule.Index]
	}
	return e.ManyEdits && slices.ContainsFunc(e.Sub, s.mayGroup)
}

// onlyCommittedFolds reports whether the only edits of e are its own folds,
// and e never backtracks over one of them.
func (s *analysis) onlyCommittedFolds(e *nezir.Expr) bool {
	if e.Edits == 0 {
		return true
	}
	switch e.Op {
	case nezir.OpFold:
		return !s.lifted[e]
	case nezir.OpChoice, nezir.OpOption:
		return all(e.Sub, s.onlyCommittedFolds)
	case nezir.OpStar, nezir.OpPlus:
		return !e.Sub[0].Nullable && s.onlyCommittedFolds(e.Sub[0])
	case nezir.OpSeq:
		after := e.Sub[slices.IndexFunc(e.Sub, hasEdits)+1:]
		return all(e.Sub, s.onlyCommittedFolds) && all(after, func(item *nezir.Expr) bool { return item.Infallible })
	}
	return false
}

func (s *analysis) markEager(e *nezir.Expr) {
	if e.Op == nezir.OpFold {
		s.eager[e] = true
	} else if e.Edits != 0 {
		for _, sub := range e.Sub {
			s.markEager(sub)
		}
	}
}

func all(exprs []*nezir.Expr, test func(*nezir.Expr) bool) bool {
	return !slices.ContainsFunc(exprs, func(e *nezir.Expr) bool { return !test(e) })
}

// isSpanLoop reports whether e is a loop that runs over some bytes without trying its body.
func isSpanLoop(e *nezir.Expr) bool { return e.Op == nezir.OpStar && !e.Sub[0].Single.IsEmpty() }

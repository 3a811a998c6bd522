package pegjs

import (
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// shapes tells which expressions have one node as their value. These are more than
// Facts.Shape knows, because a chain, which is a node and then folds, is folded at once.
type shapes struct {
	nodeRules []bool               // by index
	growing   map[*nezir.Expr]bool // their folds take their span from an OpGrow, and must wait for it
}

func shapesOf(p *nezir.Program) shapes {
	s := shapes{slices.Repeat([]bool{true}, len(p.Rules)), map[*nezir.Expr]bool{}}
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpGrow {
				s.markGrowing(e.Sub[0])
			}
		})
	}
	// A rule yields a node until shown otherwise, as any match of it ends its recursion.
	for changed := true; changed; {
		changed = false
		for i, r := range slices.Backward(p.Rules) {
			if s.nodeRules[i] && !s.isNode(r.Body) {
				s.nodeRules[i], changed = false, true
			}
		}
	}
	return s
}

func (s shapes) markGrowing(e *nezir.Expr) {
	if e.Edits&nezir.EditFold == 0 || e.Op == nezir.OpFold || s.growing[e] {
		return
	}
	s.growing[e] = true
	if e.Op == nezir.OpCall {
		s.markGrowing(e.Rule.Body)
	}
	for _, sub := range e.Sub {
		s.markGrowing(sub)
	}
}

func (s shapes) isNode(e *nezir.Expr) bool {
	if e.Shape() != nezir.ShapeMixed || s.growing[e] {
		return e.Shape() == nezir.ShapeNode
	}
	switch e.Op {
	case nezir.OpCall:
		return s.nodeRules[e.Rule.Index]
	case nezir.OpSeq:
		return s.isNodeThenFolds(e)
	case nezir.OpChoice, nezir.OpName, nezir.OpToken, nezir.OpBlock, nezir.OpLocal:
		return !slices.ContainsFunc(e.Sub, func(sub *nezir.Expr) bool { return !s.isNode(sub) })
	}
	return false
}

// isNodeThenFolds reports whether one item of e yields a node, and the later ones at most folds.
func (s shapes) isNodeThenFolds(e *nezir.Expr) bool {
	items := itemsWithEdits(e)
	return len(items) > 0 && !slices.ContainsFunc(items[1:], func(item *nezir.Expr) bool { return item.Edits != nezir.EditFold }) &&
		s.isNode(items[0])
}

func itemsWithEdits(e *nezir.Expr) []*nezir.Expr {
	return slices.DeleteFunc(slices.Clone(e.Items()), func(item *nezir.Expr) bool { return item.Edits == 0 })
}

// makesNoNode reports whether e yields at most the parts of a node.
func makesNoNode(e *nezir.Expr) bool { return e.Edits&nezir.EditsOfTrees == 0 }

// yieldsOne reports whether every match of e yields exactly one edit, of the given kind.
func yieldsOne(e *nezir.Expr, kind nezir.Edits) bool {
	const maxCalls = 2 // to follow, as they may form a cycle
	return e.Edits == kind && !e.ManyEdits && surelyEdits(e, maxCalls)
}

// surelyEdits reports whether e, if it matches, yields an edit.
func surelyEdits(e *nezir.Expr, calls int) bool {
	if e.Edits == 0 {
		return false
	}
	switch e.Op {
	case nezir.OpOption, nezir.OpStar, nezir.OpRepeat:
		return false
	case nezir.OpCall:
		return calls > 0 && surelyEdits(e.Rule.Body, calls-1)
	case nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow:
		return true
	}
	all, some := true, false
	for _, sub := range e.Sub {
		edits := surelyEdits(sub, calls)
		all, some = all && edits, some || edits
	}
	return all || some && e.Op != nezir.OpChoice
}

func isLoop(e *nezir.Expr) bool {
	return e.Op == nezir.OpStar || e.Op == nezir.OpPlus || e.Op == nezir.OpRepeat
}

package nezir

import "slices"

const allEdits = EditsOfTrees | EditsOfParts

// keptInside returns which edits of e's parts can matter, given which of its own can.
func keptInside(e *Expr, kept Edits) Edits {
	switch {
	case e.Op == OpNot || e.Op == OpDrop || e.Edits&kept == 0:
		return 0
	case e.Op == OpNode || e.Op == OpFold:
		return EditsOfParts
	case e.Op == OpLink || e.Op == OpResolve || e.Op == OpGrow:
		return allEdits
	}
	return kept
}

// removeUnusedEdits removes the tree operators whose edits no caller keeps. A
// call whose edits other callers need is wrapped in an OpDrop.
func (p *Program) removeUnusedEdits() {
	kept := make([]Edits, len(p.Rules))
	var pending []*Rule
	keep := func(r *Rule, edits Edits) {
		if edits &= r.Body.Edits; edits&^kept[r.Index] != 0 {
			kept[r.Index] |= edits
			pending = append(pending, r)
		}
	}
	var spread func(e *Expr, edits Edits)
	spread = func(e *Expr, edits Edits) {
		if e.Op == OpCall {
			keep(e.Rule, edits)
		}
		for _, sub := range e.Sub {
			spread(sub, keptInside(e, edits))
		}
	}
	if !p.Options.NoTree {
		for _, s := range p.Starts {
			keep(s.Rule, allEdits)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		spread(pending[0].Body, kept[pending[0].Index])
	}

	var strip func(e *Expr, edits Edits) *Expr
	strip = func(e *Expr, edits Edits) *Expr {
		for i, sub := range e.Sub {
			e.Sub[i] = strip(sub, keptInside(e, edits))
		}
		if e.Edits&edits != 0 {
			return simplify(e)
		}
		switch e.Op {
		case OpCall:
			if kept[e.Rule.Index] != 0 {
				return unary(OpDrop, e)
			}
		case OpDrop, OpNode, OpFold, OpLink, OpResolve, OpGrow:
			return e.Sub[0]
		case OpTag, OpReplace:
			return &Expr{Op: OpEmpty, Offset: e.Offset}
		}
		return simplify(e)
	}
	for _, r := range p.Rules {
		r.Body = strip(r.Body, kept[r.Index])
	}
}

// settleEdits does now what would otherwise be done on every match: it gives a
// link that holds no node its own, moves a sure tag into its constructor, and
// does not resolve what is one node already.
func (p *Program) settleEdits() {
	for _, r := range p.Rules {
		r.Body.Walk(func(e *Expr) {
			switch e.Op {
			case OpLink:
				if e.Sub[0].Edits&EditsOfTrees == 0 {
					e.Sub[0] = unary(OpNode, e.Sub[0])
				}
			case OpNode, OpFold:
				items := e.Sub[0].Items()
				if i := slices.IndexFunc(items, func(item *Expr) bool { return item.Edits&EditTag != 0 }); i >= 0 && items[i].Op == OpTag {
					e.Tag = items[i].Tag
					e.Sub[0] = seq(slices.Concat(items[:i], items[i+1:])...)
				}
			}
		})
	}
	p.rewriteRules(func(e *Expr) *Expr {
		switch {
		case e.Op == OpDrop && e.Sub[0].Edits == 0, (e.Op == OpResolve || e.Op == OpGrow) && e.Sub[0].Shape() == ShapeNode:
			return e.Sub[0]
		case e.Op == OpResolve && e.Sub[0].Edits&EditsOfTrees == 0:
			e.Op = OpNode
		}
		return e
	})
}

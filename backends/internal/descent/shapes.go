package descent

import (
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

const (
	inlineSize = 8   // expressions in a rule that is written out at its calls
	maxGrowth  = 256 // expressions that doing so may add in all, which bounds the time to compile
	safeHeight = 32  // calls that may nest without a check of the limit
)

// shapes is what only this kind of parser wants to know about rules.
type shapes struct {
	callers [][]*nezir.Rule // by rule: one for each call
	size    []int           // by rule: expressions, counting those of inlined rules; 0 if not yet known
	height  []int           // by rule: how deep its calls may nest
	closed  []bool          // by rule: see isClosed
	// eager holds the folds that surely find their first child on top of the
	// edits, and may replace it there.
	eager map[*nezir.Expr]bool
}

func newShapes(p *nezir.Program) *shapes {
	n := len(p.Rules)
	s := &shapes{size: make([]int, n), height: make([]int, n), closed: make([]bool, n), eager: map[*nezir.Expr]bool{}}
	s.callers = make([][]*nezir.Rule, n)
	for _, r := range p.Rules {
		s.closed[r.Index] = r.Body.SureNode
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpCall {
				s.callers[e.Rule.Index] = append(s.callers[e.Rule.Index], r)
			}
		})
	}
	for pending := slices.Clone(p.Rules); len(pending) > 0; pending = pending[1:] {
		if r := pending[0]; s.closed[r.Index] && !s.isClosed(r.Body) {
			s.closed[r.Index] = false
			pending = append(pending, s.callers[r.Index]...)
		}
	}
	for _, r := range p.Rules {
		s.measure(r)
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpSeq && s.isClosed(e) {
				for _, item := range e.Sub[slices.IndexFunc(e.Sub, hasEdits)+1:] {
					s.markEager(item)
				}
			}
		})
	}
	return s
}

func (s *shapes) measure(r *nezir.Rule) {
	if s.size[r.Index] != 0 {
		return
	}
	if r.Recursive {
		s.size[r.Index], s.height[r.Index] = inlineSize+1, safeHeight+1
		return
	}
	r.Body.Walk(func(e *nezir.Expr) {
		if s.size[r.Index]++; e.Op != nezir.OpCall {
			return
		}
		s.measure(e.Rule)
		s.height[r.Index] = max(s.height[r.Index], s.height[e.Rule.Index]+1)
		if s.inlined(e.Rule) && !e.IsSet() {
			s.size[r.Index] += s.size[e.Rule.Index] - 1
		}
	})
}

func (s *shapes) inlined(r *nezir.Rule) bool {
	size := s.size[r.Index]
	return !r.Memo && (r.Body.Op == nezir.OpCall || size <= inlineSize && (size-1)*len(s.callers[r.Index]) <= maxGrowth)
}

// guarded reports whether callers of r should first test if it has anything to
// match. That pays for layout, which is often absent.
func (s *shapes) guarded(r *nezir.Rule) bool {
	return spans(r.Body) && len(s.callers[r.Index]) <= 2*maxGrowth
}

// deep reports whether r has to check the nesting limit.
func (s *shapes) deep(r *nezir.Rule) bool { return s.height[r.Index] > safeHeight }

func hasEdits(e *nezir.Expr) bool { return e.Edits != 0 }

// isClosed reports whether the code of e leaves exactly one edit, a node. That
// is so for a node followed by folds too, which are then made at once.
func (s *shapes) isClosed(e *nezir.Expr) bool {
	if !e.SureNode || e.Edits == 0 {
		return false
	}
	switch e.Op {
	case nezir.OpNode:
		return true
	case nezir.OpCall:
		return s.closed[e.Rule.Index]
	case nezir.OpChoice, nezir.OpAnd, nezir.OpBlock, nezir.OpLocal, nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpScan:
		return all(e.Sub, s.isClosed)
	case nezir.OpSeq:
		first := slices.IndexFunc(e.Sub, hasEdits)
		return s.isClosed(e.Sub[first]) && all(e.Sub[first+1:], foldsForGood)
	}
	return false
}

// foldsForGood reports whether the only edits of e are its own folds, and e
// never takes one of them back.
func foldsForGood(e *nezir.Expr) bool {
	if e.Edits == 0 {
		return true
	}
	switch e.Op {
	case nezir.OpFold:
		return true
	case nezir.OpChoice, nezir.OpOption:
		return all(e.Sub, foldsForGood)
	case nezir.OpStar, nezir.OpPlus:
		return !e.Sub[0].Nullable && foldsForGood(e.Sub[0])
	case nezir.OpSeq:
		after := e.Sub[slices.IndexFunc(e.Sub, hasEdits)+1:]
		return all(e.Sub, foldsForGood) && all(after, func(item *nezir.Expr) bool { return item.Infallible })
	}
	return false
}

func (s *shapes) markEager(e *nezir.Expr) {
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

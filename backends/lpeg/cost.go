package lpeg

import (
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// LPeg analyses a grammar by walking into the rules that it calls, and caches
// nothing. Each walk can therefore take exponential time. The
// limits here say when that must be prevented.
const (
	// maxLeftWalk bounds the walk over a rule's left calls, those that it may make
	// before it consumes.
	maxLeftWalk = 30_000
	// maxLengthWalk bounds the search for a rule's fixed length.
	maxLengthWalk = 2_000
	// maxToken is the size up to which a rule is inlined for speed. LPeg then
	// matches it in place, and merges its sets with those around it.
	maxToken = 12
	// maxSize is where sizes saturate.
	maxSize = 10_000
)

// costs are what is known of each rule's cost to LPeg, by index.
type costs struct {
	order        []*nezir.Rule // callees first, but for recursion
	size         []int         // with all calls expanded, up to maxSize
	looping      []bool        // it has no fixed length, as it surely runs a loop
	barrier      []bool        // it must be wrapped in variable, which ends the search for a fixed length
	mustSetApart []bool        // it must get a grammar of its own, which LPeg's walks do not enter
	left         []int         // the steps of the walk over its left calls
}

func costsOf(p *nezir.Program) *costs {
	n := len(p.Rules)
	c := &costs{size: make([]int, n), looping: make([]bool, n), barrier: make([]bool, n), mustSetApart: make([]bool, n), left: make([]int, n)}
	var visit func(r *nezir.Rule)
	visit = func(r *nezir.Rule) {
		if c.size[r.Index] > 0 {
			return
		}
		c.size[r.Index] = maxSize
		emit.EachCallee(r.Body, visit)
		if !r.Recursive && !r.Memo {
			c.size[r.Index] = c.sizeOf(r.Body)
		}
		c.looping[r.Index] = c.loops(r.Body)
		c.order = append(c.order, r)
	}
	for _, r := range p.Rules {
		visit(r)
	}
	for _, r := range c.order {
		walk := lengthWalk{costs: c, entered: map[*nezir.Expr]bool{}}
		walk.mayBeFixed(r.Body)
		c.barrier[r.Index] = walk.steps > maxLengthWalk && !r.Memo
		c.leftOfRule(r)
	}
	return c
}

// isToken reports whether r is small and calls only rules that are.
func (c *costs) isToken(r *nezir.Rule) bool { return c.size[r.Index] <= maxToken }

// sizeOf returns the size of e with every call expanded, up to maxSize. A call of
// a recursive or memoized rule cannot be expanded, and so counts as maxSize.
func (c *costs) sizeOf(e *nezir.Expr) int {
	size := 1 + len(e.Text)/8 + analysisCost(e)/8
	switch e.Op {
	case nezir.OpCall:
		size = c.size[e.Rule.Index]
	case nezir.OpName, nezir.OpToken:
		size = 0
	}
	for _, sub := range e.Sub {
		size += c.sizeOf(sub)
	}
	return min(size, maxSize)
}

func (c *costs) loops(e *nezir.Expr) bool {
	switch e.Op {
	case nezir.OpStar, nezir.OpPlus, nezir.OpRepeat:
		return true
	case nezir.OpAnd, nezir.OpNot:
		return false
	case nezir.OpCall:
		return c.looping[e.Rule.Index]
	}
	for _, sub := range e.Sub {
		if c.loops(sub) {
			return true
		}
	}
	return false
}

// hasCostlyCaptureSearch reports whether e may have a fixed length and yet reach many rules,
// through a predicate. LPeg would search them all for captures.
func (c *costs) hasCostlyCaptureSearch(e *nezir.Expr) bool {
	return !c.loops(e) && c.sizeOf(e) >= maxSize
}

func (c *costs) leftOfRule(r *nezir.Rule) int {
	if c.left[r.Index] == 0 {
		cost := c.leftOf(r.Body)
		if cost > maxLeftWalk {
			c.mustSetApart[r.Index], cost = true, 1
		}
		c.left[r.Index] = cost
	}
	return c.left[r.Index]
}

func (c *costs) leftOf(e *nezir.Expr) int {
	cost := analysisCost(e)
	if e.Op == nezir.OpCall {
		cost += c.leftOfRule(e.Rule)
	}
	for _, sub := range e.Sub {
		cost += c.leftOf(sub)
		if e.Op == nezir.OpSeq && !sub.Nullable {
			break
		}
	}
	return cost
}

// A lengthWalk goes wherever LPeg's search for a fixed length may go: along
// every path that enters no call twice and meets no loop.
type lengthWalk struct {
	*costs
	entered map[*nezir.Expr]bool
	steps   int
}

func (w *lengthWalk) mayBeFixed(e *nezir.Expr) bool {
	w.steps += analysisCost(e)
	if w.steps > maxLengthWalk {
		return false
	}
	switch e.Op {
	case nezir.OpAnd, nezir.OpNot:
		return true
	case nezir.OpStar, nezir.OpRepeat:
		return false
	case nezir.OpCall:
		if w.entered[e] || w.barrier[e.Rule.Index] || e.Rule.Memo {
			return false
		}
		w.entered[e] = true
		defer delete(w.entered, e)
		return w.mayBeFixed(e.Rule.Body)
	}
	fixed := e.Op != nezir.OpPlus
	for _, sub := range e.Sub {
		fixed = w.mayBeFixed(sub) && fixed
		if !fixed && e.Op == nezir.OpSeq {
			break
		}
	}
	return fixed
}

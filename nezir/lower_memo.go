package nezir

import (
	"cmp"
	"slices"
)

// A memo costs time on every call, so rules get one only where work can really
// be repeated. That takes a retry: an alternative, option, loop turn or
// predicate, after which something else runs at the same offset. Two things
// make a memo:
//
//   - A costly rule that both sides of a retry call before consuming anything.
//     It is surely entered twice.
//   - A call inside a retry whose sides can read the same bytes (lower_memo_overlap.go).
//     Each such call on a path may double the work, so no cycle of calls may
//     hold one, and no path many, without a memo.
const (
	costlySize = 400 // expressions, with all calls written out
	maxRepeats = 32  // how often a path without a memo may repeat a call
	memoBudget = 5_000_000
)

type memoAnalysis struct {
	graph   *callGraph
	size    []int             // by rule, up to costlySize
	follows [][]*continuation // by rule: what comes after each of its calls
	retried map[*Expr]bool
	seen    []visit // by rule, for the search of shared calls
	stamp   int
	moves   []move // room that the tests of overlap share
	budget  int    // steps left; once they are spent, every doubt gets a memo
}

type visit struct{ stamp, side int }

func chooseMemos(rules []*Rule) {
	n := len(rules)
	m := &memoAnalysis{
		graph: newCallGraph(rules), size: make([]int, n), follows: make([][]*continuation, n),
		retried: map[*Expr]bool{}, seen: make([]visit, n), budget: memoBudget,
	}
	for _, members := range m.graph.components {
		for _, r := range members {
			r.Recursive = m.graph.recursive(r)
			if r.Recursive {
				m.size[r.Index] = costlySize
			} else {
				m.size[r.Index] = m.sizeOf(r.Body)
			}
		}
	}
	for _, r := range rules {
		eachWithContinuation(r.Body, &continuation{after: r}, func(e *Expr, next *continuation) {
			if e.Op == OpCall {
				m.follows[e.Rule.Index] = append(m.follows[e.Rule.Index], next)
			}
		})
	}
	for _, r := range rules {
		eachWithContinuation(r.Body, &continuation{after: r}, m.retry)
	}
	m.breakCycles(rules)
	m.breakPaths()
}

func (m *memoAnalysis) sizeOf(e *Expr) int {
	size := 0
	e.Walk(func(e *Expr) {
		size++
		if e.Op == OpCall {
			size += m.size[e.Rule.Index]
		}
	})
	return min(size, costlySize)
}

func (m *memoAnalysis) costly(r *Rule) bool { return m.size[r.Index] >= costlySize }

// retry examines e, which is followed by next, if it is a point of retry.
func (m *memoAnalysis) retry(e *Expr, next *continuation) {
	var tried []*Expr
	switch e.Op {
	case OpChoice:
		tried = e.Sub
	case OpOption, OpStar, OpPlus, OpAnd, OpNot, OpRepeat:
		tried = []*Expr{e.Sub[0], {Op: OpEmpty, Facts: Facts{Nullable: true, EmptyOn: allBytes()}}}
	default:
		return
	}
	m.stamp++
	for side, x := range tried {
		m.shareCalls(x, side)
	}
	if slices.ContainsFunc(tried[1:], func(y *Expr) bool { return y.Nullable }) {
		for k := next; k != nil && k.after == nil && m.budget > 0; k = k.next {
			m.shareCalls(k.first, len(tried))
			if !k.first.Nullable && !k.optional {
				break
			}
		}
	}

	var later ByteSet // what the alternatives after the i'th admit
	for i := len(tried) - 2; i >= 0; i-- {
		x, others := tried[i], tried[i+1:]
		later = later.Union(others[0].Admits())
		if !x.Admits().Overlaps(later) || !m.callsCostly(x) {
			continue
		}
		if m.budget <= 0 {
			m.markRetried(x)
			continue
		}
		for _, y := range others {
			m.budget--
			settled := m.retried[x] && m.retried[y] // an overlap would mark nothing new
			if !settled && x.Admits().Overlaps(y.Admits()) && m.overlap(x, &continuation{first: y, next: next}) {
				m.markRetried(x)
				m.markRetried(y)
			}
		}
	}
}

// shareCalls follows the costly calls that e makes before consuming, and gives
// a memo to the outermost ones that another side of the retry made too.
func (m *memoAnalysis) shareCalls(e *Expr, side int) {
	if m.budget--; m.budget < 0 {
		return
	}
	if r := e.Rule; r != nil && m.costly(r) {
		switch seen := &m.seen[r.Index]; {
		case seen.stamp != m.stamp:
			*seen = visit{m.stamp, side}
			m.shareCalls(r.Body, side)
		case seen.side != side:
			r.Memo = true
		}
	}
	for _, sub := range e.Sub {
		m.shareCalls(sub, side)
		if e.Op == OpSeq && !sub.Nullable {
			break
		}
	}
}

func (m *memoAnalysis) callsCostly(e *Expr) bool {
	m.budget--
	return m.budget < 0 || e.Rule != nil && m.costly(e.Rule) || slices.ContainsFunc(e.Sub, m.callsCostly)
}

func (m *memoAnalysis) markRetried(e *Expr) {
	if !m.retried[e] {
		m.retried[e] = true
		for _, sub := range e.Sub {
			m.markRetried(sub)
		}
	}
}

// breakCycles puts a memo on each cycle that holds a retried call. Rules with
// many callers go first, since one of them breaks many cycles.
func (m *memoAnalysis) breakCycles(rules []*Rule) {
	type edge struct{ from, to *Rule }
	var edges []edge
	for _, r := range rules {
		eachCall(r.Body, func(call *Expr) {
			if m.retried[call] && m.graph.component[r.Index] == m.graph.component[call.Rule.Index] {
				edges = append(edges, edge{r, call.Rule})
			}
		})
	}
	slices.SortStableFunc(edges, func(a, b edge) int { return cmp.Compare(len(m.follows[b.to.Index]), len(m.follows[a.to.Index])) })
	for _, e := range edges {
		m.stamp++
		if m.leadsTo(e.to, e.from) {
			e.to.Memo = true
		}
	}
}

// leadsTo reports whether a path of rules without a memo may lead from r to goal.
func (m *memoAnalysis) leadsTo(r, goal *Rule) bool {
	if r.Memo || m.seen[r.Index].stamp == m.stamp || m.graph.component[r.Index] != m.graph.component[goal.Index] {
		return false
	}
	m.seen[r.Index].stamp = m.stamp
	m.budget -= len(m.graph.callees[r.Index])
	return r == goal || m.budget < 0 ||
		slices.ContainsFunc(m.graph.callees[r.Index], func(callee *Rule) bool { return m.leadsTo(callee, goal) })
}

// breakPaths puts a memo on rules that multiply the work too often.
func (m *memoAnalysis) breakPaths() {
	repeats := make([]int, len(m.size))
	m.graph.settle(func(r *Rule) bool {
		times := map[*Rule]int{}
		eachCall(r.Body, func(call *Expr) {
			if m.retried[call] {
				times[call.Rule]++
			}
		})
		most := 1
		for _, callee := range m.graph.callees[r.Index] {
			n := repeats[callee.Index]
			if times[callee] > 0 {
				n *= max(2, times[callee])
			}
			switch {
			case callee.Memo || !m.costly(callee):
			case n > maxRepeats:
				callee.Memo = true
			default:
				most = max(most, n)
			}
		}
		changed := most > repeats[r.Index]
		repeats[r.Index] = max(most, repeats[r.Index])
		return changed
	})
}

package nezir

// eachCall visits the calls in e.
func eachCall(e *Expr, visit func(call *Expr)) {
	e.Walk(func(e *Expr) {
		if e.Op == OpCall {
			visit(e)
		}
	})
}

// reachable returns the defined rules that roots can call, roots included.
func reachable(roots []*Rule) map[*Rule]bool {
	reached := map[*Rule]bool{}
	var pending []*Rule
	reach := func(r *Rule) {
		if r.Body != nil && !reached[r] {
			reached[r] = true
			pending = append(pending, r)
		}
	}
	for _, r := range roots {
		reach(r)
	}
	for len(pending) > 0 {
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		eachCall(r.Body, func(call *Expr) { reach(call.Rule) })
	}
	return reached
}

// A callGraph lists, by rule index, whom each rule calls and is called by.
type callGraph struct {
	callees, callers [][]*Rule
	// components are the groups of rules that can all call each other. A group
	// comes after those that it calls.
	components [][]*Rule
	component  []int
}

func newCallGraph(rules []*Rule) *callGraph {
	n := len(rules)
	g := &callGraph{callees: make([][]*Rule, n), callers: make([][]*Rule, n), component: make([]int, n)}
	for _, r := range rules {
		eachCall(r.Body, func(call *Expr) {
			if call.Rule.Body == nil {
				return
			}
			if known := g.callers[call.Rule.Index]; len(known) == 0 || known[len(known)-1] != r {
				g.callers[call.Rule.Index] = append(known, r)
				g.callees[r.Index] = append(g.callees[r.Index], call.Rule)
			}
		})
	}
	g.findComponents(rules)
	return g
}

// findComponents is Tarjan's algorithm.
func (g *callGraph) findComponents(rules []*Rule) {
	const placed = 1 << 30
	low := make([]int, len(rules))
	var open []*Rule
	var visit func(r *Rule)
	visit = func(r *Rule) {
		open = append(open, r)
		depth := len(open)
		low[r.Index] = depth
		for _, callee := range g.callees[r.Index] {
			if low[callee.Index] == 0 {
				visit(callee)
			}
			low[r.Index] = min(low[r.Index], low[callee.Index])
		}
		if low[r.Index] < depth {
			return
		}
		var members []*Rule
		for i := len(open) - 1; i >= depth-1; i-- {
			low[open[i].Index], g.component[open[i].Index] = placed, len(g.components)
			members = append(members, open[i])
		}
		g.components, open = append(g.components, members), open[:depth-1]
	}
	for _, r := range rules {
		if low[r.Index] == 0 {
			visit(r)
		}
	}
}

// recursive reports whether r can call itself.
func (g *callGraph) recursive(r *Rule) bool {
	for _, callee := range g.callees[r.Index] {
		if g.component[callee.Index] == g.component[r.Index] {
			return true
		}
	}
	return false
}

// settle finds a fixpoint: it updates every rule, callees first, and again
// whenever the update of one of its callees reports a change.
func (g *callGraph) settle(update func(*Rule) (changed bool)) {
	waiting := make([]bool, len(g.component))
	for id, members := range g.components {
		queue := append([]*Rule(nil), members...)
		for _, r := range members {
			waiting[r.Index] = true
		}
		for ; len(queue) > 0; queue = queue[1:] {
			r := queue[0]
			waiting[r.Index] = false
			if !update(r) {
				continue
			}
			for _, caller := range g.callers[r.Index] {
				if g.component[caller.Index] == id && !waiting[caller.Index] {
					waiting[caller.Index] = true
					queue = append(queue, caller)
				}
			}
		}
	}
}

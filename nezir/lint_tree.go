package nezir

// A fate is what becomes of the nodes that an expression yields.
type fate uint8

const (
	resolved fate = iota // a link or the parse keeps the last one
	enclosed             // a constructor drops them
	excused              // they are dropped, and that is meant or was reported
)

// A nodeTracker follows nodes from where they are built to where they end up.
type nodeTracker struct {
	found   problems
	fresh   []bool // by rule: see isFresh
	visited map[ruleFate]bool
	pending []ruleFate
}

type ruleFate struct {
	rule *Rule
	fate fate
}

// droppedNodes reports nodes that are built and then left out of the tree,
// unless the grammar says so with ~ or a predicate.
func (g *Grammar) droppedNodes() problems {
	t := &nodeTracker{fresh: make([]bool, len(g.Rules)), visited: map[ruleFate]bool{}}
	graph := newCallGraph(g.Rules)
	for i := range t.fresh {
		t.fresh[i] = true
	}
	graph.settle(func(r *Rule) bool {
		before := t.fresh[r.Index]
		t.fresh[r.Index] = t.isFresh(r.Body)
		return t.fresh[r.Index] != before
	})
	for _, r := range g.entries() {
		t.reach(r, resolved)
	}
	for _, r := range g.Rules {
		if len(graph.callers[r.Index]) == 0 {
			t.reach(r, resolved)
		}
	}
	for ; len(t.pending) > 0; t.pending = t.pending[1:] {
		t.visit(t.pending[0].rule.Body, t.pending[0].fate)
	}
	return t.found
}

// isFresh reports whether every match of e yields a node that is not a fold,
// and so takes the place of the nodes before it.
func (t *nodeTracker) isFresh(e *Expr) bool {
	switch {
	case !e.SureNode || e.Edits&EditNode == 0:
		return false
	case e.Edits&EditFold == 0:
		return true
	case e.Op == OpCall:
		return t.fresh[e.Rule.Index]
	}
	every := e.Op == OpChoice
	for _, sub := range e.Sub {
		if t.isFresh(sub) != every {
			return !every
		}
	}
	return every
}

func (t *nodeTracker) reach(r *Rule, f fate) {
	if key := (ruleFate{r, f}); r.Body != nil && !t.visited[key] {
		t.visited[key], t.pending = true, append(t.pending, key)
	}
}

func (t *nodeTracker) visit(e *Expr, f fate) {
	switch e.Op {
	case OpNot, OpAnd, OpDrop:
		return
	case OpIs:
		// Its text repeats a symbol, so its node has nothing new to say.
		if f == enclosed {
			f = excused
		}
	case OpLink:
		f = resolved
	case OpNode, OpFold:
		if f == enclosed {
			t.warn(e, "this node is built and then dropped, since the node around it does not link it",
				"write $({ ... }) to make it a child, or remove its braces")
		}
		f = enclosed
	case OpCall, OpSymbol, OpIsa:
		if f == enclosed && e.Edits&EditsOfTrees != 0 && (e.Op == OpCall || e.Sub[0].Op == OpCall) {
			t.warn(e, "the node that "+e.String()+" builds is dropped, since the node around it does not link it",
				"write $("+e.String()+") to make it a child, or ~"+e.String()+" to drop it on purpose")
			f = excused
		}
		if e.Op == OpCall && f == resolved {
			t.reach(e.Rule, resolved)
		} else if e.Op == OpCall {
			t.reach(e.Rule, excused)
		}
	case OpSeq:
		if f == resolved {
			t.sequence(e.Sub)
		}
	case OpStar, OpPlus, OpRepeat, OpTimes:
		if f == resolved && (e.Op != OpTimes || e.N > 1) && t.isFresh(e.Sub[0]) {
			t.warn(e, "each turn of this loop drops the node that the turn before it built",
				"link each one inside a node, as in { $(Item)* #List }, or drop them all on purpose with ~")
		}
	}
	for _, sub := range e.Sub {
		t.visit(sub, f)
	}
}

// sequence reports a node that a later one replaces. One of the two must be
// sure, since two optional ones may exclude each other.
func (t *nodeTracker) sequence(items []*Expr) {
	var holder *Expr // the item that the current node comes from
	for _, item := range items {
		if item.Edits&EditNode == 0 || item.Op == OpAnd {
			continue
		}
		if holder != nil && (holder.SureNode || t.isFresh(item)) {
			t.warn(holder, "the node built here is dropped when a later part of the sequence builds another",
				"link both inside a node, as in { $(A) $(B) #Pair }, or drop one on purpose with ~")
		}
		holder = item
	}
}

func (t *nodeTracker) warn(e *Expr, message, fix string) {
	t.found.add(e.Offset, Warning, "dropped-node", message, fix)
}

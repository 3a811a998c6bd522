package nezir

import "github.com/neztrans/neztrans/internal/syntax"

// A nodeContext says what becomes of the nodes that an expression yields.
type nodeContext uint8

const (
	resolved  nodeContext = iota // a link or the parse keeps the last one
	enclosed                     // a constructor drops them
	discarded                    // they are dropped, and that is meant or was reported
)

// A nodeTracker follows nodes from where they are built to where they end up.
type nodeTracker struct {
	found    problems
	replaces []bool // by rule: see replacesNode
	visited  map[ruleContext]bool
	pending  []ruleContext // the first is being visited
	copies   *copyCounter
}

type ruleContext struct {
	rule    *Rule
	context nodeContext
}

// droppedNodes reports nodes that are built and then left out of the tree,
// unless the grammar says so with ~ or a predicate.
func (g *Grammar) droppedNodes() problems {
	t := &nodeTracker{replaces: make([]bool, len(g.Rules)), visited: map[ruleContext]bool{}, copies: newCopyCounter(g)}
	graph := newCallGraph(g.Rules)
	for i := range t.replaces {
		t.replaces[i] = true
	}
	graph.settle(func(r *Rule) bool {
		before := t.replaces[r.Index]
		t.replaces[r.Index] = t.replacesNode(r.Body)
		return t.replaces[r.Index] != before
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
		t.visit(t.pending[0].rule.Body, t.pending[0].context)
	}
	return t.found
}

// replacesNode reports whether every match of e yields a node that is not a fold,
// and so takes the place of the nodes before it.
func (t *nodeTracker) replacesNode(e *Expr) bool {
	switch {
	case !e.SureNode || e.Edits&EditNode == 0:
		return false
	case e.Edits&EditFold == 0:
		return true
	case e.Op == OpCall:
		return t.replaces[e.Rule.Index]
	}
	every := e.Op == OpChoice
	for _, sub := range e.Sub {
		if t.replacesNode(sub) != every {
			return !every
		}
	}
	return every
}

func (t *nodeTracker) reach(r *Rule, f nodeContext) {
	if key := (ruleContext{r, f}); r.Body != nil && !t.visited[key] {
		t.visited[key], t.pending = true, append(t.pending, key)
	}
}

func (t *nodeTracker) visit(e *Expr, f nodeContext) {
	switch e.Op {
	case OpNot, OpAnd, OpDrop:
		return
	case OpIs:
		// Its text repeats a symbol, so its node has nothing new to say.
		if f == enclosed {
			f = discarded
		}
	case OpLink, OpResolve, OpGrow:
		f = resolved
	case OpNode, OpFold:
		if f == enclosed {
			t.warn(e, "this node is built and then dropped, since the node around it does not link it",
				"write $({ ... }) to make it a child, or remove its braces",
				t.copies.ifAll(e, syntax.Site.Link), t.dropping(e), t.copies.ifAll(e, syntax.Site.RemoveBraces))
		}
		f = enclosed
	case OpCall, OpSymbol, OpIsa:
		if f == enclosed && e.Edits&EditsOfTrees != 0 && (e.Op == OpCall || e.Sub[0].Op == OpCall) {
			t.warn(e, "the node that "+e.String()+" builds is dropped, since the node around it does not link it",
				"write $("+e.String()+") to make it a child, or ~"+e.String()+" to drop it on purpose",
				t.copies.ifAll(e, syntax.Site.Link), t.dropping(e))
			f = discarded
		}
		if e.Op == OpCall && f == resolved {
			t.reach(e.Rule, resolved)
		} else if e.Op == OpCall {
			t.reach(e.Rule, discarded)
		}
	case OpSeq:
		if f == resolved {
			t.sequence(e.Sub)
		}
	case OpStar, OpPlus, OpRepeat, OpTimes, OpBounds:
		if f == resolved && (e.Op != OpTimes && e.Op != OpBounds || max(e.N, e.Max) > 1) && t.replacesNode(e.Sub[0]) {
			t.warn(e, "each turn of this loop drops the node that the turn before it built",
				"link each one inside a node, as in { $(Item)* #List }, or drop them all on purpose with ~",
				t.reshaping(e, syntax.Site.LinkTurns), t.dropping(e))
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
		if holder != nil && (holder.SureNode || t.replacesNode(item)) {
			t.warn(holder, "the node built here is dropped when a later part of the sequence builds another",
				"link both inside a node, as in { $(A) $(B) #Pair }, or drop one on purpose with ~", t.dropping(holder))
		}
		holder = item
	}
}

func (t *nodeTracker) warn(e *Expr, message, fix string, fixers ...syntax.Fixer) {
	t.found.add(e.Offset, Warning, "dropped-node", message, fix)
	t.found.fixWith(fixers...)
}

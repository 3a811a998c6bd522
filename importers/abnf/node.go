package abnf

import (
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// A rule is a rule of the result: one of the source's, or a variant of one.
type rule struct {
	source *abnf.Rule
	body   *node
	// copyOf is the rule that this one was split from, to serve some of its calls.
	copyOf    *rule
	nonEmpty  bool // it leaves out the source rule's empty match
	folds     bool // it was left-recursive, and its body is a base and a loop of steps
	recursive bool
	start     bool
	calls     []*node // those that a start rule reaches
}

// A node is an expression at one place in the result.
type node struct {
	op       abnf.Op
	items    []*node
	min, max int
	callee   *rule
	leaf     *abnf.Expr // for a terminal
	comment  []string

	// guard is the lookahead after this alternative, or after this body of a repetition.
	guard  *lookahead
	state  state // of a choice or a repetition
	costly bool  // a search for it ran out of work

	// The rest is set by link.
	parent *node
	index  int // in the parent's items
	owner  *rule
	term   *term
	follow symbols        // what can come next
	after  []continuation // computed on demand
}

// A state tells what is known of a decision. A later one is worse.
type state uint8

const (
	unexamined state = iota
	proved
	tooDeep  // the proof would have to follow recursion
	tooLarge // the proof or the lookahead passed a limit
	shared   // the places that use it need different lookaheads
)

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, item := range n.items {
		item.walk(visit)
	}
}

func (n *node) clone() *node {
	c := *n
	c.items = make([]*node, len(n.items))
	for i, item := range n.items {
		c.items[i] = item.clone()
	}
	return &c
}

func (n *node) uncommented() *node {
	c := n.clone()
	c.walk(func(n *node) { n.comment = nil })
	return c
}

// parts returns the items of n if it is a plain op, and otherwise n itself.
func (n *node) parts(op abnf.Op) []*node {
	if n.op == op && n.comment == nil {
		return n.items
	}
	return []*node{n}
}

func group(op abnf.Op, items ...*node) *node {
	if len(items) == 1 {
		return items[0]
	}
	return &node{op: op, items: slices.Clone(items)}
}

func repeat(body *node, least, most int) *node {
	switch {
	case most == 0:
		return group(abnf.Seq)
	case least == 1 && most == 1:
		return body
	}
	return &node{op: abnf.Repeat, items: []*node{body}, min: least, max: most}
}

// remaining returns the bounds of a repetition after some turns.
func remaining(least, most, turns int) (int, int) {
	if most != abnf.Unbounded {
		most -= turns
	}
	return max(least-turns, 0), most
}

// reached returns the given rules and all that they lead to.
func reached(from ...*rule) []*rule {
	return abnf.Reach(from, func(r *rule, add func(*rule)) { r.body.walk(func(n *node) { add(n.callee) }) })
}

// cyclic returns the rules that lie on a cycle of edges, by Tarjan's algorithm.
func cyclic(rules []*rule, edges func(*rule) []*rule) map[*rule]bool {
	const finished = 1 << 30
	onCycle, low := map[*rule]bool{}, map[*rule]int{}
	var path []*rule
	var visit func(*rule)
	visit = func(r *rule) {
		path = append(path, r)
		depth := len(path)
		low[r] = depth
		for _, next := range edges(r) {
			if low[next] == 0 {
				visit(next)
			}
			low[r] = min(low[r], low[next])
			onCycle[r] = onCycle[r] || low[next] <= depth
		}
		if low[r] == depth {
			for _, member := range path[depth-1:] {
				low[member] = finished
			}
			path = path[:depth-1]
		}
	}
	for _, r := range rules {
		if low[r] == 0 {
			visit(r)
		}
	}
	return onCycle
}

// spread returns the least set of rules that holds each rule whose body passes
// a test, which may consult the set.
func spread(rules []*rule, test func(*node, map[*rule]bool) bool) map[*rule]bool {
	callers := map[*rule][]*rule{}
	for _, r := range rules {
		r.body.walk(func(n *node) {
			if known := callers[n.callee]; n.callee != nil && (known == nil || known[len(known)-1] != r) {
				callers[n.callee] = append(known, r)
			}
		})
	}
	set := map[*rule]bool{}
	for queue := slices.Clone(rules); len(queue) > 0; queue = queue[1:] {
		if r := queue[0]; !set[r] && test(r.body, set) {
			set[r], queue = true, append(queue, callers[r]...)
		}
	}
	return set
}

package pest

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// pest's optimiser runs a sequence that ends in (a ~ b)* ~ a as a ~ (b ~ a)*, which is
// another language. Where it sees that shape depends on its earlier passes, so this
// file repeats them, on the binary trees that they work on.

const (
	maxUnrolled = 500_000 // bounds the size of the rules with their counts written out
	maxJoined   = 1000    // bounds the strings that are made by joining others
)

// A node is an expression as the optimiser sees it.
type node struct {
	op          op
	left, right *node // an operator with one operand has only left
	text        string
	size        int
	// source means the same. It is nil for a node that a pass has made up.
	source *expr
}

func newNode(op op, left, right *node) *node {
	n := &node{op: op, left: left, right: right, size: 1 + left.size}
	if right != nil {
		n.size += right.size
	}
	n.size = min(n.size, maxUnrolled)
	return n
}

func (n *node) equal(m *node) bool {
	return n == m || n != nil && m != nil && n.op == m.op && n.text == m.text && n.left.equal(m.left) && n.right.equal(m.right)
}

// with returns n, or if the operands are not its own, a node like it that has them.
func (n *node) with(left, right *node, source *expr) *node {
	if left == n.left && right == n.right {
		return n
	}
	m := newNode(n.op, left, right)
	m.text, m.source = n.text, source
	return m
}

// standingFor returns a copy of n that means e.
func (n *node) standingFor(e *expr) *node {
	m := *n
	m.source = e
	return &m
}

// rewriteLists gives r the meaning that the optimiser gives it.
func (g *grammar) rewriteLists(r *rule) {
	// The shape needs a loop over something that the passes can turn into a sequence.
	if g.unrolled >= maxUnrolled || !r.body.has(true, func(e *expr) bool {
		return (e.op == opStar || e.op == opCount && e.most == nez.Unbounded) && (e.items[0].hasGaps() || e.items[0].op == opChoice || e.items[0].op == opCount)
	}) {
		return
	}
	o := &optimiser{grammar: g, rule: r}
	tree := o.unroll(r.body)
	if g.unrolled += tree.size; g.unrolled >= maxUnrolled {
		g.Error(r.at, "limit", fmt.Sprintf("with its repetitions written out, as pest does, the grammar has more than the limit of %d expressions", maxUnrolled))
		return
	}
	tree = o.factor(tree)
	listed := o.list(tree)
	if listed == tree {
		return
	}
	for e := range r.body.walk(true) { // their places are gone
		r.doc, e.before, e.after = slices.Concat(r.doc, e.before, e.after), nil, nil
	}
	r.body = o.restore(listed)
	g.Warn(r.at, "list", "pest runs (a ~ b)* ~ a in "+r.name+" as a ~ (b ~ a)*, and so does the import",
		"the two differ on an a and a b with no a after them; write the second form to say what runs")
}

type optimiser struct {
	*grammar
	rule  *rule
	nodes int // made by unrolling
}

// unroll converts e. It nests to the right, writes out counts, and in an atomic rule
// joins strings and recognises a search for them.
func (o *optimiser) unroll(e *expr) *node {
	var items []*node
	for _, item := range e.items {
		items = append(items, o.unroll(item))
	}
	var n *node
	switch {
	case e.op == opClass && e.text == "":
		n = &node{op: e.op, text: fmt.Sprint(e.members), size: 1}
	case len(items) == 0:
		n = &node{op: e.op, text: e.text, size: 1}
	case e.op == opSeq || e.op == opChoice:
		n = o.nest(e.op, items)
	case e.op == opStar && o.rule.modifier == atomic && isSearch(e.items[0]):
		n = newNode(opSkipUntil, items[0], nil)
	case e.op == opPlus && !o.extras:
		n = newNode(opSeq, items[0], newNode(opStar, items[0], nil))
	case e.op == opCount:
		if o.nodes += min(max(e.least, e.most), maxUnrolled); o.nodes >= maxUnrolled {
			o.nodes = maxUnrolled
			return &node{size: maxUnrolled}
		}
		rest := []*node{newNode(opStar, items[0], nil)}
		if e.most != nez.Unbounded {
			rest = slices.Repeat([]*node{newNode(opOption, items[0], nil)}, e.most-e.least)
		}
		n = o.nest(opSeq, append(slices.Repeat(items, e.least), rest...))
	default:
		n = newNode(e.op, items[0], nil)
		n.text = e.text
	}
	return n.standingFor(e)
}

func (o *optimiser) nest(op op, items []*node) *node {
	n := items[len(items)-1]
	for _, item := range slices.Backward(items[:len(items)-1]) {
		if op == opSeq && o.rule.modifier == atomic && len(item.text)+len(n.text) < maxJoined && item.op == n.op && (n.op == opLiteral || n.op == opCaseless) {
			e := &expr{op: n.op, at: o.rule.at, text: item.text + n.text}
			n = &node{op: e.op, text: e.text, size: min(item.size+n.size, maxUnrolled), source: e}
		} else {
			n = newNode(op, item, n)
		}
	}
	return n
}

// isSearch reports whether e is !("a" | "b") ~ ANY.
func isSearch(e *expr) bool {
	return e.op == opSeq && len(e.items) == 2 && e.items[0].op == opNot && e.items[1].op == opAny &&
		!e.items[0].items[0].has(true, func(e *expr) bool { return e.op != opChoice && e.op != opLiteral })
}

// factor takes a common first item out of two alternatives, from the top down.
func (o *optimiser) factor(n *node) *node {
	if n == nil || n.op == opSkipUntil {
		return n
	}
	if a, b := n.left, n.right; n.op == opChoice {
		switch {
		case a.op == opSeq && b.op == opSeq:
			if a.left.equal(b.left) {
				n = newNode(opSeq, a.left, newNode(opChoice, a.right, b.right)).standingFor(n.source)
			}
		case a.op == opSeq && a.left.equal(b) && (o.rule.modifier == atomic || o.rule.modifier == compound):
			n = newNode(opSeq, b, newNode(opOption, a.right, nil)).standingFor(n.source)
		case b.op == opSeq && a.equal(b.left):
			n = a
		}
	}
	return n.with(o.factor(n.left), o.factor(n.right), n.source)
}

// list makes the rewrite, from the bottom up.
func (o *optimiser) list(n *node) *node {
	if n == nil || n.op == opSkipUntil {
		return n
	}
	n = n.with(o.list(n.left), o.list(n.right), nil)
	if n.op == opSeq && n.left.op == opStar {
		if turn := n.left.left; turn.op == opSeq && turn.left.equal(n.right) {
			return newNode(opSeq, n.right, newNode(opStar, newNode(opSeq, turn.right, n.right), nil))
		}
	}
	return n
}

// restore converts back, to the source's own words where they still hold.
func (o *optimiser) restore(n *node) *expr {
	switch {
	case n.source != nil:
		return n.source.clone()
	case n.right == nil:
		return &expr{op: n.op, at: o.rule.at, text: n.text, items: []*expr{o.restore(n.left)}}
	}
	var items []*expr
	rest := n
	for ; rest.op == n.op && rest.source == nil; rest = rest.right {
		items = append(items, o.restore(rest.left))
	}
	e := join(n.op, append(items, o.restore(rest))...)
	e.at = o.rule.at
	return e
}

func (e *expr) clone() *expr {
	c := *e
	c.items = nil
	for _, item := range e.items {
		c.items = append(c.items, item.clone())
	}
	return &c
}

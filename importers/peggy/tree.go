package peggy

import (
	"cmp"
	"slices"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// node writes e so that it yields one node. If that is a leaf of all its text, it gets leafTag.
func (t *translator) node(e *expr, leafTag string) nez.Expr {
	switch {
	case e.op == opCall:
		t.want(e.rule)
		return t.call(e)
	case t.isLeaf(e):
		return nez.Node(leafTag, t.match(e))
	case e.op == opChoice:
		return t.choiceNode(e, leafTag)
	case e.op == opSequence:
		return t.sequenceNode(e)
	case e.isOption():
		return nez.Choice(t.node(e.operand(), leafTag), nez.Node(leafTag, nez.Expr{}))
	default:
		return nez.Node(t.tag, t.links(e, ""))
	}
}

// isLeaf reports whether the value of e, which is no call, is just its text.
func (t *translator) isLeaf(e *expr) bool {
	return e.op != opCall && (e.op == opText || !t.shaped(e))
}

// choiceNode puts each run of alternatives that are leaves in one pair of braces.
func (t *translator) choiceNode(e *expr, leafTag string) nez.Expr {
	var alternatives []nez.Expr
	for rest := e.items; len(rest) > 0; {
		n := 0
		for n < len(rest) && (t.isLeaf(rest[n].expr) || !t.shaped(rest[n].expr) && t.layout(rest[n].expr)) {
			n++
		}
		first := rest[0].expr
		if n > 0 {
			run := slices.Clone(rest[:n])
			run[0].above, run[n-1].after = nil, nil
			first = unary(opText, first.at, &expr{op: opChoice, items: run})
		}
		n = max(n, 1)
		alternatives = append(alternatives, commented(t.node(first, leafTag), rest[0].above, rest[n-1].after))
		rest = rest[n:]
	}
	return nez.Choice(alternatives...)
}

func (e *expr) shape() shape {
	if e.code == nil {
		return shape{}
	}
	return e.code.shape
}

// kept returns the indexes of the items of a sequence that belong in the tree.
func (t *translator) kept(e *expr) []int {
	where := func(test func(item) bool) (indexes []int) {
		for i, it := range e.items {
			if test(it) {
				indexes = append(indexes, i)
			}
		}
		return indexes
	}
	s := e.shape()
	if s.constant {
		return nil
	}
	if returned := where(func(it item) bool { return it.plucked || it.label != "" && it.label == s.label }); returned != nil {
		return returned
	}
	if e.code == nil { // its value has every item, with a label or without
		return where(func(it item) bool { return it.label != "" || !t.fixed(it.expr) })
	}
	if labelled := where(item.isMarked); labelled != nil {
		return labelled
	}
	// The action works by side effects, or on the text.
	return where(func(it item) bool { return !s.usesText && t.shaped(it.expr) && !t.layout(it.expr) })
}

// passesOn reports whether the value of a sequence is that of its one kept item.
func passesOn(e *expr, kept []int) bool {
	if len(kept) != 1 {
		return false
	}
	it := e.items[kept[0]]
	if e.code != nil {
		return it.label != "" && it.label == e.code.shape.label
	}
	return it.plucked || it.op != opRepeat
}

// joinsText reports whether an action only strings its labels together.
func joinsText(e *expr, kept []int) bool {
	if e.code == nil {
		return false
	}
	joins := false
	for _, i := range kept {
		label := e.items[i].label
		if label == "" || !e.code.joined[label] && !e.code.added[label] {
			return false
		}
		joins = joins || e.code.joined[label]
	}
	return joins
}

// isChain reports whether a sequence is a head and a loop of tails, whose value
// without a tail is no more than the head.
func isChain(e *expr, kept []int) bool {
	if len(kept) != 2 || e.shape().object || joinsText(e, kept) {
		return false
	}
	head, tail := e.items[kept[0]], e.items[kept[1]]
	if head.op == opRepeat || !tail.isLoop() || tail.least > 0 {
		return false
	}
	recurs := false
	tail.walk(func(e *expr) bool {
		recurs = recurs || e.op == opCall && e.rule == head.rule
		return !recurs
	})
	return recurs || e.shape().reduces || tail.label == "tail" || tail.label == "rest"
}

func (t *translator) sequenceNode(e *expr) nez.Expr {
	kept, s := t.kept(e), e.shape()
	tag := cmp.Or(s.tag, t.tag)
	switch {
	case passesOn(e, kept):
		return t.sequence(e, kept, func(it item) nez.Expr { return t.node(it.expr, tag) })
	case joinsText(e, kept) && !s.affixes:
		from, to := kept[0], kept[len(kept)-1]+1
		return nez.Seq(t.matchAll(e.items[:from]), nez.Node(tag, t.matchAll(e.items[from:to])), t.matchAll(e.items[to:]))
	case joinsText(e, kept):
		return nez.Node(tag, t.match(e))
	case isChain(e, kept) && !s.array:
		head := e.items[kept[0]]
		return t.sequence(e, kept, func(it item) nez.Expr {
			if it.expr == head.expr {
				return t.node(it.expr, "")
			}
			tails := t.repeat(it.expr, t.turn(it.operand(), linkLabel(it.label)), 1)
			return nez.Option(nez.Fold(linkLabel(head.label), tag, tails))
		})
	default:
		return nez.Node(tag, t.sequenceLinks(e, kept, ""))
	}
}

// sequence writes the kept items with write, and only matches the others.
func (t *translator) sequence(e *expr, kept []int, write func(item) nez.Expr) nez.Expr {
	isKept := map[*expr]bool{}
	for _, i := range kept {
		isKept[e.items[i].expr] = true
	}
	return nez.Seq(writeItems(e.items, func(it item) nez.Expr {
		if isKept[it.expr] {
			return write(it)
		}
		return t.match(it.expr)
	})...)
}

// sequenceLinks links the kept items, under their own labels or else the given one.
func (t *translator) sequenceLinks(e *expr, kept []int, label string) nez.Expr {
	return t.sequence(e, kept, func(it item) nez.Expr {
		label := cmp.Or(linkLabel(it.label), label)
		if e.code != nil && e.code.joined[it.label] {
			return t.leafLink(it.expr, label)
		}
		return t.links(it.expr, label)
	})
}

func linkLabel(label string) string {
	if label == "" {
		return ""
	}
	return nez.Identifier(label)
}

func (t *translator) leafLink(e *expr, label string) nez.Expr {
	return nez.Link(label, nez.Node("", t.match(e)))
}

// links writes e so that its values are children: one for each turn of a loop, and
// none for an option that is absent.
func (t *translator) links(e *expr, label string) nez.Expr {
	switch {
	case e.isOption():
		return t.repeat(e, t.links(e.operand(), label), 0)
	case e.op == opRepeat && len(e.items) == 1 && !t.shaped(e) && t.oneChar(e.operand()):
		return t.leafLink(e, label)
	case e.op == opRepeat:
		return t.repeat(e, t.turn(e.operand(), label), e.least)
	case e.op == opSequence && e.code != nil && e.shape().tag == "" && !e.shape().reduces && isChain(e, t.kept(e)):
		// A list that is written in place needs no node of its own.
		return t.sequence(e, t.kept(e), func(it item) nez.Expr { return t.links(it.expr, label) })
	case e.op == opSequence && (t.shaped(e) || t.layout.some(e.items)):
		return t.turn(e, label)
	case e.op == opChoice && slices.ContainsFunc(e.items, t.spreads):
		return nez.Choice(writeItems(e.items, func(it item) nez.Expr { return t.links(it.expr, label) })...)
	default:
		return nez.Link(label, t.node(e, ""))
	}
}

// spreads reports whether an alternative may have several values, or none.
func (t *translator) spreads(it item) bool {
	return t.shaped(it.expr) && (it.op == opRepeat || it.op == opSequence && it.code == nil)
}

// turn is links for the body of a loop, where even a sequence of plain text is taken apart.
func (t *translator) turn(e *expr, label string) nez.Expr {
	if e.op != opSequence {
		return t.links(e, label)
	}
	switch kept := t.kept(e); {
	case e.code == nil && len(kept) > 0:
		return t.sequenceLinks(e, kept, label)
	case passesOn(e, kept):
		return t.sequence(e, kept, func(it item) nez.Expr { return t.links(it.expr, label) })
	case e.code == nil:
		return t.leafLink(e, label)
	default:
		return nez.Link(label, t.node(e, ""))
	}
}

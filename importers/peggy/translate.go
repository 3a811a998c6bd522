package peggy

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// A translator writes an expression in one of three ways: match yields no tree
// edit, node yields exactly one node, and links yields children for the node
// around it. All three match the same text.
type translator struct {
	*grammar
	traits
	tag       string            // the name of the rule being written
	wanted    map[*rule]bool    // the rules whose node is used; the others only match
	queue     []*rule           // those that the first pass has yet to visit
	lists     map[[2]int]string // the names of templates, by their bounds
	templates []nez.Rule
}

func translate(g *grammar, starts []*rule) []nez.Rule {
	t := &translator{grammar: g, traits: newTraits(g), wanted: map[*rule]bool{}, lists: map[[2]int]string{}}
	called := map[*rule]bool{}
	g.each(func(r *rule, e *expr) { called[e.rule] = called[e.rule] || e.rule != r })
	for _, r := range g.rules {
		if slices.Contains(starts, r) || !called[r] && t.shaped(r.body) {
			t.want(r)
		}
	}
	// A first pass finds the wanted rules, since a call that only matches needs a ~ before those.
	for len(t.queue) > 0 {
		r := t.queue[0]
		t.queue = t.queue[1:]
		t.body(r)
	}
	var rules []nez.Rule
	for _, r := range g.rules {
		rules = append(rules, nez.Rule{Name: g.names.Of(r.name), Doc: r.doc, Trailing: r.trailing, Spaced: r.spaced, Body: t.body(r), At: r.at})
	}
	return append(rules, t.templates...)
}

func (t *translator) want(r *rule) {
	if !t.wanted[r] {
		t.wanted[r], t.queue = true, append(t.queue, r)
	}
}

func (t *translator) body(r *rule) nez.Expr {
	t.tag = nez.Identifier(r.name)
	var body nez.Expr
	if t.wanted[r] {
		body = t.node(r.body, t.tag)
	} else {
		body = t.match(r.body)
	}
	if r.displayName != nil {
		return nez.Token(*r.displayName, body)
	}
	return body
}

// match writes e so that it builds nothing.
func (t *translator) match(e *expr) nez.Expr {
	switch e.op {
	case opChoice:
		return nez.Choice(writeItems(e.items, t.matchItem)...)
	case opSequence:
		return t.matchAll(e.items)
	case opText:
		return t.match(e.operand())
	case opAnd:
		return nez.And(t.match(e.operand()))
	case opNot:
		switch operand := e.operand(); {
		case operand.op == opCall: // nothing of it stays, even without a ~
			return nez.Not(t.call(operand))
		case operand.spelling == nez.AnyChar():
			return nez.End()
		default:
			return nez.Not(t.match(operand))
		}
	case opRepeat:
		return t.repeat(e, t.match(e.operand()), e.least)
	case opCall:
		if t.wanted[e.rule] {
			return nez.Drop(t.call(e))
		}
		return t.call(e)
	default:
		return e.spelling
	}
}

func (t *translator) call(e *expr) nez.Expr      { return nez.Atom(t.names.Of(e.name)) }
func (t *translator) matchItem(it item) nez.Expr { return t.match(it.expr) }
func (t *translator) matchAll(items []item) nez.Expr {
	return nez.Seq(writeItems(items, t.matchItem)...)
}

// writeItems writes each item, with its comments.
func writeItems(items []item, write func(item) nez.Expr) []nez.Expr {
	written := make([]nez.Expr, len(items))
	for i, it := range items {
		written[i] = commented(write(it), it.above, it.after)
	}
	return written
}

func commented(e nez.Expr, above, after []string) nez.Expr {
	return nez.Introduced(nez.Commented(e, after...), above...)
}

// repeat writes the repetition e around its written body, with a new lower bound.
func (t *translator) repeat(e *expr, body nez.Expr, least int) nez.Expr {
	switch {
	case e.most != nez.Unbounded && least > e.most:
		return nez.Seq(nez.Choice(), t.repeat(e, body, e.most))
	case len(e.items) == 1 || e.most == 1: // no delimiter is ever read
		return nez.Repeat(body, least, e.most)
	}
	list := nez.Use(t.list(max(least, 1), e.most), body, t.match(e.items[1].expr))
	if least == 0 {
		return nez.Option(list)
	}
	return list
}

// list returns the name of the template for that many items with delimiters between.
func (t *translator) list(least, most int) string {
	key := [2]int{least, most}
	if name := t.lists[key]; name != "" {
		return name
	}
	name, further := fmt.Sprintf("List%dTo%d", least, most), most-1
	switch {
	case most == nez.Unbounded && least == 1:
		name, further = "List", most
	case most == nez.Unbounded:
		name, further = fmt.Sprintf("List%dOrMore", least), most
	case most == least:
		name = fmt.Sprintf("List%d", least)
	}
	name = t.names.Fresh(name)
	element := nez.Atom("item")
	t.lists[key] = name
	t.templates = append(t.templates, nez.Rule{
		Name: "<" + name + " item delimiter>", Spaced: len(t.templates) == 0,
		Body: nez.Seq(element, nez.Repeat(nez.Seq(nez.Atom("delimiter"), element), least-1, further)),
	})
	return name
}

package randgram

import (
	"fmt"
	"slices"
)

// table picks one whose rule may run here.
func (m *maker) table(safe bool) *rule {
	table := pick(m.rng, m.tables...)
	if i := slices.Index(m.rules, table); !safe && i >= 0 && i <= m.current {
		return m.tables[0]
	}
	return table
}

func (m *maker) use(_ int, safe bool) *expr {
	t := m.table(safe)
	exists := pick(m.rng, tableOp(look, "exists", t), mark("<exists "+t.name+pick(m.rng, " 'a'>", " 'b'>", " ''>")))
	test := pick(m.rng, tableOp(recall, "is", t), tableOp(recall, "isa", t), tableOp(recall, "match", t), exists)
	return pick(m.rng, test, tableOp(recall, "match", t), choiceOf(seqOf(test, m.tag()), m.atom()),
		loopOf(test, "*", 0, 2), lookOf("!", exists))
}

// declare pushes a symbol, which may be undone, and then looks for it.
func (m *maker) declare(depth int, safe bool) *expr {
	push := tableOp(symbol, "symbol", m.table(safe))
	push = pick(m.rng, push, push, push, lookOf("&", push), loopOf(push, "+", 1, 3),
		loopOf(seqOf(push, m.plainAtom()), "*", 0, 2), loopOf(lookOf("&", push), "*", 0, 0),
		choiceOf(seqOf(push, m.plainAtom()), m.plainAtom()), lookOf("!", seqOf(push, m.plainAtom())))
	safe = safe || push.consumes()
	return pick(m.rng, push, seqOf(push, m.use(0, safe)), seqOf(push, m.expr(depth, safe), m.use(0, safe)))
}

func (m *maker) scope(depth int, safe bool) *expr {
	open := pick(m.rng, "<block ", "<local "+m.table(true).name+" ")
	inner := wrap(open, ">", pick(m.rng, m.expr, m.declare, m.use)(depth, safe))
	return pick(m.rng, inner, seqOf(tableOp(symbol, "symbol", m.table(safe)), inner, m.use(0, safe)))
}

// memoized returns a call of a new rule around e that is recursive and retried,
// so that it needs a memo.
func (m *maker) memoized(e *expr) *expr {
	r := &rule{name: fmt.Sprintf("%s_m%d", m.rules[0].name, len(m.helpers)+1)}
	m.helpers = append(m.helpers, r)
	c := atomOf("'c'", "c")
	r.body = choiceOf(seqOf(c, lookOf("!", seqOf(callOf(r), c)), callOf(r)), e)
	return callOf(r)
}

// probe makes the symbols of a table show in the length and the tree.
func (m *maker) probe(t *rule) *expr {
	test := pick(m.rng, tableOp(recall, "match", t), tableOp(recall, "is", t), tableOp(recall, "isa", t),
		mark("<exists "+t.name+" 'a'>"), seqOf(tableOp(look, "exists", t), m.plainAtom()))
	return loopOf(wrap("{$ ", " }", test, m.tag()), "?", 0, 1)
}

// rebind runs one rule at one offset under two states of the symbols.
func (m *maker) rebind(_ int, safe bool) *expr {
	t := m.tables[0]
	push, skip := tableOp(symbol, "symbol", t), callOf(t)
	var shared *expr
	switch n := m.rng.IntN(4); {
	case n == 0:
		shared = m.call(0, safe)
	case n == 1 && t.consumes:
		shared = m.recursion()
	default:
		shared = m.memoized(m.probe(t))
	}
	return choiceOf(seqOf(push, skip, shared, m.plainAtom()), seqOf(skip, pick(m.rng, push, skip), shared))
}

// replay retries a rule that pushes symbols, and then looks for them.
func (m *maker) replay(_ int, safe bool) *expr {
	t := m.tables[0]
	push := tableOp(symbol, "symbol", t)
	shared := m.memoized(pick(m.rng, push, seqOf(push, push), seqOf(m.probe(t), push), lookOf("&", push)))
	first := seqOf(shared, m.plainAtom())
	return seqOf(pick(m.rng, m.retried(shared, 0, safe), seqOf(lookOf("!", first), shared),
		seqOf(wrap("<block ", ">", lookOf("&", shared)), shared)), m.probe(t))
}

package randgram

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A maker makes the rules of one grammar, from the last to the first. A rule
// may call later ones anywhere, and the others only where it has surely
// consumed input, which the methods below call being safe.
type maker struct {
	rng     *rand.Rand
	rules   []*rule
	current int
	helpers []*rule // made by forms for their own use
	tables  []*rule
	forms   []form // each as often as it should be drawn
}

// A form makes an expression with parts of at most the given depth.
type form func(depth int, safe bool) *expr

func newRules(rng *rand.Rand, name string) []*rule {
	m := &maker{rng: rng, rules: []*rule{{name: name}}}
	for i := range rng.IntN(4) {
		m.rules = append(m.rules, &rule{name: fmt.Sprintf("%s_%d", name, i+1)})
	}
	common := commonTables()
	m.tables = []*rule{pick(rng, common...)}
	switch rng.IntN(5) {
	case 0:
		m.tables = append(m.tables, pick(rng, m.rules...))
	case 1, 2:
		m.tables = append(m.tables, pick(rng, common...))
	}

	// Each grammar favours a few families of operators, so that they interact.
	m.forms = []form{m.seq, m.seq, m.seq, m.choice, m.choice, m.loop, m.loop, m.look, m.retry, m.nest, m.call, m.sugar}
	for _, family := range []struct {
		percent int
		forms   []form
	}{
		{80, []form{m.node, m.node, m.link, m.link, m.fold, m.chain, m.edit, m.edit}},
		{40, []form{m.leftRecursion, m.leftRecursion}},
		{55, []form{m.declare, m.declare, m.use, m.use, m.scope, m.rebind, m.replay}},
		{20, []form{m.counted, m.counted}},
		{20, []form{m.conditional, m.conditional, m.conditional}},
	} {
		if rng.IntN(100) < family.percent {
			m.forms = append(m.forms, family.forms...)
		}
	}

	for i, r := range slices.Backward(m.rules) {
		m.current = i
		r.body = pick(rng, m.forms...)(1+rng.IntN(2), false)
		if i == 0 && len(m.rules) > 1 {
			r.body = m.around(r.body, callOf(m.rules[1]))
		}
		r.consumes = r.body.consumes()
	}
	return append(m.rules, m.helpers...)
}

// around joins two expressions that are each fit to start a rule.
func (m *maker) around(a, b *expr) *expr {
	return pick(m.rng, seqOf(a, b), seqOf(b, a), choiceOf(a, b), seqOf(a, loopOf(b, "*", 0, 2)),
		wrap("{ ", " }", wrap("$(", ")", a), wrap("$(", ")", b)))
}

func (m *maker) expr(depth int, safe bool) *expr {
	switch {
	case depth > 0 && m.rng.IntN(6) > 0:
		return pick(m.rng, m.forms...)(depth-1, safe)
	case m.rng.IntN(3) == 0:
		return m.call(0, safe)
	}
	return m.atom()
}

func (m *maker) call(_ int, safe bool) *expr {
	callable := m.rules[m.current+1:]
	if safe && m.rng.IntN(3) == 0 {
		return loopOf(callOf(pick(m.rng, m.rules...)), "?", 0, 1)
	}
	if len(callable) == 0 {
		return m.atom()
	}
	return callOf(pick(m.rng, callable...))
}

// series makes expressions that will stand in sequence.
func (m *maker) series(n, depth int, safe bool) []*expr {
	items := make([]*expr, n)
	for i := range items {
		items[i] = m.expr(depth, safe)
		safe = safe || items[i].consumes()
	}
	return items
}

func (m *maker) seq(depth int, safe bool) *expr {
	return seqOf(m.series(2+m.rng.IntN(2), depth, safe)...)
}

func (m *maker) choice(depth int, safe bool) *expr {
	alternatives := make([]*expr, 2+m.rng.IntN(2))
	for i := range alternatives {
		alternatives[i] = m.expr(depth, safe)
	}
	return choiceOf(alternatives...)
}

func (m *maker) loop(depth int, safe bool) *expr {
	e := m.expr(depth, safe)
	until := seqOf(lookOf("!", m.atom()), atomOf(".", "a", "b", "c"))
	return pick(m.rng, loopOf(e, "*", 0, 3), loopOf(e, "*", 0, 3), loopOf(e, "+", 1, 3), loopOf(e, "?", 0, 1),
		loopOf(e, "?", 0, 1), loopOf(e, "*2", 2, 2), loopOf(loopOf(e, "?", 0, 1), "+", 1, 3),
		loopOf(seqOf(e, m.plainAtom()), "*", 0, 2), seqOf(loopOf(until, "*", 0, 3), e))
}

// sugar makes bounds, a use of a template, or a name for errors.
func (m *maker) sugar(depth int, safe bool) *expr {
	e, separator := m.expr(depth, safe), m.plainAtom()
	list := seqOf(e, loopOf(seqOf(separator, e), "*", 0, 2))
	list.spelled = "<List (" + e.String() + ") " + separator.String() + ">"
	return pick(m.rng, loopOf(e, "{1,3}", 1, 3), loopOf(e, "{,2}", 0, 2), loopOf(e, "{2,}", 2, 3), list,
		wrap("<name '"+pick(m.rng, "one", "other")+"' ", ">", e), wrap("<token '"+pick(m.rng, "one", "word", "")+"' ", ">", e))
}

// leftRecursion makes a rule that calls itself first, and returns a call of it.
func (m *maker) leftRecursion(depth int, _ bool) *expr {
	r := &rule{name: fmt.Sprintf("%s_L%d", m.rules[0].name, len(m.helpers))}
	m.helpers = append(m.helpers, r)
	bases := []*expr{pick(m.rng, m.expr, m.node, m.chain)(depth, false)}
	if m.rng.IntN(2) == 0 {
		bases = append(bases, seqOf(m.plainAtom(), callOf(r), m.plainAtom()))
	}
	base := choiceOf(bases...)
	builds := m.rng.IntN(4) > 0
	var tails []*expr
	var alternatives []string
	for range 1 + m.rng.IntN(2) {
		tail := seqOf(m.parts(0, base.consumes())...)
		step := r.name + " " + tail.String()
		if builds {
			step = "{ $" + m.label() + "(" + r.name + ") " + tail.String() + " }"
		}
		tails, alternatives = append(tails, tail), append(alternatives, step)
	}
	alternatives = slices.Insert(alternatives, m.rng.IntN(len(alternatives)+1), base.String())
	r.body, r.consumes = seqOf(base, loopOf(choiceOf(tails...), "*", 0, 3)), base.consumes()
	r.body.spelled = strings.Join(alternatives, " / ")
	return callOf(r)
}

func (m *maker) look(depth int, safe bool) *expr {
	e := m.expr(depth, safe)
	return pick(m.rng, lookOf("&", e), seqOf(lookOf("&", e), e), seqOf(lookOf("&", e), m.atom()),
		lookOf("!", e), seqOf(lookOf("!", seqOf(e, m.plainAtom())), e), seqOf(lookOf("!", e), m.atom()),
		seqOf(lookOf("!", lookOf("!", e)), e))
}

// retried tries e several times at one offset.
func (m *maker) retried(e *expr, depth int, safe bool) *expr {
	tail := func() *expr { return m.expr(depth, safe || e.consumes()) }
	switch m.rng.IntN(6) {
	case 0:
		return choiceOf(seqOf(e, m.plainAtom(), tail()), seqOf(e, tail()), e)
	case 1:
		return seqOf(loopOf(seqOf(e, m.plainAtom()), "*", 0, 2), e)
	case 2:
		return choiceOf(wrap("{ ", " }", wrap("$(", ")", e, m.tag()), m.plainAtom(), m.tag()), seqOf(e, tail()))
	case 3:
		return choiceOf(seqOf(wrap("~(", ")", e), m.plainAtom()), m.plainAtom(), e)
	case 4:
		return choiceOf(wrap("{ ", " }", e, m.plainAtom(), m.tag()), wrap("{ ", " }", e, tail(), m.tag()))
	}
	return choiceOf(seqOf(e, m.plainAtom()), seqOf(e, tail()))
}

func (m *maker) retry(depth int, safe bool) *expr {
	return m.retried(pick(m.rng, m.expr, m.call)(depth, safe), depth, safe)
}

// recursion calls a rule that leads back here. It must stand where that is safe.
func (m *maker) recursion() *expr { return callOf(pick(m.rng, m.rules[:m.current+1]...)) }

// nest retries a recursive rule, which takes exponential time without a memo.
func (m *maker) nest(depth int, safe bool) *expr {
	return choiceOf(seqOf(m.plainAtom(), m.retried(m.recursion(), 0, true)), m.expr(depth, safe))
}

// parts makes the inside of a node.
func (m *maker) parts(depth int, safe bool) []*expr {
	items := m.series(1+m.rng.IntN(2), depth, safe)
	for i, item := range items {
		if m.rng.IntN(3) == 0 {
			items[i] = wrap("$"+m.label()+"(", ")", item)
		}
	}
	if m.rng.IntN(4) > 0 {
		items = slices.Insert(items, m.rng.IntN(len(items)+1), m.tag())
	}
	return items
}

func (m *maker) node(depth int, safe bool) *expr { return wrap("{ ", " }", m.parts(depth, safe)...) }

func (m *maker) fold(depth int, safe bool) *expr {
	return wrap("{$"+m.label()+" ", " }", m.parts(depth, safe)...)
}

func (m *maker) link(depth int, safe bool) *expr {
	return wrap("$"+m.label()+"(", ")", pick(m.rng, m.expr, m.node, m.chain)(depth, safe))
}

// chain makes a node, perhaps, and goes on to fold or change it.
func (m *maker) chain(depth int, safe bool) *expr {
	first := pick(m.rng, m.node, m.node, m.expr)(depth, safe)
	next := pick(m.rng, m.fold, m.fold, m.edit, m.node)(depth, safe || first.consumes())
	return seqOf(first, pick(m.rng, next, loopOf(next, "*", 0, 3), loopOf(seqOf(next, m.plainAtom()), "?", 0, 1)))
}

func (m *maker) edit(depth int, safe bool) *expr {
	e := m.expr(depth, safe)
	return pick(m.rng, seqOf(e, m.tag()), seqOf(m.tag(), e), seqOf(e, m.replace()), m.tag(), m.replace(),
		wrap("~(", ")", e), wrap("$"+m.label()+"(", ")", e))
}

func (m *maker) counted(depth int, safe bool) *expr {
	count := m.scan()
	turns := &expr{kind: repeat, open: "<repeat ", close: ">", sub: []*expr{m.expr(depth, safe)}}
	return pick(m.rng, seqOf(count, turns), seqOf(count, turns), seqOf(count, turns, turns), count, turns,
		wrap("<block ", ">", count, turns), seqOf(count, loopOf(seqOf(m.scan(), m.plainAtom()), "?", 0, 1), turns))
}

func (m *maker) conditional(depth int, safe bool) *expr {
	test := mark("<if " + m.condition() + ">")
	on := func(e *expr) *expr { return wrap("<on "+m.condition()+" ", ">", e) }
	e := m.expr(depth, safe)
	return pick(m.rng, on(e), on(m.call(0, safe)), choiceOf(seqOf(test, e), m.atom()), seqOf(e, loopOf(seqOf(test, m.atom()), "?", 0, 1)),
		choiceOf(seqOf(on(e), m.plainAtom()), e), test)
}

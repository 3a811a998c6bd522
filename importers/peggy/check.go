package peggy

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// resolve links calls to their rules.
func (g *grammar) resolve() {
	g.byName = map[string]*rule{}
	for _, r := range g.rules {
		if g.byName[r.name] != nil {
			g.src.Error(r.at, "redefined-rule", fmt.Sprintf("the rule %s is already defined", r.name))
		}
		g.byName[r.name] = r
	}
	const mostSuggestions = 20 // each is a search of all the names
	undefined := 0
	g.each(func(_ *rule, e *expr) {
		if e.op != opCall {
			return
		}
		if e.rule = g.byName[e.name]; e.rule == nil {
			message := fmt.Sprintf("the rule %s is not defined", e.name)
			if undefined++; undefined <= mostSuggestions {
				message += nez.Suggest(e.name, g.ruleNames())
			}
			g.src.Error(e.at, "undefined-rule", message)
		}
	})
}

// checkProgress refuses left recursion and loops that may not advance. So does
// Peggy, and such a grammar has no meaning to carry over.
func (g *grammar) checkProgress() {
	known, active := map[*expr]bool{}, map[*rule]bool{}
	// It looks only at what may come first, so a rule that is met again is left-recursive.
	var mayBeEmpty property
	mayBeEmpty = func(e *expr) bool {
		empty, ok := known[e]
		if ok {
			return empty
		}
		switch e.op {
		case opChoice:
			empty = mayBeEmpty.some(e.items)
		case opSequence, opText:
			empty = !slices.ContainsFunc(e.items, func(it item) bool { return !mayBeEmpty(it.expr) })
		case opAnd, opNot:
			mayBeEmpty(e.operand())
			empty = true
		case opRepeat:
			if empty = mayBeEmpty(e.operand()); empty && len(e.items) > 1 && e.most != 1 {
				empty = mayBeEmpty(e.items[1].expr) || e.least < 2
			}
			empty = empty || e.least == 0
		case opCall:
			if active[e.rule] {
				g.src.Error(e.at, "left-recursion", fmt.Sprintf("the rule %s is left-recursive, which Peggy refuses", e.name))
				break
			}
			active[e.rule] = true
			empty = mayBeEmpty(e.rule.body)
			active[e.rule] = false
		case opLiteral:
			empty = len(e.text) == 0
		case opPredicate:
			empty = true
		}
		known[e] = empty
		return empty
	}
	for _, r := range g.rules {
		mayBeEmpty(&expr{op: opCall, rule: r})
	}
	g.each(func(_ *rule, e *expr) {
		if e.isLoop() && mayBeEmpty.every(e.items) {
			g.src.Error(e.at, "empty-loop", "a turn of this loop may consume nothing, which Peggy refuses")
		}
	})
}

// checkCode reports the code that has a say in what matches. If asked to, it makes
// each predicate a call of an undefined rule, and returns the names of those.
func (g *grammar) checkCode(stubPredicates bool) (stubs []string) {
	for _, c := range g.blocks {
		if t, ok := c.find(c.throwsAt); ok {
			g.src.Warn(c.place(t), "throws", fmt.Sprintf("this %s can reject the input by throwing, and the imported grammar will not", c.role),
				"check the tree for it after parsing")
		}
		if t, ok := c.find(c.steersAt); ok {
			g.src.Warn(c.place(t), "parser-state", fmt.Sprintf("this %s uses %s, with which it can change what matches, and the imported grammar will not", c.role, t.text))
		}
	}
	count := map[*rule]int{}
	g.each(func(r *rule, e *expr) {
		switch {
		case e.computed:
			g.src.Error(e.at, "unsupported", "a count that is computed while parsing cannot be carried over",
				"import it with a constant count; then read the count with <scan [0-9]+>, and use it with <repeat e>")
		case e.op == opPredicate && !stubPredicates:
			g.src.Error(e.at, "predicate", "a semantic predicate cannot be carried over, and the grammar may reject valid input without it",
				`write it as a lookahead, such as !Keyword, or give "neztrans import" the flag --stub-predicates and define it in Nez`)
		case e.op == opPredicate:
			wanted := g.names.Of(r.name) + "_predicate"
			if count[r]++; count[r] > 1 {
				wanted += fmt.Sprint(count[r])
			}
			name := g.names.Fresh(wanted)
			stubs, e.spelling = append(stubs, name), nez.Atom(name)
			r.doc = append(r.doc, fmt.Sprintf("TODO: define %s, to match where this code returns true:", name))
			for _, line := range dedent(e.code.text) {
				r.doc = append(r.doc, "    "+line)
			}
			g.src.Warn(e.at, "predicate", fmt.Sprintf("this predicate is written as the rule %s, which you must define", name))
		}
	})
	return stubs
}

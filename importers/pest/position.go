package pest

import "slices"

// checkPositions reports SOI where input may have been consumed, and left recursion.
func (g *grammar) checkPositions() {
	g.settle(callers, func(r *rule) bool { return raise(&r.nullable, nullable(r.body)) })
	g.settle(callers, func(r *rule) bool { return raise(&r.consumes, g.follow(r, r.body, false, func(*expr) {})) })
	g.checkLeftRecursion()

	later := slices.Clone(g.trivia) // the rules that are called after input
	for _, r := range g.rules {
		g.follow(r, r.body, false, func(e *expr) {
			g.checkStart(e)
			if e.op == opCall {
				later = append(later, e.rule)
			}
		})
	}
	for r := range reach(later, callees) {
		for e := range r.body.walk(true) {
			g.checkStart(e)
		}
	}
}

func (g *grammar) checkStart(e *expr) {
	if e.op == opStart {
		g.Error(e.at, "start-of-input", "SOI cannot be imported where input may have been consumed: Nez has no test for the start",
			"move SOI, with what may follow only it, to the front of the start rule")
	}
}

// follow calls later for each part of e, in r, that may run after r has consumed
// input. It is told whether r may have before e, and tells whether it may have after.
func (g *grammar) follow(r *rule, e *expr, consumed bool, later func(*expr)) bool {
	if consumed {
		for part := range e.walk(true) {
			later(part)
		}
		return true
	}
	switch e.op {
	case opStart, opEnd, opDrop:
		return false
	case opLiteral, opCaseless:
		return e.text != ""
	case opCall:
		return e.rule.consumes
	case opSeq:
		for i, item := range e.items {
			consumed = g.follow(r, item, consumed || i > 0 && g.skips(r), later)
		}
		return consumed
	}
	for _, item := range e.items {
		consumed = g.follow(r, item, e.hasGaps(), later) || consumed
	}
	return len(e.items) == 0 || consumed && !e.isPredicate()
}

// nullable reports whether e may match without consuming. Like pest, it takes
// the text on the stack not to be empty.
func nullable(e *expr) bool {
	switch e.op {
	case opLiteral, opCaseless:
		return e.text == ""
	case opClass, opAny, opPeek, opPop:
		return false
	case opCall:
		return e.rule.nullable
	case opChoice:
		return slices.ContainsFunc(e.items, nullable)
	case opOption, opStar, opAnd, opNot:
		return true
	default:
		return e.op == opCount && e.least == 0 || !slices.ContainsFunc(e.items, func(item *expr) bool { return !nullable(item) })
	}
}

func (g *grammar) checkLeftRecursion() {
	active, done := map[*rule]bool{}, map[*rule]bool{}
	var visit func(*expr)
	enter := func(r *rule) {
		if !done[r] {
			active[r] = true
			visit(r.body)
			active[r], done[r] = false, true
		}
	}
	visit = func(e *expr) {
		switch {
		case e.op == opCall && active[e.rule]:
			g.Error(e.at, "left-recursion", "the rule "+e.rule.name+" is left-recursive, which pest does not allow",
				`write a loop, as in sum = { term ~ ("+" ~ term)* }`)
		case e.op == opCall:
			enter(e.rule)
		}
		for _, item := range e.items {
			visit(item)
			if e.op == opSeq && !nullable(item) {
				break
			}
		}
	}
	for _, r := range g.rules {
		enter(r)
	}
}

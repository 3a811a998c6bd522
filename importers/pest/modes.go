package pest

import "slices"

// pest runs in one of three modes: skipping between items, tight (inside $), or tight and
// quiet, which makes no pairs (inside @). A rule without a modifier inherits its caller's.
//
// Most rules need not know. A rule that only runs tight is written without skipping, and a
// quiet caller drops the pairs of its callee with ~. The conditions tight and quiet are for
// the rest: rules that run both tight and not, and pairs that must survive a quiet caller.
type modes struct {
	calledLoose, calledTight, calledQuiet bool // loose is with skipping

	pairs   bool // a call may yield pairs
	insists bool // a call may yield pairs even if the caller is quiet
	// asksQuiet says that the rule is called with the condition quiet on, and obeys it.
	asksQuiet bool
	// setsTight and setsQuiet say that the body must run with the condition set to its mode.
	setsTight, setsQuiet bool
}

func (r *rule) alwaysPairs() bool { return r.modifier == compound || r.modifier == nonAtomic }

func (r *rule) alwaysTight() bool {
	return r.modifier == atomic || r.modifier == compound || r.isTrivia()
}

func (r *rule) alwaysQuiet() bool { return r.alwaysTight() && r.modifier != compound }

func (r *rule) inherits() bool { return !r.alwaysTight() && r.modifier != nonAtomic }

func (r *rule) runsLoose() bool {
	return !r.alwaysTight() && (r.modifier == nonAtomic || r.calledLoose)
}

func (r *rule) runsTight() bool { return r.alwaysTight() || r.inherits() && r.calledTight }

func (r *rule) runsQuiet() bool { return r.alwaysQuiet() || r.inherits() && r.calledQuiet }

// skips reports whether the gaps of r may hold WHITESPACE or COMMENT.
func (g *grammar) skips(r *rule) bool { return len(g.trivia) > 0 && r.runsLoose() }

func (g *grammar) hasSkip(r *rule) bool { return g.skips(r) && r.body.has(true, (*expr).hasGaps) }

// asksTight reports whether r skips on some calls and not on others.
func (g *grammar) asksTight(r *rule) bool { return r.runsTight() && g.hasSkip(r) }

func (g *grammar) findModes(starts []*rule) {
	// What the starts do not reach can only be meant as a start too.
	reached := reach(slices.Concat(starts, g.trivia), callees)
	roots := slices.Concat(starts, g.trivia)
	for _, r := range g.uncalledFirst() {
		if !reached[r] {
			roots = append(roots, r)
			for callee := range reach([]*rule{r}, func(r *rule) []*rule {
				return filter(r.callees, func(c *rule) bool { return !reached[c] })
			}) {
				reached[callee] = true
			}
		}
	}
	for _, r := range roots {
		r.calledLoose = true
	}
	g.settle(callees, func(r *rule) (changed bool) {
		for _, c := range r.callees {
			changed = raise(&c.calledLoose, r.runsLoose()) || changed
			changed = raise(&c.calledTight, r.runsTight()) || changed
			changed = raise(&c.calledQuiet, r.runsQuiet()) || changed
		}
		return changed
	})
	g.findPairs()
	g.placeTight()
	g.placeQuiet()
}

func (g *grammar) findPairs() {
	g.settle(callers, func(r *rule) bool { return raise(&r.insists, r.alwaysPairs() || insistsOnPairs(r.body)) })
	// The trivia come first, since every rule that skips depends on them.
	for _, r := range g.trivia {
		r.pairs = r.modifier != silent || r.insists
	}
	g.settle(callers, func(r *rule) bool {
		return raise(&r.pairs, r.modifier != silent || r.insists || !r.alwaysQuiet() && g.yieldsPairs(r, r.body))
	})
}

func insistsOnPairs(e *expr) bool {
	return e.has(false, func(e *expr) bool { return e.op == opCall && e.rule.insists })
}

// yieldsPairs reports whether e, a part of r, may yield pairs if it is not quiet.
func (g *grammar) yieldsPairs(r *rule, e *expr) bool {
	return e.has(false, func(e *expr) bool { return e.op == opCall && e.rule.pairs || e.hasGaps() && g.skipsPairs(r) })
}

func (g *grammar) skipsPairs(r *rule) bool {
	return g.skips(r) && slices.ContainsFunc(g.trivia, func(t *rule) bool { return t.pairs })
}

// dependents returns the rules whose bodies lead to one of the given rules in the same mode.
func dependents(on []*rule) map[*rule]bool {
	var direct []*rule
	for _, r := range on {
		direct = append(direct, r.callers...)
	}
	return reach(direct, func(r *rule) []*rule {
		if r.inherits() {
			return r.callers
		}
		return nil
	})
}

func (g *grammar) placeTight() {
	for r := range dependents(filter(g.rules, g.asksTight)) {
		r.setsTight = r.alwaysTight()
	}
	// A non-atomic rule must turn off what those have turned on.
	for r := range reach(filter(g.rules, func(r *rule) bool { return r.setsTight }), callees) {
		r.setsTight = r.setsTight || r.modifier == nonAtomic && r.runsLoose() && r.calledTight
	}
}

func (g *grammar) placeQuiet() {
	// ~ cannot stand for a rule that hides some pairs and lets others through.
	var mixed []*rule
	for _, r := range filter(g.rules, (*rule).alwaysQuiet) {
		for e := range r.body.walk(false) {
			if e.op == opCall && e.rule.insists && !e.rule.alwaysPairs() {
				r.setsQuiet, mixed = true, append(mixed, e.rule)
			}
		}
	}
	for r := range reach(mixed, func(r *rule) []*rule {
		if r.inherits() {
			return filter(r.callees, func(c *rule) bool { return !c.alwaysPairs() })
		}
		return nil
	}) {
		r.asksQuiet = r.modifier != silent
	}
	// A rule that always makes pairs must turn off what those have turned on.
	depends := dependents(filter(g.rules, func(r *rule) bool { return r.asksQuiet }))
	triviaAsk := slices.ContainsFunc(g.trivia, func(r *rule) bool { return r.asksQuiet || depends[r] })
	for r := range reach(filter(g.rules, func(r *rule) bool { return r.setsQuiet }), callees) {
		if r.alwaysPairs() && !r.alwaysQuiet() {
			r.setsQuiet = depends[r] || triviaAsk && r.runsLoose()
		}
	}
}

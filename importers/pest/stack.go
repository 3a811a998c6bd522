package pest

import "slices"

// Nez has no pop: a symbol goes when the block around its push ends. So a pop only
// reads, and a block is put around the items of a sequence from a push to its pop.

// A stackEffect is what a match does to the stack that it finds.
type stackEffect struct {
	known  bool // false while a fixed point has seen no way to match
	reads  bool // it looks at the top
	pops   bool // it removes the top, and pushes nothing that stays
	pushes pushes
}

// pushes counts the entries that a match leaves on the stack.
type pushes uint8

const (
	noPush pushes = iota
	onePush
	somePushes // several, or a number that varies
)

// either returns the effect of a choice between a and b.
func either(a, b stackEffect) stackEffect {
	reads := a.reads || b.reads
	switch {
	case !a.known:
		a = b
	case b.known && a.pushes != b.pushes:
		a.pushes = somePushes
	}
	a.reads, a.pops = reads, a.pops || b.known && b.pops
	return a
}

// A stackPass finds effects. The last one also reports, and places the blocks.
type stackPass struct {
	*grammar
	last bool
}

func (g *grammar) nestStack() {
	g.settle(callers, func(r *rule) bool {
		old := r.effect
		r.effect = either(old, stackPass{g, false}.effect(r.body))
		return r.effect != old
	})
	for _, r := range g.rules {
		stackPass{g, true}.effect(r.body)
	}
	for _, r := range g.trivia {
		if r.effect.reads || r.effect.pushes != noPush {
			g.Error(r.at, "stack", r.name+" cannot be imported if it uses entries of the stack that are not its own",
				"pop in it all that it pushes, and nothing else")
		}
	}
	g.warnOfStrayPushes()
}

// warnOfStrayPushes warns where a failed attempt to skip could change what the stack
// holds for other rules. pest 2.5.2 undoes the pushes of a failed option, alternative
// or turn of a loop, but not those of a failed WHITESPACE or COMMENT.
func (g *grammar) warnOfStrayPushes() {
	skipped := reach(g.trivia, callees)
	othersRead := slices.ContainsFunc(g.rules, func(r *rule) bool {
		return (!skipped[r] || r.runsLoose()) && r.body.has(true, (*expr).readsStack)
	})
	if !othersRead {
		return
	}
	for _, t := range g.trivia {
		called := reach([]*rule{t}, callees)
		pushes := slices.ContainsFunc(g.rules, func(r *rule) bool {
			return called[r] && r.body.has(false, func(e *expr) bool { return e.op == opPush })
		})
		if pushes && !looksFirst(t.body) {
			g.Warn(t.at, "stack", "if "+t.name+" fails after a PUSH, pest may leave the entry for other rules to find; the import never does",
				"to make the two agree, move the body of "+t.name+" to a silent rule r, and write &r ~ r")
		}
	}
}

// looksFirst reports whether e is &r ~ r, which can fail only in its lookahead.
func looksFirst(e *expr) bool {
	return e.op == opSeq && len(e.items) == 2 && e.items[0].op == opAnd &&
		e.items[1].op == opCall && e.items[0].items[0].rule == e.items[1].rule
}

func (e *expr) readsStack() bool { return e.op == opPeek || e.op == opPop || e.op == opDrop }

func (p stackPass) refuse(e *expr, why string) {
	if p.last {
		p.Error(e.at, "stack", "pushes and pops must nest like brackets to be imported, but "+why,
			"give each PUSH one POP or DROP on every path, as in PUSH(a) ~ b ~ POP")
	}
}

func (p stackPass) effect(e *expr) stackEffect {
	switch e.op {
	case opPeek:
		return stackEffect{known: true, reads: true}
	case opPop, opDrop:
		return stackEffect{known: true, reads: true, pops: true}
	case opCall:
		return e.rule.effect
	case opSeq:
		return p.sequence(e)
	case opChoice:
		var all stackEffect
		for _, item := range e.items {
			one := p.effect(item)
			if all.known && one.known && all.pops != one.pops {
				p.refuse(item, "only some alternatives of this choice pop")
			}
			all = either(all, one)
		}
		return all
	}
	if len(e.items) == 0 {
		return stackEffect{known: true}
	}
	inner := p.effect(e.items[0])
	switch {
	case e.isPredicate():
		if p.last && e.op == opAnd && inner.pushes != noPush { // Nez's & would keep them
			e.items[0] = &expr{op: opBlock, at: e.at, items: []*expr{e.items[0]}}
		}
		return stackEffect{known: true, reads: inner.reads}
	case e.op == opTag, e.op == opCount && e.least == 1 && e.most == 1:
		return inner
	case e.op == opPush:
		if inner.pops {
			p.refuse(e, "this PUSH pops")
		}
		return stackEffect{known: inner.known, reads: inner.reads, pushes: min(inner.pushes+1, somePushes)}
	case inner.pops:
		p.refuse(e, "this pops in an option or a repetition")
	}
	return either(stackEffect{known: true}, stackEffect{known: inner.known, reads: inner.reads, pushes: inner.pushes})
}

func (p stackPass) sequence(e *expr) stackEffect {
	type push struct {
		index  int // in items
		pushes pushes
	}
	var (
		items []*expr
		open  []push
	)
	all := stackEffect{known: true}
	for _, item := range e.items {
		one := p.effect(item)
		items = append(items, item)
		all.known = all.known && one.known
		if all.pops && (one.reads || one.pushes != noPush) {
			p.refuse(item, "this uses the stack after a pop of what was pushed outside its sequence")
		}
		top := len(open) - 1
		all.reads = all.reads || one.reads && (top < 0 || open[top].pushes != onePush)
		switch {
		case one.pops && top < 0:
			all.pops = true
		case one.pops:
			if open[top].pushes != onePush {
				p.refuse(item, "this pops after an item that does not push exactly once")
			}
			first := open[top].index
			block := &expr{op: opBlock, at: items[first].at, items: []*expr{{op: opSeq, items: slices.Clone(items[first:])}}}
			items, open = append(items[:first], block), open[:top]
		case one.pushes != noPush:
			open = append(open, push{len(items) - 1, one.pushes})
		}
	}
	for _, o := range open {
		all.pushes = min(all.pushes+o.pushes, somePushes)
	}
	if p.last {
		e.items = items
	}
	if !all.known {
		return stackEffect{reads: all.reads}
	}
	return all
}

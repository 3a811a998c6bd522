package nezir

import "slices"

// A Rescan is a loop that may run over the same text again and again, which no memo
// on a rule prevents. The typical one is in
//
//	Text = ('[' (!']' .)* ']' / .)*
//
// Where no ']' comes, the loop runs to the end, the '[' is taken as plain text, and
// the next '[' starts it all again.
type Rescan struct {
	Rule    *Rule
	Loop    *Expr   // an OpStar or OpPlus in the body of Rule, whose turns consume
	Openers ByteSet // every new run begins with an attempt at one of these bytes
}

// Rescans finds the loops that take quadratic time in that way: an attempt runs the
// loop and can still fail, and both the loop and what is tried instead take the
// attempt's first byte as plain text. It may miss a loop that is quadratic by other means.
func (p *Program) Rescans() []Rescan {
	if p.isEmpty() {
		return nil
	}
	a := &rescanAnalysis{openers: map[*Expr]ByteSet{}, plain: map[*Expr]plainText{}, entered: map[*Rule]bool{}, budget: rescanBudget}
	for _, r := range p.Rules {
		r.Body.Walk(a.retry)
	}
	var found []Rescan
	for _, r := range p.Rules {
		r.Body.Walk(func(e *Expr) {
			if len(a.openers) > 0 && !a.openers[e].IsEmpty() {
				found = append(found, Rescan{r, e, a.openers[e]})
			}
		})
	}
	return found
}

const rescanBudget = 1_000_000 // expressions to visit, after which no more loops are found

type rescanAnalysis struct {
	openers map[*Expr]ByteSet   // by loop
	plain   map[*Expr]plainText // by the body of a rule
	entered map[*Rule]bool      // by mayBeMadeOf
	budget  int
}

// plainText tells how an expression takes text that it knows nothing about.
type plainText struct {
	sure ByteSet // it consumes these bytes whatever follows them
	run  ByteSet // after which it may go on over these
}

func (t plainText) union(u plainText) plainText {
	return plainText{t.sure.Union(u.sure), t.run.Union(u.run)}
}

// retry examines each attempt that e makes before it tries something else.
func (a *rescanAnalysis) retry(e *Expr) {
	switch e.Op {
	case OpChoice:
		var earlier ByteSet
		if !slices.ContainsFunc(e.Sub, func(x *Expr) bool {
			shared := earlier.Overlaps(x.First)
			earlier = earlier.Union(x.First)
			return shared
		}) {
			return
		}
		var instead plainText
		for _, attempt := range slices.Backward(e.Sub) {
			a.examine(attempt, instead)
			instead = instead.union(a.plainTextOf(attempt))
		}
	case OpSeq:
		for i, item := range e.Sub[:len(e.Sub)-1] {
			switch {
			case a.budget <= 0:
			case item.Op == OpOption && item.First.Overlaps(e.Sub[i+1].Admits()):
				a.examine(item.Sub[0], a.plainSequence(e.Sub[i+1:]))
			case item.Op == OpNot:
				// A loop around the predicate asks again at every byte, so no run spares it.
				a.examine(item.Sub[0], plainText{sure: a.plainSequence(e.Sub[i+1:]).sure})
			}
		}
	}
}

func (a *rescanAnalysis) examine(attempt *Expr, instead plainText) {
	openers := attempt.First.Intersect(instead.sure)
	if openers.IsEmpty() {
		return
	}
	a.eachAbandonedLoop(attempt, instead.sure, func(loop *Expr) {
		turn := loop.Sub[0]
		// If what is tried instead takes all that the loop did, nothing is left to scan again.
		if !turn.Nullable && turn.Edits&EditFold == 0 && !turn.First.Minus(instead.run).IsEmpty() {
			a.openers[loop] = a.openers[loop].Union(openers.Intersect(a.plainTextOf(turn).sure))
		}
	})
}

// eachAbandonedLoop visits the loops after which an attempt can still fail, and that
// it reaches by way of items which may be made of text.
func (a *rescanAnalysis) eachAbandonedLoop(attempt *Expr, text ByteSet, visit func(loop *Expr)) {
	type call struct {
		rule    *Rule
		mayFail bool
	}
	seen := map[call]bool{}
	var walk func(e *Expr, mayFail bool)
	walk = func(e *Expr, mayFail bool) {
		if e.Op == OpAnd { // it consumes nothing, but runs as far as its operand
			e = e.Sub[0]
		}
		if a.budget--; a.budget < 0 || !e.First.Overlaps(text) {
			return
		}
		switch e.Op {
		case OpStar, OpPlus:
			if mayFail {
				visit(e)
				if !a.openers[e].IsEmpty() { // the long run may be that of a loop inside it
					walk(e.Sub[0], mayFail)
				}
			}
		case OpCall:
			if c := (call{e.Rule, mayFail}); !seen[c] {
				seen[c] = true
				walk(e.Rule.Body, mayFail)
			}
		case OpSeq:
			last := len(e.Sub) - 1 // the last item that has to consume
			for last > 0 && e.Sub[last].Nullable {
				last--
			}
			for i, item := range e.Sub {
				if walk(item, mayFail || i < last); !a.mayBeMadeOf(item, text) {
					break
				}
			}
		default:
			for _, sub := range e.Sub {
				walk(sub, mayFail)
			}
		}
	}
	walk(attempt, false)
}

// mayBeMadeOf reports whether e plainly has a match that holds only bytes of text.
func (a *rescanAnalysis) mayBeMadeOf(e *Expr, text ByteSet) bool {
	a.budget--
	switch {
	case e.Nullable:
		return true
	case a.budget < 0 || !e.First.Overlaps(text):
		return false
	case e.Op == OpCall:
		return !a.entered[e.Rule] && a.calledMayBeMadeOf(e.Rule, text)
	case e.Op == OpPlus:
		return true
	case e.Op == OpChoice:
		return slices.ContainsFunc(e.Sub, func(x *Expr) bool { return isTerminal(x) && a.mayBeMadeOf(x, text) })
	case isTerminal(e):
		return !slices.ContainsFunc([]byte(e.Text), func(b byte) bool { return !text.Has(b) })
	}
	return !slices.ContainsFunc(e.Sub, func(item *Expr) bool { return !a.mayBeMadeOf(item, text) })
}

func (a *rescanAnalysis) calledMayBeMadeOf(r *Rule, text ByteSet) bool {
	a.entered[r] = true
	defer delete(a.entered, r)
	return a.mayBeMadeOf(r.Body, text)
}

func (a *rescanAnalysis) plainTextOf(e *Expr) (t plainText) {
	switch e.Op {
	case OpLiteral, OpSet:
		t.sure = e.Single
	case OpClass:
		t.sure = e.First
	case OpCall:
		body := e.Rule.Body
		if _, known := a.plain[body]; !known {
			a.plain[body] = plainText{} // what a cycle of calls finds
			a.plain[body] = a.plainTextOf(body)
		}
		t = a.plain[body]
	case OpSeq:
		t = a.plainSequence(e.Sub)
	case OpStar, OpPlus:
		t = plainText{a.plainTextOf(e.Sub[0]).sure, e.First}
	case OpNot, OpAnd, OpIs, OpIsa, OpScan, OpRepeat:
	default:
		for _, sub := range e.Sub {
			t = t.union(a.plainTextOf(sub))
		}
	}
	return t
}

func (a *rescanAnalysis) plainSequence(items []*Expr) plainText {
	a.budget -= len(items)
	first := slices.IndexFunc(items, func(item *Expr) bool { return !item.Nullable })
	if first < 0 || slices.ContainsFunc(items[first+1:], func(item *Expr) bool { return !item.Nullable }) {
		return plainText{}
	}
	t := a.plainTextOf(items[first])
	for _, item := range items[:first] {
		switch {
		case t.sure.IsEmpty():
		case item.Op == OpAnd:
			t.sure = t.sure.Intersect(item.Admits())
		case item.Op == OpNot && !a.needsCloser(item.Sub[0]):
			t.sure = t.sure.Minus(item.Sub[0].Admits())
		}
	}
	for _, item := range items[first+1:] {
		t.run = t.run.Union(item.First)
	}
	return t
}

// needsCloser reports whether e can fail after a loop, so that its first byte says little.
func (a *rescanAnalysis) needsCloser(e *Expr) (found bool) {
	a.eachAbandonedLoop(e, allBytes(), func(*Expr) { found = true })
	return found
}

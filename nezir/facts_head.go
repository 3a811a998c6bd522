package nezir

import "slices"

// analyse sets the Facts of every expression in rules. It returns the cycles
// of left recursion as lists of calls; if there are any, the facts are unsure.
func analyse(rules []*Rule) (cycles [][]*Expr) {
	a := &headAnalysis{state: make([]progress, len(rules)), entered: make([]int, len(rules)), blamed: make([]bool, len(rules))}
	for _, r := range rules {
		a.rule(r)
	}
	for _, r := range rules {
		withHead(r.Body)
	}
	analyseEffects(rules)
	return a.cycles
}

type progress uint8

const (
	unseen progress = iota
	entered
	finished
)

// A headAnalysis works out what rules do by their next byte. That depends only
// on what they call before consuming, and without left recursion those calls
// form no cycle: one depth-first walk is the fixpoint.
type headAnalysis struct {
	state   []progress
	calls   []*Expr // the path of calls to here
	entered []int   // the length of calls when a rule was entered
	blamed  []bool
	cycles  [][]*Expr
}

// maxCycles bounds the work spent on reporting left recursion.
const maxCycles = 100

func (a *headAnalysis) rule(r *Rule) {
	switch {
	case r.Body == nil:
	case a.state[r.Index] == unseen:
		a.state[r.Index], a.entered[r.Index] = entered, len(a.calls)
		a.visit(r.Body)
		a.state[r.Index] = finished
	case a.state[r.Index] == entered && !a.blamed[r.Index] && len(a.cycles) < maxCycles:
		a.blamed[r.Index] = true
		a.cycles = append(a.cycles, slices.Clone(a.calls[a.entered[r.Index]:]))
	}
}

// visit sets the head facts of e from the parts that can run at its start.
func (a *headAnalysis) visit(e *Expr) {
	if e.Op == OpCall {
		a.calls = append(a.calls, e)
		a.rule(e.Rule)
		a.calls = a.calls[:len(a.calls)-1]
	}
	for _, sub := range e.Sub {
		if e.neverRuns() {
			break
		}
		a.visit(sub)
		if e.Op == OpSeq && !sub.Nullable {
			break
		}
	}
	e.setHead()
}

// neverRuns reports whether e repeats its operand no times at all.
func (e *Expr) neverRuns() bool {
	return (e.Op == OpTimes || e.Op == OpBounds) && e.N == 0 && e.Max == 0
}

// setHead sets the facts about matching from those of e's parts.
func (e *Expr) setHead() {
	var f, sub Facts
	if len(e.Sub) > 0 {
		sub = e.Sub[0].Facts
	}
	// loose is what holds of an operator that matches as its operand does, but
	// has effects or can refuse.
	loose := Facts{Nullable: sub.Nullable, First: sub.First, EmptyOn: sub.EmptyOn}
	empty := Facts{Nullable: true, EmptyOn: allBytes()}
	//exhaustive:enforce
	switch e.Op {
	case OpFail:
	case OpEmpty:
		f = empty
		f.Infallible, f.Skip = true, allBytes()
	case OpLiteral, OpSet:
		if f.First = e.Set; e.Op == OpLiteral {
			f.First = oneByte(e.Text[0])
		}
		if len(e.Text) <= 1 {
			f.Single = f.First
		}
	case OpCaseless:
		f.First = caselessItem(e.Text, e.Offset).firstBytes()
	case OpClass:
		leads := leadBytes(e.Chars)
		f.First, f.Single = e.Set.Union(leads), e.Set.Minus(leads)
	case OpCall:
		if e.Rule.Body != nil {
			f = e.Rule.Body.Facts
		}
	case OpSeq:
		f = sequenceHead(e.Sub)
	case OpChoice:
		f = choiceHead(e.Sub)
	case OpOption, OpStar:
		f = Facts{Nullable: true, Infallible: true, First: sub.First, EmptyOn: sub.Single.Complement(), Skip: sub.Admits().Complement().Union(sub.Skip)}
		if e.Op == OpOption {
			f.Single = sub.Single
		}
	case OpPlus, OpTimes, OpBounds:
		f = loose
		f.Infallible = sub.Infallible
		if e.Op != OpPlus && e.N == 0 {
			f.Nullable, f.Infallible, f.EmptyOn = true, true, allBytes()
		}
		if e.neverRuns() {
			f.First = ByteSet{}
		}
	case OpAnd:
		f = Facts{Nullable: true, Infallible: sub.Infallible, EmptyOn: sub.Admits(), Skip: sub.Single.Union(sub.Skip)}
	case OpNot:
		f = Facts{Nullable: true, EmptyOn: sub.Single.Union(sub.Skip).Complement(), Skip: sub.Admits().Complement()}
	case OpDrop, OpBlock, OpLocal, OpOn, OpName, OpToken:
		f = sub
	case OpNode, OpFold, OpLink, OpResolve, OpGrow, OpSymbol:
		f = loose
		f.Infallible = sub.Infallible
	case OpIs, OpIsa, OpScan:
		f = loose
	case OpTag, OpReplace:
		f = empty
		f.Infallible = true
	case OpExists, OpExistsText, OpIf:
		f = empty
	case OpMatch:
		f = empty
		f.First = allBytes()
	case OpRepeat:
		f = empty
		f.First = sub.First
	case OpWatch:
		// Nothing is sure, so that no shortcut hides it from the observer.
		f = Facts{Nullable: sub.Nullable, First: allBytes(), EmptyOn: sub.EmptyOn}
	}
	e.Nullable, e.Infallible = f.Nullable, f.Infallible
	e.First, e.EmptyOn, e.Single, e.Skip = f.First, f.EmptyOn, f.Single, f.Skip
}

func sequenceHead(items []*Expr) Facts {
	f := Facts{Nullable: true, Infallible: true, EmptyOn: allBytes(), Skip: allBytes()}
	for _, item := range items {
		if !f.Nullable {
			f.Single = ByteSet{}
			break
		}
		f.First = f.First.Union(f.EmptyOn.Intersect(item.First))
		f.Single = f.Skip.Intersect(item.Single)
		f.EmptyOn, f.Skip = f.EmptyOn.Intersect(item.EmptyOn), f.Skip.Intersect(item.Skip)
		f.Nullable, f.Infallible = item.Nullable, f.Infallible && item.Infallible
	}
	return f
}

func choiceHead(alternatives []*Expr) Facts {
	var f Facts
	reached := allBytes() // the bytes on which all earlier alternatives surely fail
	for _, a := range alternatives {
		f.Nullable, f.Infallible = f.Nullable || a.Nullable, f.Infallible || a.Infallible
		open := f.Single.Union(f.Skip).Complement()
		f.First, f.EmptyOn = f.First.Union(open.Intersect(a.First)), f.EmptyOn.Union(open.Intersect(a.EmptyOn))
		f.Single, f.Skip = f.Single.Union(reached.Intersect(a.Single)), f.Skip.Union(reached.Intersect(a.Skip))
		reached = reached.Minus(a.Admits())
	}
	return f
}

// withHead sets the facts about matching of e and its parts, and returns e.
func withHead(e *Expr) *Expr {
	return rewrite(e, func(e *Expr) *Expr {
		e.setHead()
		return e
	})
}

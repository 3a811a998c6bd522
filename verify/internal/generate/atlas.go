package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// A cost ranks derivations by their bytes, and then by their calls, so that the
// cheapest way on never goes round a cycle.
type cost int64

const (
	byteCost   cost = 1 << 20
	impossible cost = 1 << 50
)

// An atlas is what the generator knows about the rules that a start rule
// reaches in a watched program.
type atlas struct {
	start    *nezir.Rule
	places   map[*nezir.Expr]*place
	depth    map[*nezir.Rule]int // the fewest calls that lead to it
	callers  map[*nezir.Rule][]*nezir.Expr
	watches  []*nezir.Expr
	literals []string
	asked    map[*nezir.Table][]string // the texts that <exists> looks for
}

// A place is the atlas's entry for one expression.
type place struct {
	parent  *nezir.Expr // nil for a rule's body
	rule    *nezir.Rule
	negated bool // it stands under a ! of its rule
	cost    cost // of its smallest derivation
	sure    *nezir.ByteSet
}

func newAtlas(start *nezir.Rule) *atlas {
	a := &atlas{
		start:   start,
		places:  map[*nezir.Expr]*place{},
		depth:   map[*nezir.Rule]int{start: 0},
		callers: map[*nezir.Rule][]*nezir.Expr{},
		asked:   map[*nezir.Table][]string{},
	}
	rules := []*nezir.Rule{start}
	for i := 0; i < len(rules); i++ {
		rule := rules[i]
		a.places[rule.Body] = &place{rule: rule, cost: impossible}
		rule.Body.Walk(func(e *nezir.Expr) {
			for _, sub := range e.Sub {
				negated := a.places[e].negated || e.Op == nezir.OpNot
				a.places[sub] = &place{parent: e, rule: rule, negated: negated, cost: impossible}
			}
			switch e.Op {
			case nezir.OpWatch:
				a.watches = append(a.watches, e)
			case nezir.OpLiteral:
				a.literals = append(a.literals, e.Text)
			case nezir.OpExistsText:
				a.asked[e.Table] = append(a.asked[e.Table], e.Text)
			case nezir.OpCall:
				a.callers[e.Rule] = append(a.callers[e.Rule], e)
				if _, seen := a.depth[e.Rule]; !seen {
					a.depth[e.Rule] = a.depth[rule] + 1
					rules = append(rules, e.Rule)
				}
			}
		})
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range slices.Backward(rules) {
			before := a.cost(rule.Body)
			changed = a.reckon(rule.Body) < before || changed
		}
	}
	return a
}

func (a *atlas) cost(e *nezir.Expr) cost { return a.places[e].cost }

// isLayout guesses whether e is part of the spaces and comments between tokens:
// of a rule that may match nothing and is called all over the grammar.
func (a *atlas) isLayout(e *nezir.Expr) bool {
	const manyCalls = 16
	rule := a.places[e].rule
	return rule.Body.Nullable && len(a.callers[rule]) > manyCalls
}

// reckon updates the costs in e from the present costs of the rules.
func (a *atlas) reckon(e *nezir.Expr) cost {
	var sum cost
	least := impossible
	for _, sub := range e.Sub {
		c := a.reckon(sub)
		sum, least = min(sum+c, impossible), min(least, c)
	}
	switch e.Op {
	case nezir.OpFail:
		sum = impossible
	case nezir.OpLiteral:
		sum = cost(len(e.Text)) * byteCost
	case nezir.OpSet:
		sum = byteCost
	case nezir.OpCall:
		sum = min(a.cost(e.Rule.Body)+1, impossible)
	case nezir.OpChoice:
		sum = least
	case nezir.OpOption, nezir.OpStar, nezir.OpRepeat, nezir.OpNot, nezir.OpAnd:
		sum = 0
	}
	a.places[e].cost = sum
	return sum
}

// sure returns next bytes on which e surely succeeds. Where e must fail, they
// cannot come next.
func (a *atlas) sure(e *nezir.Expr) nezir.ByteSet {
	p := a.places[e]
	if p.sure != nil {
		return *p.sure
	}
	set := e.Single.Union(e.Skip)
	switch e.Op {
	case nezir.OpCall:
		set = set.Union(a.sure(e.Rule.Body))
	case nezir.OpChoice, nezir.OpPlus, nezir.OpAnd, nezir.OpWatch, nezir.OpSymbol, nezir.OpBlock, nezir.OpLocal:
		for _, sub := range e.Sub {
			set = set.Union(a.sure(sub))
		}
	case nezir.OpNot:
		set = e.Sub[0].Admits().Complement()
	case nezir.OpSeq:
		// Only items that the sequence may start with are asked, as the others
		// could lead back here.
		passed := anyByte
		for i, sub := range e.Sub {
			if !slices.ContainsFunc(e.Sub[i+1:], func(rest *nezir.Expr) bool { return !rest.Infallible }) {
				set = set.Union(passed.Intersect(a.sure(sub)))
				break
			}
			if passed = passed.Intersect(sub.Skip); passed.IsEmpty() {
				break
			}
		}
	}
	if e.Infallible {
		set = anyByte
	}
	p.sure = &set
	return set
}

var anyByte = nezir.ByteSet{}.Complement()

// A route leads a derivation to one expression. Its first step is the
// expression in hand, and each other is a part, or the called body, of the one
// before. The zero route leaves the derivation free.
type route struct {
	steps []*nezir.Expr
	// partial ends the derivation of a ! operand at the goal, since the operand
	// as a whole should not match.
	partial bool
}

// onward is the rest of the route.
func (r route) onward() route {
	if len(r.steps) < 2 {
		return route{}
	}
	return route{r.steps[1:], r.partial}
}

func (r route) isFree() bool { return len(r.steps) == 0 }

func (r route) startsAt(e *nezir.Expr) bool { return !r.isFree() && r.steps[0] == e }

// routeTo returns a random route from the start rule's body to the goal. It may
// take some detours, and then only ever gets nearer to the start.
func (a *atlas) routeTo(goal *nezir.Expr, detours int, rng *rand.Rand) route {
	var steps []*nezir.Expr
	for e := goal; ; {
		steps = append(steps, e)
		p := a.places[e]
		if p.parent != nil {
			e = p.parent
			continue
		}
		if p.rule == a.start {
			slices.Reverse(steps)
			return route{steps: steps}
		}
		callers := a.callers[p.rule]
		if detours > 0 && rng.IntN(2) == 0 {
			detours--
		} else {
			callers = slices.DeleteFunc(slices.Clone(callers), func(call *nezir.Expr) bool {
				return a.depth[a.places[call].rule] >= a.depth[p.rule]
			})
		}
		if e = pick(rng, callers); a.places[e].negated {
			e = pick(rng, callers)
		}
	}
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

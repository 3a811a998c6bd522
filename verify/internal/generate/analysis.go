package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// A cost ranks derivations by their bytes, and then by their calls, so that the
// cheapest derivation never recurses.
type cost int64

const (
	byteCost   cost = 1 << 20
	impossible cost = 1 << 50
)

// An analysis is what the generator knows about the rules that a start rule
// reaches in a watched program.
type analysis struct {
	start       *nezir.Rule
	info        map[*nezir.Expr]*exprInfo
	depth       map[*nezir.Rule]int // the fewest calls that lead to it
	callers     map[*nezir.Rule][]*nezir.Expr
	watches     []*nezir.Expr
	literals    []string
	existsTexts map[*nezir.Table][]string // the texts that <exists> looks for
}

// An exprInfo is what the analysis knows about one expression.
type exprInfo struct {
	parent     *nezir.Expr // nil for a rule's body
	rule       *nezir.Rule
	negated    bool           // it stands under a ! of its rule
	cost       cost           // of its smallest derivation
	succeedsOn *nezir.ByteSet // nil until it is computed
}

func analyze(start *nezir.Rule) *analysis {
	a := &analysis{
		start:       start,
		info:        map[*nezir.Expr]*exprInfo{},
		depth:       map[*nezir.Rule]int{start: 0},
		callers:     map[*nezir.Rule][]*nezir.Expr{},
		existsTexts: map[*nezir.Table][]string{},
	}
	rules := []*nezir.Rule{start}
	for i := 0; i < len(rules); i++ {
		rule := rules[i]
		a.info[rule.Body] = &exprInfo{rule: rule, cost: impossible}
		rule.Body.Walk(func(e *nezir.Expr) {
			for _, sub := range e.Sub {
				negated := a.info[e].negated || e.Op == nezir.OpNot
				a.info[sub] = &exprInfo{parent: e, rule: rule, negated: negated, cost: impossible}
			}
			switch e.Op {
			case nezir.OpWatch:
				a.watches = append(a.watches, e)
			case nezir.OpLiteral, nezir.OpCaseless:
				a.literals = append(a.literals, e.Text)
			case nezir.OpExistsText:
				a.existsTexts[e.Table] = append(a.existsTexts[e.Table], e.Text)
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
			changed = a.updateCosts(rule.Body) < before || changed
		}
	}
	return a
}

func (a *analysis) cost(e *nezir.Expr) cost { return a.info[e].cost }

// isLayout guesses whether e is part of the spaces and comments between tokens:
// of a rule that may match nothing and is called all over the grammar.
func (a *analysis) isLayout(e *nezir.Expr) bool {
	const manyCalls = 16
	rule := a.info[e].rule
	return rule.Body.Nullable && len(a.callers[rule]) > manyCalls
}

// updateCosts updates the costs in e from the present costs of the rules.
func (a *analysis) updateCosts(e *nezir.Expr) cost {
	var sum cost
	least := impossible
	for _, sub := range e.Sub {
		c := a.updateCosts(sub)
		sum, least = min(sum+c, impossible), min(least, c)
	}
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpFail:
		sum = impossible
	case nezir.OpLiteral, nezir.OpCaseless:
		sum = cost(len(e.Text)) * byteCost
	case nezir.OpSet, nezir.OpClass:
		sum = byteCost
	case nezir.OpCall:
		sum = min(a.cost(e.Rule.Body)+1, impossible)
	case nezir.OpChoice:
		sum = least
	case nezir.OpOption, nezir.OpStar, nezir.OpRepeat, nezir.OpNot, nezir.OpAnd:
		sum = 0
	case nezir.OpEmpty, nezir.OpSeq, nezir.OpPlus, nezir.OpWatch, nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch,
		nezir.OpExists, nezir.OpExistsText, nezir.OpBlock, nezir.OpLocal, nezir.OpScan:
		// The cost is that of the operands.
	case nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace,
		nezir.OpResolve, nezir.OpGrow, nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpName, nezir.OpToken:
		panic(unexpected(e))
	}
	a.info[e].cost = sum
	return sum
}

// unexpected describes an operator that lowering without trees should have removed.
func unexpected(e *nezir.Expr) string { return "generate: unexpected " + e.Op.String() }

// succeedsOn returns bytes on which e is certain to succeed; it may leave some
// out. Where e must fail, none of them can come next.
func (a *analysis) succeedsOn(e *nezir.Expr) nezir.ByteSet {
	p := a.info[e]
	if p.succeedsOn != nil {
		return *p.succeedsOn
	}
	set := e.Single.Union(e.Skip)
	switch e.Op {
	case nezir.OpCall:
		set = set.Union(a.succeedsOn(e.Rule.Body))
	case nezir.OpChoice, nezir.OpPlus, nezir.OpAnd, nezir.OpWatch, nezir.OpSymbol, nezir.OpBlock, nezir.OpLocal:
		for _, sub := range e.Sub {
			set = set.Union(a.succeedsOn(sub))
		}
	case nezir.OpNot:
		set = e.Sub[0].Admits().Complement()
	case nezir.OpSeq:
		// Only items that the sequence may start with are examined, as the others
		// could recurse into e.
		passed := anyByte
		for i, sub := range e.Sub {
			if !slices.ContainsFunc(e.Sub[i+1:], func(rest *nezir.Expr) bool { return !rest.Infallible }) {
				set = set.Union(passed.Intersect(a.succeedsOn(sub)))
				break
			}
			passed = passed.Intersect(sub.Skip)
			if passed.IsEmpty() {
				break
			}
		}
	}
	if e.Infallible {
		set = anyByte
	}
	p.succeedsOn = &set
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

// rest is the rest of the route.
func (r route) rest() route {
	if len(r.steps) < 2 {
		return route{}
	}
	return route{r.steps[1:], r.partial}
}

func (r route) isFree() bool { return len(r.steps) == 0 }

func (r route) startsAt(e *nezir.Expr) bool { return !r.isFree() && r.steps[0] == e }

// routeTo returns a random route from the start rule's body to the goal. It may
// take some detours, and then only ever gets nearer to the start.
func (a *analysis) routeTo(goal *nezir.Expr, detours int, rng *rand.Rand) route {
	var steps []*nezir.Expr
	for e := goal; ; {
		steps = append(steps, e)
		p := a.info[e]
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
				return a.depth[a.info[call].rule] >= a.depth[p.rule]
			})
		}
		e = pick(rng, callers)
		if a.info[e].negated {
			e = pick(rng, callers)
		}
	}
}

func pick[T any](rng *rand.Rand, from []T) T { return from[rng.IntN(len(from))] }

package lpeg

import (
	"maps"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A kind says how a rule is called.
type kind uint8

const (
	kindRule   kind = iota // as a rule of the caller's grammar
	kindInline             // written out in the caller
	kindApart              // from a callback, with a grammar of its own
)

const (
	// Inlining a rule may add at most maxGrowth values to the grammar, and leave
	// no caller with more than maxInlined.
	maxGrowth  = 512
	maxInlined = 3_000
	// ruleValues is charged for each rule. With maxInlined, it bounds how deeply
	// inlined rules nest on the Lua stack.
	ruleValues = 4
	// apartValues bounds the values of a call of a rule that is set apart.
	apartValues = 6
)

// A part is a rule, or the entry of a start rule, with all inlining done.
type part struct {
	rule    *nezir.Rule
	kind    kind
	values  int         // without those of its calls
	calls   map[int]int // how often it calls each part
	callers map[int]bool
}

// A planner divides a program into grammars that LPeg can take. Inlining costs
// nothing when parsing, so it goes first. Rules that still do not fit are set
// apart: each gets a grammar of its own, which a callback matches.
type planner struct {
	limits
	parts   []*part // the rules by index, then the entries
	entries []int   // the parts that a grammar starts from
}

// plan returns the kind of each rule.
func plan(p *nezir.Program, t translator, within limits) ([]kind, error) {
	pl := &planner{limits: within}
	add := func(r *nezir.Rule, values int, calls map[int]int) {
		pl.parts = append(pl.parts, &part{rule: r, kind: kindRule, values: ruleValues + values, calls: calls, callers: map[int]bool{}})
	}
	t.helpers = map[string]bool{} // these patterns are only measured
	for _, r := range p.Rules {
		calls := map[int]int{}
		t.countCalls(r.Body, 1, calls)
		add(r, t.body(r).values, calls)
		if t.mustSetApart[r.Index] {
			pl.setApart(r.Index)
		}
	}
	for _, s := range p.Starts {
		pl.entries = append(pl.entries, len(pl.parts))
		add(s.Rule, 0, map[int]int{s.Rule.Index: 1})
	}
	for i, caller := range pl.parts {
		for callee := range caller.calls {
			pl.parts[callee].callers[i] = true
		}
	}

	for _, r := range t.order {
		if t.isToken(r) && pl.mayInline(r.Index, pl.values) {
			pl.inline(r.Index)
		}
	}
	pl.inlineOversized(t.order)
	if tooLarge := pl.divide(); tooLarge != nil {
		return nil, p.Grammar.ErrorAt(tooLarge.Offset, "limit",
			"rule "+source.Printable(tooLarge.Name)+" needs more than the 65,535 Lua values that an LPeg pattern can hold",
			"move some of its parts into rules of their own")
	}
	kinds := make([]kind, len(p.Rules))
	for i := range kinds {
		kinds[i] = pl.parts[i].kind
	}
	return kinds, nil
}

// countCalls counts the calls in e, given how many copies of e the pattern holds.
func (t *translator) countCalls(e *nezir.Expr, copies int, calls map[int]int) {
	switch {
	case e.Op == nezir.OpCall:
		calls[e.Rule.Index] += copies
	case e.Op == nezir.OpPlus, e.Table != nil && len(e.Sub) > 0 && t.runsTwice(e.Sub[0]):
		copies *= 2
	}
	for _, sub := range e.Sub {
		t.countCalls(sub, copies, calls)
	}
}

// mayInline reports whether a rule can be inlined for at most the given growth.
func (pl *planner) mayInline(i, growth int) bool {
	p := pl.parts[i]
	if p.kind != kindRule || p.calls[i] > 0 {
		return false
	}
	size, uses := pl.valuesOf(p), 0
	for caller := range p.callers {
		c := pl.parts[caller]
		uses += c.calls[i]
		if c.values+len(c.calls)+c.calls[i]*size > maxInlined {
			return false
		}
	}
	return (uses-1)*size <= growth
}

func (pl *planner) inline(i int) {
	p := pl.parts[i]
	p.kind = kindInline
	for caller := range p.callers {
		c := pl.parts[caller]
		uses := c.calls[i]
		delete(c.calls, i)
		c.values += uses * p.values
		for callee, n := range p.calls {
			c.calls[callee] += uses * n
			pl.parts[callee].callers[caller] = true
		}
	}
	for callee := range p.calls {
		delete(pl.parts[callee].callers, i)
	}
}

// valuesOf returns the values of a part, its calls included.
func (pl *planner) valuesOf(p *part) int {
	values := p.values
	for i, n := range p.calls {
		if callee := pl.parts[i]; callee.kind == kindApart {
			n *= apartValues + indexValuesOf(callee.rule.Body)
		}
		values += n
	}
	return values
}

// inlineOversized inlines rules, the cheapest first, until those that belong to
// grammars with too many rules would together fit in one.
func (pl *planner) inlineOversized(order []*nezir.Rule) {
	inOversized := map[int]bool{}
	for _, entry := range pl.entries {
		if _, overflow := pl.fill(entry); len(overflow) > 0 {
			pl.reach(entry, inOversized)
		}
	}
	for growth := 0; growth <= maxGrowth; growth = max(2*growth, 4) {
		for _, r := range order {
			if len(inOversized) <= pl.rules {
				return
			}
			if inOversized[r.Index] && pl.mayInline(r.Index, growth) {
				pl.inline(r.Index)
				delete(inOversized, r.Index)
			}
		}
	}
}

func (pl *planner) reach(from int, reached map[int]bool) {
	for i := range pl.parts[from].calls {
		if !reached[i] && pl.parts[i].kind == kindRule {
			reached[i] = true
			pl.reach(i, reached)
		}
	}
}

// fill gives a grammar the rules nearest to its entry. It returns the
// grammar's values, and the rules to set apart so that it fits. A rule whose
// callees do not all fit is itself set apart, or every grammar that reaches it
// would be filled with them.
func (pl *planner) fill(entry int) (values int, overflow []int) {
	members, seen := []int{entry}, map[int]bool{}
	values = pl.valuesOf(pl.parts[entry])
	for next := 0; next < len(members); next++ {
		for _, i := range slices.Sorted(maps.Keys(pl.parts[members[next]].calls)) {
			if seen[i] || pl.parts[i].kind == kindApart {
				continue
			}
			seen[i] = true
			if more := pl.valuesOf(pl.parts[i]); len(members) <= pl.rules && values+more <= pl.values {
				members, values = append(members, i), values+more
				continue
			}
			if next > 0 {
				overflow = append(overflow, members[next])
				break
			}
			overflow = append(overflow, i)
		}
	}
	return values, overflow
}

func (pl *planner) setApart(i int) {
	pl.parts[i].kind = kindApart
	pl.entries = append(pl.entries, i)
}

// divide sets rules apart until every grammar fits. It returns a rule that is
// too large even alone, if there is one.
func (pl *planner) divide() *nezir.Rule {
	// Setting a rule apart adds values to its callers, so all are checked again.
	for checked := 0; checked < len(pl.entries); {
		checked = len(pl.entries)
		for waiting := slices.Clone(pl.entries); len(waiting) > 0; waiting = waiting[1:] {
			values, overflow := pl.fill(waiting[0])
			if values > pl.values {
				return pl.parts[waiting[0]].rule
			}
			for _, i := range overflow {
				pl.setApart(i)
			}
			waiting = append(waiting, overflow...)
		}
	}
	return nil
}

package nezir

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
)

// Limits on what counted repetition and the removal of conditions may make of a grammar.
const (
	maxExprs      = 500_000
	maxRules      = 50_000
	maxConditions = 10_000
)

// A specialiser copies a grammar's rules, once for each setting of the
// conditions that they can see, and expands the sugar on the way. Sets of
// conditions are the bits of a big.Int.
type specialiser struct {
	p          *Program
	conditions []string
	bit        map[string]int
	sees       []big.Int // by rule: the conditions that it tests and does not set first
	made       map[variantKey]*variant
	variants   []*variant
	tables     map[*Table]*Table
	sites      map[*Expr]uint64
	current    *variant
	size       int
	overflow   *Expr // where a limit was passed
}

// A variant is a copy of a rule for some true conditions.
type variant struct {
	origin, rule *Rule
	on           *big.Int
}

type variantKey struct {
	origin *Rule
	on     string
}

func (p *Program) specialise(roots []*Rule) error {
	g := p.Grammar
	s := &specialiser{p: p, bit: map[string]int{}, made: map[variantKey]*variant{}, tables: map[*Table]*Table{}, sites: map[*Expr]uint64{}}
	var found problems
	s.findConditions()
	if s.overflow != nil {
		found.add(s.overflow.Offset, Error, "limit", fmt.Sprintf("more than %d conditions", maxConditions))
		return g.failure(found)
	}
	on := new(big.Int)
	for _, name := range p.Options.On {
		bit, known := s.bit[name]
		if !known {
			return errors.New(source.Printable(g.File + " has no condition " + name + newSpeller(s.conditions).suggest(name)))
		}
		on.SetBit(on, bit, 1)
	}
	for _, r := range roots {
		p.Starts = append(p.Starts, Start{r.Name, s.variantOf(r, on)})
	}
	for i := 0; i < len(s.variants) && s.overflow == nil; i++ {
		s.current = s.variants[i]
		s.current.rule.Body = s.watched(s.current.origin.Body, s.current.on, 0)
	}
	if s.overflow != nil {
		cause := "the removal of conditions, which copies a rule for each setting that it can see"
		if s.overflow.Op == OpTimes || s.overflow.Op == OpBounds {
			cause = "this " + spellCount(s.overflow) + ", which is written out in full"
		} else if len(s.conditions) == 0 {
			cause = "its size"
		}
		found.add(s.overflow.Offset, Error, "limit",
			fmt.Sprintf("the grammar grows past the limit of %d expressions or %d rules through %s", maxExprs, maxRules, cause))
		return g.failure(found)
	}
	s.nameVariants()
	if err := p.spellOutText(maxExprs - s.size); err != nil {
		return err
	}
	p.prune()
	analyse(p.Rules)
	return nil
}

func (s *specialiser) findConditions() {
	rules := s.p.Grammar.Rules
	for _, r := range rules {
		r.Body.Walk(func(e *Expr) {
			if _, known := s.bit[e.Text]; (e.Op == OpIf || e.Op == OpOn) && !known {
				s.bit[e.Text] = len(s.conditions)
				s.conditions = append(s.conditions, e.Text)
				if len(s.conditions) == maxConditions+1 {
					s.overflow = e
				}
			}
		})
	}
	s.sees = make([]big.Int, len(rules))
	if len(s.conditions) == 0 || s.overflow != nil {
		return
	}
	newCallGraph(rules).settle(func(r *Rule) bool {
		var seen big.Int
		s.gather(r.Body, &seen)
		changed := seen.Cmp(&s.sees[r.Index]) != 0
		s.sees[r.Index].Set(&seen)
		return changed
	})
}

// gather adds the conditions that e can see.
func (s *specialiser) gather(e *Expr, seen *big.Int) {
	switch {
	case e.Op == OpIf:
		seen.SetBit(seen, s.bit[e.Text], 1)
	case e.Op == OpOn:
		bit := s.bit[e.Text]
		before := seen.Bit(bit)
		s.gather(e.Sub[0], seen)
		seen.SetBit(seen, bit, before)
	case e.Op == OpCall && e.Rule.Body != nil:
		seen.Or(seen, &s.sees[e.Rule.Index])
	default:
		for _, sub := range e.Sub {
			s.gather(sub, seen)
		}
	}
}

func (s *specialiser) variantOf(r *Rule, on *big.Int) *Rule {
	visible := new(big.Int).And(on, &s.sees[r.Index])
	key := variantKey{r, string(visible.Bytes())}
	if s.made[key] == nil {
		s.made[key] = &variant{r, &Rule{Name: r.Name, Offset: r.Offset}, visible}
		s.variants = append(s.variants, s.made[key])
	}
	return s.made[key].rule
}

// watched copies e, which is the given alternative of a choice or, for 0, the
// body of a rule.
func (s *specialiser) watched(e *Expr, on *big.Int, alternative int) *Expr {
	if !s.p.Options.Watch {
		return s.copy(e, on)
	}
	site, known := s.sites[e]
	if !known {
		site = uint64(len(s.p.Sites))
		s.sites[e] = site
		s.p.Sites = append(s.p.Sites, Site{s.current.origin.Name, alternative, e.Offset})
		if alternative == 0 {
			s.p.Sites[site].Offset = s.current.origin.Offset
		} else if place, moved := s.current.origin.places[e]; moved {
			s.p.Sites[site].Alternative = place
		}
	}
	watch := unary(OpWatch, s.copy(e, on))
	watch.N = site
	return watch
}

// weight is what a copy of e counts towards maxExprs. Long texts and names
// count extra, since later stages write each copy out.
func weight(e *Expr) int {
	const bytesPerExpr, rangesPerExpr = 64, 16
	text := len(e.Text) + len(e.Spelling) + len(e.Tag) + len(e.Label)
	if e.Rule != nil {
		text += len(e.Rule.Name)
	}
	if e.Table != nil {
		text += len(e.Table.Name)
	}
	return 1 + text/bytesPerExpr + len(e.Chars)/rangesPerExpr
}

func (s *specialiser) copy(e *Expr, on *big.Int) *Expr {
	s.size += weight(e)
	if s.overflow == nil && (s.size > maxExprs || len(s.variants) > maxRules) {
		s.overflow = e
	}
	if s.overflow != nil {
		return &Expr{Op: OpFail}
	}
	switch e.Op {
	case OpIf:
		if on.Bit(s.bit[e.Text]) == 1 == e.Negated {
			return &Expr{Op: OpFail, Offset: e.Offset}
		}
		return &Expr{Op: OpEmpty, Offset: e.Offset}
	case OpOn:
		value := uint(1)
		if e.Negated {
			value = 0
		}
		return s.copy(e.Sub[0], new(big.Int).SetBit(on, s.bit[e.Text], value))
	case OpName, OpToken:
		if !s.p.Options.Expectations {
			return s.copy(e.Sub[0], on)
		}
	case OpTimes, OpBounds:
		return s.unroll(e, on)
	case OpPlus:
		if e.Sub[0].Nullable {
			return seq(s.copy(e.Sub[0], on), simplify(unary(OpStar, s.copy(e.Sub[0], on))))
		}
	}
	c := &Expr{Op: e.Op, Offset: e.Offset, Text: e.Text, Tag: e.Tag, Label: e.Label, Set: e.Set, Chars: e.Chars, Spelling: e.Spelling, N: e.N}
	if !s.p.Options.Expectations && e.Op != OpClass {
		c.Spelling = "" // so that it does not keep like terminals apart
	}
	if e.Rule != nil {
		c.Rule = s.variantOf(e.Rule, on)
	}
	if e.Table != nil {
		if s.tables[e.Table] == nil {
			s.tables[e.Table] = &Table{Name: e.Table.Name}
		}
		c.Table = s.tables[e.Table]
	}
	for i, sub := range e.Sub {
		if e.Op == OpChoice {
			c.Sub = append(c.Sub, s.watched(sub, on, i+1))
		} else if c.Sub = append(c.Sub, s.copy(sub, on)); c.Sub[i].Op == OpFail {
			break
		}
	}
	if s.p.Options.Expectations && (e.Op == OpIsa || e.Op == OpScan) {
		return asToken(simplify(c), symbolTestName(e))
	}
	return simplify(c)
}

func asToken(e *Expr, name string) *Expr {
	token := unary(OpToken, e)
	token.Text = name
	return token
}

// symbolTestName returns what a failing <isa> or <scan> expected.
func symbolTestName(e *Expr) string {
	if e.Op == OpScan {
		return "a count"
	}
	return "a known " + e.Table.Name
}

// unroll writes out e*N or e{N,Max}.
func (s *specialiser) unroll(e *Expr, on *big.Int) *Expr {
	count := max(e.N, e.Max)
	if e.Max == Unbounded {
		count = e.N + 1
	}
	var turns []*Expr
	for uint64(len(turns)) < count && s.overflow == nil {
		if uint64(len(turns)) >= e.N {
			s.size += 2 // the option and the sequence around this turn
		}
		turns = append(turns, s.copy(e.Sub[0], on))
	}
	if s.overflow != nil {
		if len(turns) > 1 {
			s.overflow = e
		}
		return &Expr{Op: OpFail}
	}
	items, optional := slices.Clone(turns[:e.N]), turns[e.N:]
	if e.Max == Unbounded {
		return seq(append(items, simplify(unary(OpStar, optional[0])))...)
	}
	// (e (e e?)?)? stops at the first turn that fails, but nests deeply; e? e? e? means
	// the same and is flat, but retries that turn. A row of short nests bounds both costs.
	const nesting = 16
	for nest := range slices.Chunk(optional, nesting) {
		tail := &Expr{Op: OpEmpty}
		for _, turn := range slices.Backward(nest) {
			tail = simplify(unary(OpOption, seq(turn, tail)))
		}
		items = append(items, tail)
	}
	return seq(items...)
}

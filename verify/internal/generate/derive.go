package generate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// A deriver searches for one text that a grammar is likely to match.
//
// Writing down any alternative is not enough for a PEG: what the parser tries
// first must also fail. So each predicate, skipped alternative and ended loop
// narrows the bytes that may come next, and the search backtracks when nothing
// fits. That is how a space gets between a keyword and a name. Looking one byte
// ahead is not exact, so the VM checks the result.
type deriver struct {
	*analysis
	rng          *rand.Rand
	maxSize      int
	steps        int                 // how many are left
	backtracks   int                 // how many are left; past a few, starting afresh is quicker
	optionChance float64             // the chance that an optional part is taken
	isNew        func(site int) bool // whether no input has reached the site
	declares     nezir.TableSet      // tables in which the goal needs symbols
}

// A state is a partial derivation. It is passed by value, so backtracking
// has nothing to undo.
type state struct {
	// text runs past pos after a lookahead, and must then be matched, not written.
	text     []byte
	pos      int
	next     nezir.ByteSet // what may be appended to text
	symbols  *symbol
	budget   cost // what may still be spent beyond the cheapest derivation
	counting bool // a count is being written, and should be small
}

// A continuation derives all that follows, and reports whether it could.
type continuation func(state) bool

// ahead returns the bytes that may stand at pos.
func (s state) ahead() nezir.ByteSet {
	if s.pos < len(s.text) {
		return nezir.ByteRange{Lo: s.text[s.pos], Hi: s.text[s.pos]}.Set()
	}
	return s.next
}

// avoid goes on with none of the given bytes at pos.
func (s state) avoid(set nezir.ByteSet, k continuation) bool {
	if s.pos < len(s.text) {
		return !set.Has(s.text[s.pos]) && k(s)
	}
	s.next = s.next.Minus(set)
	return k(s)
}

// run derives a text from the start rule.
func (d *deriver) run(r route, budget cost) (text []byte, ok bool) {
	ok = d.derive(d.start.Body, r, state{next: anyByte, budget: budget}, func(s state) bool {
		if s.pos < len(s.text) {
			return false
		}
		text = s.text
		return true
	})
	return text, ok
}

func (d *deriver) derive(e *nezir.Expr, r route, s state, k continuation) bool {
	d.steps--
	if d.steps < 0 || d.backtracks < 0 || d.cost(e) == impossible {
		return false
	}
	if !e.Nullable && !r.partial && !e.First.Overlaps(s.ahead()) {
		return false
	}
	if d.expand(e, r.rest(), s, k) {
		return true
	}
	d.backtracks--
	return false
}

func (d *deriver) expand(e *nezir.Expr, r route, s state, k continuation) bool {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpLiteral:
		return d.write(e.Text, s, k)
	case nezir.OpSet:
		return d.write(string([]byte{d.member(e.Set.Intersect(s.ahead()), s.counting)}), s, k)
	case nezir.OpCaseless:
		return d.write(d.inSomeCase(e.Text, s), s, k)
	case nezir.OpClass:
		return d.write(d.character(e, s), s, k)
	case nezir.OpCall:
		return d.derive(e.Rule.Body, r, s, k)
	case nezir.OpWatch:
		return d.derive(e.Sub[0], r, s, k)
	case nezir.OpSeq:
		return d.sequence(e.Sub, r, s, k)
	case nezir.OpChoice:
		return d.choice(e.Sub, r, s, k)
	case nezir.OpOption:
		return d.option(e.Sub[0], r, s, k)
	case nezir.OpStar:
		return d.loop(e.Sub[0], r, s, k)
	case nezir.OpPlus:
		if !r.isFree() {
			return d.loop(e.Sub[0], r, s, k)
		}
		return d.derive(e.Sub[0], r, s, func(s state) bool { return d.loop(e.Sub[0], r, s, k) })
	case nezir.OpAnd:
		if r.isFree() && e.Writes == 0 && d.rng.IntN(2) == 0 {
			return s.avoid(e.Sub[0].Admits().Complement(), k)
		}
		return d.lookahead(e.Sub[0], r, s, k)
	case nezir.OpNot:
		if r.isFree() {
			return !s.symbols.satisfies(e.Sub[0]) && s.avoid(d.succeedsOn(e.Sub[0]), k)
		}
		r.partial = true
		return d.lookahead(e.Sub[0], r, s, func(after state) bool {
			after.symbols = s.symbols
			return k(after)
		})
	case nezir.OpEmpty:
		return k(s)
	case nezir.OpFail:
		return false
	case nezir.OpSymbol:
		return d.declare(e, r, s, k)
	case nezir.OpMatch:
		return d.write(s.symbols.latest(e.Table).text, s, k)
	case nezir.OpIs, nezir.OpIsa:
		return d.reference(e, s, k)
	case nezir.OpExists, nezir.OpExistsText:
		return s.symbols.satisfies(e) && k(s)
	case nezir.OpBlock, nezir.OpLocal:
		return d.scope(e, r, s, k)
	case nezir.OpScan:
		return d.scan(e, r, s, k)
	case nezir.OpRepeat:
		return d.repeat(e.Sub[0], s.symbols.latest(e.Table).count, r, s, k)
	case nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace,
		nezir.OpResolve, nezir.OpGrow, nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpName, nezir.OpToken:
	}
	panic(unexpected(e))
}

func (d *deriver) write(text string, s state, k continuation) bool {
	for _, b := range []byte(text) {
		if s.pos >= d.maxSize || !s.ahead().Has(b) {
			return false
		}
		s.pos++
		if s.pos > len(s.text) {
			s.text, s.next = append(s.text, b), anyByte
		}
	}
	return k(s)
}

func (d *deriver) sequence(items []*nezir.Expr, r route, s state, k continuation) bool {
	if len(items) == 0 {
		return k(s)
	}
	var here route
	if r.startsAt(items[0]) {
		if r.partial {
			return d.derive(items[0], r, s, k)
		}
		here, r = r, here
	}
	return d.derive(items[0], here, s, func(s state) bool { return d.sequence(items[1:], r, s, k) })
}

func (d *deriver) choice(alternatives []*nezir.Expr, r route, s state, k continuation) bool {
	type candidate struct {
		e       *nezir.Expr
		skipped nezir.ByteSet // where an earlier alternative would win
		rank    float64
	}
	least := impossible
	for _, e := range alternatives {
		least = min(least, d.cost(e))
	}
	var candidates []candidate
	var skipped nezir.ByteSet
	ahead := s.ahead()
	for _, e := range alternatives {
		if r.startsAt(e) || r.isFree() && (e.Nullable || e.First.Overlaps(ahead.Minus(skipped))) {
			candidates = append(candidates, candidate{e, skipped, d.rank(e, d.cost(e)-least, s)})
		}
		skipped = skipped.Union(d.succeedsOn(e))
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	return slices.ContainsFunc(candidates, func(c candidate) bool {
		s := s
		s.budget -= d.cost(c.e) - least + byteCost/8
		return s.avoid(c.skipped, func(s state) bool { return d.derive(c.e, r, s, k) })
	})
}

// rank orders alternatives, lowest first: those that the budget allows at random,
// by weight, and then the others by their extra cost.
func (d *deriver) rank(e *nezir.Expr, extra cost, s state) float64 {
	const unaffordable = 1e6
	if extra > s.budget {
		return unaffordable + float64(extra) + d.rng.Float64()
	}
	weight := 1.0
	if e.Op == nezir.OpWatch && d.isNew(int(e.N)) {
		weight *= 4
	}
	if d.isWanted(e, s) {
		weight *= 4
	}
	return d.rng.ExpFloat64() / weight
}

// isWanted reports whether e may push a symbol that the goal still lacks.
func (d *deriver) isWanted(e *nezir.Expr, s state) bool {
	return e.Writes&d.declares != 0 && !s.symbols.holds(d.declares)
}

// takes decides whether to try an optional part before trying without it.
func (d *deriver) takes(e *nezir.Expr, s state) bool {
	chance := d.optionChance
	switch {
	case s.pos < len(s.text):
		return true
	case d.cost(e) >= s.budget:
		return false
	case d.isWanted(e, s):
		chance = 0.7
	case d.isLayout(e):
		chance /= 4
	case e.First.Len() > 8 && e.First == d.succeedsOn(e):
		chance = 0.6 // the characters of a name, a number or a string
	}
	return d.rng.Float64() < chance
}

// derivePart derives an optional part, and charges it to the budget.
func (d *deriver) derivePart(e *nezir.Expr, s state, k continuation) bool {
	s.budget -= max(d.cost(e), byteCost)
	return d.derive(e, route{}, s, k)
}

func (d *deriver) option(e *nezir.Expr, r route, s state, k continuation) bool {
	switch {
	case !r.isFree():
		return d.derive(e, r, s, k)
	case d.takes(e, s):
		return d.derivePart(e, s, k) || s.avoid(d.succeedsOn(e), k)
	}
	return s.avoid(d.succeedsOn(e), k) || d.derivePart(e, s, k)
}

func (d *deriver) loop(e *nezir.Expr, r route, s state, k continuation) bool {
	// stop ends the random iterations. With a route, the iteration that follows it comes next.
	stop := func(s state) bool {
		switch {
		case r.isFree():
			return s.avoid(d.succeedsOn(e).Minus(e.EmptyOn), k)
		case r.partial:
			return d.derive(e, r, s, k)
		}
		return d.derive(e, r, s, func(s state) bool { return d.loop(e, route{}, s, k) })
	}
	if d.takes(e, s) {
		return d.derivePart(e, s, func(after state) bool { return after.pos > s.pos && d.loop(e, r, after, k) }) || stop(s)
	}
	// If the loop cannot end here, one more iteration may let it; further ones seldom help.
	return stop(s) || d.derivePart(e, s, func(after state) bool { return after.pos > s.pos && stop(after) })
}

// lookahead writes a text for e, and leaves it for what follows to match.
func (d *deriver) lookahead(e *nezir.Expr, r route, s state, k continuation) bool {
	return d.derive(e, r, s, func(after state) bool {
		after.pos = s.pos
		return k(after)
	})
}

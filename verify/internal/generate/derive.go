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
// ahead is not exact, and the VM has the last word.
type deriver struct {
	*atlas
	rng      *rand.Rand
	maxSize  int
	steps    int                 // how many are left
	retreats int                 // how many more may be taken back; past a few, starting afresh is quicker
	eager    float64             // the chance that an optional part is taken
	isNew    func(site int) bool // whether no input has reached the site
	declares nezir.TableSet      // tables in which the goal needs symbols
}

// A draft is the state of a derivation. It is passed by value, so backtracking
// has nothing to undo.
type draft struct {
	// text runs past pos after a lookahead, and must then be matched, not written.
	text     []byte
	pos      int
	next     nezir.ByteSet // what may be appended to text
	symbols  *symbol
	fuel     cost // what may still be spent beyond the cheapest derivation
	counting bool // a count is being written, and should be small
}

// A sequel derives all that follows, and reports whether it could.
type sequel func(draft) bool

// ahead returns the bytes that may stand at pos.
func (s draft) ahead() nezir.ByteSet {
	if s.pos < len(s.text) {
		return nezir.ByteRange{Lo: s.text[s.pos], Hi: s.text[s.pos]}.Set()
	}
	return s.next
}

// avoid goes on with none of the given bytes at pos.
func (s draft) avoid(set nezir.ByteSet, k sequel) bool {
	if s.pos < len(s.text) {
		return !set.Has(s.text[s.pos]) && k(s)
	}
	s.next = s.next.Minus(set)
	return k(s)
}

// run derives a text from the start rule.
func (d *deriver) run(r route, fuel cost) (text []byte, ok bool) {
	ok = d.derive(d.start.Body, r, draft{next: anyByte, fuel: fuel}, func(s draft) bool {
		if s.pos < len(s.text) {
			return false
		}
		text = s.text
		return true
	})
	return text, ok
}

func (d *deriver) derive(e *nezir.Expr, r route, s draft, k sequel) bool {
	if d.steps--; d.steps < 0 || d.retreats < 0 || d.cost(e) == impossible {
		return false
	}
	if !e.Nullable && !r.partial && !e.First.Overlaps(s.ahead()) {
		return false
	}
	if d.expand(e, r.onward(), s, k) {
		return true
	}
	d.retreats--
	return false
}

func (d *deriver) expand(e *nezir.Expr, r route, s draft, k sequel) bool {
	switch e.Op {
	case nezir.OpLiteral:
		return d.write(e.Text, s, k)
	case nezir.OpSet:
		return d.write(string([]byte{d.member(e.Set.Intersect(s.ahead()), s.counting)}), s, k)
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
		return d.derive(e.Sub[0], r, s, func(s draft) bool { return d.loop(e.Sub[0], r, s, k) })
	case nezir.OpAnd:
		if r.isFree() && e.Writes == 0 && d.rng.IntN(2) == 0 {
			return s.avoid(e.Sub[0].Admits().Complement(), k)
		}
		return d.lookahead(e.Sub[0], r, s, k)
	case nezir.OpNot:
		if r.isFree() {
			return !s.symbols.satisfies(e.Sub[0]) && s.avoid(d.sure(e.Sub[0]), k)
		}
		r.partial = true
		return d.lookahead(e.Sub[0], r, s, func(after draft) bool {
			after.symbols = s.symbols
			return k(after)
		})
	case nezir.OpEmpty:
		return k(s)
	}
	return d.symbolic(e, r, s, k)
}

func (d *deriver) write(text string, s draft, k sequel) bool {
	for _, b := range []byte(text) {
		if s.pos >= d.maxSize || !s.ahead().Has(b) {
			return false
		}
		if s.pos++; s.pos > len(s.text) {
			s.text, s.next = append(s.text, b), anyByte
		}
	}
	return k(s)
}

var (
	printable = nezir.ByteRange{Lo: ' ', Hi: '~'}.Set()
	legible   = printable.Union(nezir.ByteRange{Lo: '\n', Hi: '\n'}.Set())
	digits    = nezir.ByteRange{Lo: '0', Hi: '9'}.Set()
)

// member picks a byte of a set: mostly one that people can read, or for a count
// mostly a low one.
func (d *deriver) member(set nezir.ByteSet, counting bool) byte {
	switch {
	case counting && set.Overlaps(digits) && d.rng.IntN(2) == 0:
		set = set.Intersect(digits)
	case !counting && set.Overlaps(legible) && d.rng.IntN(32) > 0:
		set = set.Intersect(legible)
	}
	n := max(set.Len(), 1)
	if counting {
		n = min(n, pick(d.rng, []int{1, 1, 8, 8, n}))
	}
	n = d.rng.IntN(n)
	for _, r := range set.Ranges() {
		if n <= int(r.Hi-r.Lo) {
			return r.Lo + byte(n)
		}
		n -= int(r.Hi-r.Lo) + 1
	}
	return 0
}

func (d *deriver) sequence(items []*nezir.Expr, r route, s draft, k sequel) bool {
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
	return d.derive(items[0], here, s, func(s draft) bool { return d.sequence(items[1:], r, s, k) })
}

func (d *deriver) choice(alternatives []*nezir.Expr, r route, s draft, k sequel) bool {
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
		skipped = skipped.Union(d.sure(e))
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	return slices.ContainsFunc(candidates, func(c candidate) bool {
		s := s
		s.fuel -= d.cost(c.e) - least + byteCost/8
		return s.avoid(c.skipped, func(s draft) bool { return d.derive(c.e, r, s, k) })
	})
}

// rank orders alternatives, lowest first: those that the fuel allows at random,
// by weight, and then the others by their extra cost.
func (d *deriver) rank(e *nezir.Expr, extra cost, s draft) float64 {
	const unaffordable = 1e6
	if extra > s.fuel {
		return unaffordable + float64(extra) + d.rng.Float64()
	}
	weight := 1.0
	if e.Op == nezir.OpWatch && d.isNew(int(e.N)) {
		weight *= 4
	}
	if d.isWanted(e, s) {
		weight *= 4
	}
	if e.Op != nezir.OpWatch && !e.First.Overlaps(legible) {
		weight /= 256 // one of the many ranges of a Unicode class
	}
	return d.rng.ExpFloat64() / weight
}

// isWanted reports whether e may push a symbol that the goal still lacks.
func (d *deriver) isWanted(e *nezir.Expr, s draft) bool {
	return e.Writes&d.declares != 0 && !s.symbols.holds(d.declares)
}

// takes decides whether to try an optional part before trying without it.
func (d *deriver) takes(e *nezir.Expr, s draft) bool {
	chance := d.eager
	switch {
	case s.pos < len(s.text):
		return true
	case d.cost(e) >= s.fuel:
		return false
	case d.isWanted(e, s):
		chance = 0.7
	case d.isLayout(e):
		chance /= 4
	case e.First.Len() > 8 && e.First == d.sure(e):
		chance = 0.6 // the characters of a name, a number or a string
	}
	return d.rng.Float64() < chance
}

// turn derives an optional part, which costs fuel.
func (d *deriver) turn(e *nezir.Expr, s draft, k sequel) bool {
	s.fuel -= max(d.cost(e), byteCost)
	return d.derive(e, route{}, s, k)
}

func (d *deriver) option(e *nezir.Expr, r route, s draft, k sequel) bool {
	switch {
	case !r.isFree():
		return d.derive(e, r, s, k)
	case d.takes(e, s):
		return d.turn(e, s, k) || s.avoid(d.sure(e), k)
	}
	return s.avoid(d.sure(e), k) || d.turn(e, s, k)
}

func (d *deriver) loop(e *nezir.Expr, r route, s draft, k sequel) bool {
	// stop ends the free turns. With a route, they only lead up to its turn.
	stop := func(s draft) bool {
		switch {
		case r.isFree():
			return s.avoid(d.sure(e).Minus(e.EmptyOn), k)
		case r.partial:
			return d.derive(e, r, s, k)
		}
		return d.derive(e, r, s, func(s draft) bool { return d.loop(e, route{}, s, k) })
	}
	if d.takes(e, s) {
		return d.turn(e, s, func(after draft) bool { return after.pos > s.pos && d.loop(e, r, after, k) }) || stop(s)
	}
	// If the loop cannot end here, one more turn may mend that. More seldom do.
	return stop(s) || d.turn(e, s, func(after draft) bool { return after.pos > s.pos && stop(after) })
}

// lookahead writes a text for e, and leaves it for what follows to match.
func (d *deriver) lookahead(e *nezir.Expr, r route, s draft, k sequel) bool {
	return d.derive(e, r, s, func(after draft) bool {
		after.pos = s.pos
		return k(after)
	})
}

package generate

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/neztrans/neztrans/nezir"
)

// A symbol is the top of a state's stack of symbols. Nil is the empty stack.
type symbol struct {
	table *nezir.Table
	text  string
	count int
	hides bool // no symbol, but the mark of a <local>
	below *symbol
}

// visible lists the symbols of a table, the latest first.
func (s *symbol) visible(table *nezir.Table) []*symbol {
	var all []*symbol
	for ; s != nil && (s.table != table || !s.hides); s = s.below {
		if s.table == table {
			all = append(all, s)
		}
	}
	return all
}

// latest recount the latest visible symbol of a table, or else an empty one.
func (s *symbol) latest(table *nezir.Table) symbol {
	if all := s.visible(table); len(all) > 0 {
		return *all[0]
	}
	return symbol{}
}

func (s *symbol) holds(tables nezir.TableSet) bool {
	for ; s != nil; s = s.below {
		if !s.hides && tables.Has(s.table) {
			return true
		}
	}
	return false
}

// satisfies reports whether e is an <exists> that holds.
func (s *symbol) satisfies(e *nezir.Expr) bool {
	if e.Op != nezir.OpExists && e.Op != nezir.OpExistsText {
		return false
	}
	return slices.ContainsFunc(s.visible(e.Table), func(s *symbol) bool {
		return e.Op == nezir.OpExists || s.text == e.Text
	})
}

// declare derives a <symbol>.
func (d *deriver) declare(e *nezir.Expr, r route, s state, k continuation) bool {
	push := func(after state) bool {
		after.symbols = &symbol{table: e.Table, text: string(after.text[s.pos:after.pos]), below: after.symbols}
		return k(after)
	}
	// A text that some <exists> asks for would never come up by chance.
	if texts := d.existsTexts[e.Table]; len(texts) > 0 && r.isFree() && d.rng.IntN(2) == 0 {
		return d.write(pick(d.rng, texts), s, push) || d.derive(e.Sub[0], r, s, push)
	}
	return d.derive(e.Sub[0], r, s, push)
}

// reference derives an <is> or <isa> from a visible symbol.
func (d *deriver) reference(e *nezir.Expr, s state, k continuation) bool {
	known := s.symbols.visible(e.Table)
	if e.Op == nezir.OpIs {
		known = known[:min(len(known), 1)]
	}
	d.rng.Shuffle(len(known), func(i, j int) { known[i], known[j] = known[j], known[i] })
	return slices.ContainsFunc(known, func(sym *symbol) bool { return d.recall(e.Sub[0], sym.text, s, k) })
}

// scope derives a <block> or <local>.
func (d *deriver) scope(e *nezir.Expr, r route, s state, k continuation) bool {
	inner := s
	if e.Op == nezir.OpLocal {
		inner.symbols = &symbol{table: e.Table, hides: true, below: s.symbols}
	}
	return d.derive(e.Sub[0], r, inner, func(after state) bool {
		after.symbols = s.symbols
		return k(after)
	})
}

// recall writes a symbol again, and then derives its rule e over that text, to
// learn which bytes may not follow it.
func (d *deriver) recall(e *nezir.Expr, text string, s state, k continuation) bool {
	return d.write(text, s, func(written state) bool {
		end, matched := written.pos, written
		written.pos = s.pos
		trial := *d // with few steps of its own, since the text stands even if this fails
		trial.steps = min(d.steps, 64*(len(text)+1))
		trial.derive(e, route{}, written, func(after state) bool {
			if after.pos == end {
				matched = after
			}
			return after.pos == end
		})
		return k(matched)
	})
}

// scan writes a count for which there is room, if a few tries find one.
func (d *deriver) scan(e *nezir.Expr, r route, s state, k continuation) bool {
	const tries = 32
	s.counting = true
	for try := 1; try <= tries; try++ {
		room := uint64(max(s.budget/byteCost, 3))
		if try > tries/2 {
			room = uint64(d.maxSize)
		}
		var counted state
		found := d.derive(e.Sub[0], r, s, func(after state) bool {
			counted = after
			return after.pos > s.pos || e.N != 0
		})
		if !found {
			return false
		}
		if n, ok := countOf(counted.text[s.pos:counted.pos], e.N); ok && n <= room {
			counted.counting = false
			counted.symbols = &symbol{table: e.Table, count: int(n), below: counted.symbols}
			if k(counted) {
				return true
			}
		}
	}
	return false
}

// countOf reads a text as <scan> does: in decimal, if the mask is 0.
func countOf(text []byte, mask uint64) (n uint64, ok bool) {
	if mask == 0 {
		n, err := strconv.ParseUint(string(text), 10, 64)
		return n, err == nil
	}
	for _, b := range text {
		n = n<<8 | uint64(b)
	}
	return n & mask >> bits.TrailingZeros64(mask), true
}

func (d *deriver) repeat(e *nezir.Expr, count int, r route, s state, k continuation) bool {
	if count == 0 {
		return r.isFree() && k(s)
	}
	s.budget -= d.cost(e)
	return d.derive(e, r, s, func(after state) bool {
		if after.pos == s.pos || r.partial {
			return k(after)
		}
		return d.repeat(e, count-1, route{}, after, k)
	})
}

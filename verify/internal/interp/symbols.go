package interp

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

const countLimit = 1 << 31

// A symbol is the top of the stack of symbols. Nil is the empty stack.
type symbol struct {
	table *nezir.Table
	text  string // a count is kept in decimal
	hides bool   // no symbol, but the mark of a <local>
	below *symbol
}

// visible lists the symbols of a table, the latest first.
func (s *symbol) visible(table *nezir.Table) []string {
	var texts []string
	for ; s != nil; s = s.below {
		if s.table.Name != table.Name {
			continue
		}
		if s.hides {
			break
		}
		texts = append(texts, s.text)
	}
	return texts
}

// latest returns the latest visible symbol of a table, or "" with none.
func (s *symbol) latest(table *nezir.Table) (text string, ok bool) {
	texts := s.visible(table)
	if len(texts) == 0 {
		return "", false
	}
	return texts[0], true
}

func (m *matcher) applySymbols(e *nezir.Expr, s state) outcome {
	switch e.Op {
	case nezir.OpMatch:
		text, _ := s.symbols.latest(e.Table)
		return m.literal(text, s)
	case nezir.OpExists:
		return s.empty().onlyIf(len(s.symbols.visible(e.Table)) > 0)
	case nezir.OpExistsText:
		return s.empty().onlyIf(slices.Contains(s.symbols.visible(e.Table), e.Text))
	case nezir.OpRepeat:
		return m.repeat(e, s)
	}

	inner := s
	if e.Op == nezir.OpLocal {
		inner.symbols = &symbol{table: e.Table, hides: true, below: s.symbols}
	}
	got := m.match(e.Sub[0], inner)
	if !got.ok {
		return got
	}
	text := string(m.input[s.pos:got.end])
	switch e.Op {
	case nezir.OpSymbol:
		got.symbols = &symbol{table: e.Table, text: text, below: got.symbols}
	case nezir.OpIs:
		latest, ok := got.symbols.latest(e.Table)
		return got.onlyIf(ok && latest == text)
	case nezir.OpIsa:
		return got.onlyIf(slices.Contains(got.symbols.visible(e.Table), text))
	case nezir.OpBlock, nezir.OpLocal:
		got.symbols = s.symbols
	case nezir.OpScan:
		n, ok := count(text, e.N)
		got.symbols = &symbol{table: e.Table, text: strconv.FormatUint(n, 10), below: got.symbols}
		return got.onlyIf(ok && n < countLimit)
	default:
		panic("interp: " + e.Op.String() + " is not a symbol operator")
	}
	return got
}

// count reads scanned text, in decimal if the mask is 0.
func count(text string, mask uint64) (n uint64, ok bool) {
	if mask == 0 {
		n, err := strconv.ParseUint(text, 10, 64)
		return n, err == nil && strings.Trim(text, "0123456789") == ""
	}
	for _, b := range []byte(text) {
		n = n<<8 | uint64(b)
	}
	return n & mask >> bits.TrailingZeros64(mask), true
}

func (m *matcher) repeat(e *nezir.Expr, s state) outcome {
	text, _ := s.symbols.latest(e.Table)
	turns, _ := strconv.Atoi(text) // 0 with no count
	all := s.empty()
	for range turns {
		turn := m.match(e.Sub[0], s.after(all))
		if !turn.ok {
			return turn
		}
		if turn.end == all.end {
			break
		}
		all = all.then(turn)
	}
	return all
}

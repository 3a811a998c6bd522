package vm

import (
	"math"
	"slices"

	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/internal/tree"
)

// A rejected input is parsed again, by a program compiled forExplains, to learn
// what was expected at the farthest failure. That program builds no tree, so its
// stack of edits holds contexts, which backtracking then restores for free.

// A parseContext is what encloses the running code. It is stored as a tree.Cell.
type parseContext struct {
	name, namedAt    uint32 // the text of the innermost <name> that counts, and its offset
	opener, openedAt uint32 // the same for the innermost open bracket
}

// Text 0 of an explaining program is empty, and stands for no item, name or opener.
const noText = 0

// The kinds of opOpen, as its operand B.
const (
	opensName = iota
	opensBracket
)

// expectsSymbol, as operand B of opExpect, stands for the latest symbol of table Y.
const expectsSymbol = 1

func (m *machine) context() parseContext {
	if len(m.edits) == 0 {
		return parseContext{namedAt: math.MaxUint32}
	}
	return contextOf(m.edits[len(m.edits)-1])
}

func contextOf(c tree.Cell) parseContext { return parseContext{c.Start, c.End, c.First, c.Count} }

// open runs opOpen. Of the names that start at one offset, the outermost counts.
func (m *machine) open(ip *instr, pos int) {
	c := m.context()
	if ip.B == opensBracket {
		c.opener, c.openedAt = uint32(ip.X), uint32(pos)
	} else if c.namedAt != uint32(pos) {
		c.name, c.namedAt = uint32(ip.X), uint32(pos)
	}
	m.addEdit(tree.Cell{Start: c.name, End: c.namedAt, First: c.opener, Count: c.openedAt}, pos)
}

// nameAt returns a number for the name that replaces what is expected at pos, and
// 0 without one. It is part of a memo's key, so that a hit loses no expectation.
func (m *machine) nameAt(pos int) uint32 {
	if c := m.context(); c.namedAt == uint32(pos) {
		return c.name + 1
	}
	return 0
}

// expectations are what failed at the farthest offset.
type expectations struct {
	pos      int
	items    []string
	listedAt map[string]int // 1 more than the offset at which each item was last listed
	// The bracket that the input leaves open, if anything has failed at its end.
	opener, openedAt uint32
	reachedEnd       bool
	inComment        bool // that bracket is layout, and its closer was expected
}

// expect runs opExpect.
func (m *machine) expect(ip *instr, pos int) {
	x, c := &m.expectations, m.context()
	if pos < x.pos {
		return
	}
	if pos > x.pos {
		x.pos, x.items = pos, x.items[:0]
	}
	item := m.items[ip.X]
	if ip.B == expectsSymbol {
		if symbol, exists := m.symbols.latest(ip.Y); exists {
			item = rejection.Symbol(symbol)
		}
	}
	if item != "" && c.namedAt == uint32(pos) {
		item = m.items[c.name]
	}
	if pos == len(m.input) {
		m.noteOpenBracket(item)
	}
	if item != "" && x.listedAt[item] != pos+1 {
		if x.listedAt == nil {
			x.listedAt = map[string]int{}
		}
		x.listedAt[item], x.items = pos+1, append(x.items, item)
	}
}

// noteOpenBracket handles a failure at the end of the input. Each such failure has
// an innermost open bracket, and the outermost of those is kept: another attempt may
// have closed a later one, or have read it as an operator, like the < of a < b.
// An open comment comes before all those, since 1 /* p can also be read as 1 / *p.
func (m *machine) noteOpenBracket(item string) {
	var c parseContext
	for _, cell := range slices.Backward(m.edits) {
		// A bracket is entered before its opener is matched, so one at the end is not open.
		if outer := contextOf(cell); int(outer.openedAt) < len(m.input) {
			c = outer
			break
		}
	}
	x := &m.expectations
	if x.inComment {
		return
	}
	opener := m.items[c.opener]
	x.inComment = isPair(opener, item) && slices.Contains(m.layout, rejection.Quote(opener))
	if x.inComment || !x.reachedEnd || c.opener == noText || c.openedAt < x.openedAt {
		x.opener, x.openedAt, x.reachedEnd = c.opener, c.openedAt, true
	}
}

// failure words the expectations of an explaining program.
func (p *program) failure(input []byte, x expectations) *tree.Failure {
	f := failureAt(tree.Syntax, input, x.pos, "")
	f.Expected, f.Found, f.Message = rejection.Describe(input, x.pos, x.items, p.layout)
	f.Opener, f.OpenedAt = p.items[x.opener], int(x.openedAt)
	return f
}

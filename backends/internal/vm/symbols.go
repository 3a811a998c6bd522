package vm

import (
	"bytes"
	"hash/maphash"
	"math"
	"math/bits"
)

// symbols is the symbol table. Its cells form a tree, each pointing to the one
// added before it, so a state is the index of a cell and backtracking is one
// assignment to top. Lookups use a view of one state, which sync moves to top.
type symbols struct {
	top   int32
	cells []symbol // cells[0] is the empty state

	viewed  int32
	latests []int32 // by table: its last cell in the viewed state
	buckets []int32 // a hash index of the searched tables in the viewed state
	path    []int32

	// If a memo is keyed on states, equal states must be identical. Cells are then
	// hash-consed: none is overwritten, and interned finds one that is added again.
	keyed    bool
	interned hashIndex // of cells
	// plain says that cells are a mere stack, on which tryAdd may work.
	plain bool

	input    []byte
	tables   []table
	seed     maphash.Seed
	observer Observer
}

type symbol struct {
	parent, depth int32
	table         int32
	start, end    int32 // the text, unless end is hiding or counting
	hash          uint32

	// The view keeps these.
	previous int32 // the table's last cell before this one
	floor    int32 // the depth up to which the table is hidden
	chain    int32 // the next cell in its bucket, or unindexed
}

const (
	hiding    = -1 // the cell hides its table's earlier symbols
	counting  = -2 // the cell's start is a count
	unindexed = -1
)

func (s *symbols) reset(m *machine) {
	if len(m.tables) == 0 {
		return
	}
	if s.cells == nil {
		s.latests, s.buckets, s.seed = make([]int32, len(m.tables)), make([]int32, 16), maphash.MakeSeed()
	}
	s.top = 0
	s.sync()
	s.cells = append(s.cells[:0], symbol{end: hiding})
	s.input, s.tables, s.keyed, s.observer = m.input, m.tables, m.keyed, m.observer
	s.plain = !s.keyed && s.observer == nil
	if s.keyed {
		s.interned.reset()
		s.interned.add(0) // cells[0]
	}
}

// tryAdd is add for the common case, which needs neither the view nor the index.
func (s *symbols) tryAdd(table, start, end int32) bool {
	top := s.top
	if !s.plain || s.viewed > top || int(top)+1 >= cap(s.cells) {
		return false
	}
	s.top, s.cells = top+1, s.cells[:top+2]
	s.cells[top+1] = symbol{parent: top, depth: top + 1, table: table, start: start, end: end, chain: unindexed}
	return true
}

// sync brings the view to the current state.
func (s *symbols) sync() {
	if s.viewed != s.top {
		s.view(s.top)
	}
}

func (s *symbols) view(state int32) {
	path := s.path[:0]
	for s.viewed != state {
		if c := &s.cells[s.viewed]; c.depth >= s.cells[state].depth {
			s.viewed, s.latests[c.table] = c.parent, c.previous
			if c.chain != unindexed {
				*s.bucket(c.hash) = c.chain
			}
			s.report(c, false)
		} else {
			path, state = append(path, state), s.cells[state].parent
		}
	}
	for i := len(path) - 1; i >= 0; i-- {
		s.enter(path[i])
	}
	s.path = path
}

// enter moves the view to a child of the viewed state.
func (s *symbols) enter(state int32) {
	c := &s.cells[state]
	c.previous, s.viewed, s.latests[c.table] = s.latests[c.table], state, state
	c.floor = s.cells[c.previous].floor
	if c.end == hiding {
		c.floor = c.depth
	}
	if c.chain != unindexed {
		head := s.bucket(c.hash)
		c.chain, *head = *head, state
	}
	s.report(c, true)
}

func (s *symbols) report(c *symbol, added bool) {
	if s.observer != nil {
		change := SymbolChange{Table: s.tables[c.table].name, Added: added, Hides: c.end == hiding}
		if c.end == counting {
			change.Count = int(c.start)
		} else if !change.Hides {
			change.Text = s.input[c.start:c.end]
		}
		s.observer.Symbol(change)
	}
}

func (s *symbols) bucket(hash uint32) *int32 { return &s.buckets[hash&uint32(len(s.buckets)-1)] }

func (s *symbols) hash(table int32, text []byte) uint32 {
	return uint32(maphash.Bytes(s.seed, text)) + uint32(table)
}

// add pushes a cell. pos is where the machine is, should that pass the limit.
func (s *symbols) add(table, start, end int32, pos int) {
	s.sync()
	c := symbol{parent: s.top, depth: s.cells[s.top].depth + 1, table: table, start: start, end: end, chain: unindexed}
	indexed := end >= 0 && s.tables[table].searched
	if indexed || s.keyed && end >= 0 {
		c.hash = s.hash(table, s.input[start:end])
	}
	if indexed && !s.find(table, c.hash, s.input[start:end]) {
		c.chain = 0
		if int(c.depth) > len(s.buckets) {
			s.growIndex(int(c.depth))
		}
	}
	if s.keyed {
		content := c.hash
		if end < 0 {
			content = uint32(start + table)
		}
		hash := hashPair(uint64(c.parent), uint64(content))
		known := s.interned.find(hash, func(i int32) bool { return s.same(&s.cells[i], &c) })
		if known != noItem {
			s.top = known
			return
		}
		s.interned.add(hash)
	} else {
		s.cells = s.cells[:s.top+1]
	}
	if len(s.cells) == cap(s.cells) {
		s.cells = grown(s.cells, maxSymbols, "symbols", pos)
	}
	s.top, s.cells = int32(len(s.cells)), append(s.cells, c)
	s.enter(s.top)
}

func (s *symbols) same(a, b *symbol) bool {
	if a.parent != b.parent || a.depth != b.depth || a.table != b.table {
		return false
	}
	if a.end < 0 || b.end < 0 {
		return a.start == b.start && a.end == b.end
	}
	return bytes.Equal(s.input[a.start:a.end], s.input[b.start:b.end])
}

func (s *symbols) growIndex(size int) {
	observer := s.observer
	s.observer = nil
	s.view(0)
	s.buckets = make([]int32, 2<<bits.Len(uint(size)))
	s.sync()
	s.observer = observer
}

// latest returns the last visible symbol of a table.
func (s *symbols) latest(table int32) (text []byte, exists bool) {
	c := &s.cells[s.top]
	if c.table != table {
		s.sync()
		c = &s.cells[s.latests[table]]
	}
	if c.end >= 0 {
		return s.input[c.start:c.end], true
	}
	return nil, false
}

// count returns the last count on a table, or 0.
func (s *symbols) count(table int32) int32 {
	s.sync()
	return s.cells[s.latests[table]].start
}

// contains reports whether text is a visible symbol of a searched table.
func (s *symbols) contains(table int32, text []byte) bool {
	s.sync()
	return s.find(table, s.hash(table, text), text)
}

func (s *symbols) find(table int32, hash uint32, text []byte) bool {
	floor := s.cells[s.latests[table]].floor
	for c := &s.cells[*s.bucket(hash)]; c.depth > floor; c = &s.cells[c.chain] {
		if c.hash == hash && c.table == table && bytes.Equal(s.input[c.start:c.end], text) {
			return true
		}
	}
	return false
}

// readCount reads the operand of <scan>: decimal digits or, given a mask, a
// big-endian number.
func readCount(text []byte, mask uint64) (count int32, ok bool) {
	var n uint64
	if mask != 0 {
		for _, b := range text[max(0, len(text)-8):] {
			n = n<<8 | uint64(b)
		}
		n = n & mask >> bits.TrailingZeros64(mask)
		return int32(n), n <= math.MaxInt32
	}
	for _, b := range text {
		n = n*10 + uint64(b-'0')
		if b-'0' > 9 || n > math.MaxInt32 {
			return 0, false
		}
	}
	return int32(n), len(text) > 0
}

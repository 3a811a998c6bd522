package vm

import "github.com/neztrans/neztrans/internal/tree"

// The memo has a fixed size. Results are mostly asked for again soon after
// they are stored, so a small table that forgets quickly serves those. The few
// that took long to get are also kept in a second table, where the flood of
// cheap ones cannot displace them.
const (
	recentSlots = 1 << 11
	costlySlots = 1 << 15
	costlyWork  = 64 // results stored while working out a costly one
)

type memo struct {
	recent *[recentSlots]result
	costly *[costlySlots]result
	// base is added to offsets in keys. It moves on with every parse, so that
	// the tables never need clearing.
	base, size uint64
	stride     uint64
	stores     int32
	lastCostly int // no costly result starts after this offset
}

type result struct {
	key           uint64 // offset and rule
	before, after int32  // states of the symbols, for a rule that touches them
	end           int32  // -1 for failure
	edit          tree.Cell
}

const ruleBits = 20

func (t *memo) reset(rules, inputSize int) {
	if rules == 0 {
		return
	}
	t.base, t.size = t.base+t.size+1, uint64(inputSize)
	if t.recent == nil || t.base >= 1<<(63-ruleBits) {
		t.recent, t.costly, t.base = new([recentSlots]result), nil, 1
	}
	t.stride, t.lastCostly = uint64(rules)|1, -1
}

// locate returns the key and the hash of a call of the rule that ip is about.
func (t *memo) locate(ip *instr, pos int, symbols int32) (key, hash uint64) {
	return (t.base+uint64(pos))<<ruleBits | uint64(ip.X), uint64(pos)*t.stride + uint64(ip.X) + uint64(symbols)*0x9E3779B1
}

func (m *machine) recall(ip *instr, pos, sp int) (*instr, int, int) {
	t := &m.memo
	before := m.symbols.top * int32(ip.B)
	key, hash := t.locate(ip, pos, before)
	r := &t.recent[hash%recentSlots]
	if (r.key != key || r.before != before) && pos <= t.lastCostly {
		r = &t.costly[hash%costlySlots]
	}
	switch {
	case r.key != key || r.before != before:
		// The choice point that follows keeps the state; this keeps the clock.
		m.stack[sp] = frame{0, int32(pos), t.stores, before}
		return ip.alt, pos, sp + 1
	case r.end < 0:
		return &m.code[0], pos, sp
	}
	if r.edit.Kind != 0 {
		m.addEdit(r.edit, pos)
	}
	if ip.B != 0 {
		m.symbols.top = r.after
	}
	return ip.next, int(r.end), sp
}

// remember stores the result of a call, given the mark that recall pushed at sp.
func (m *machine) remember(ip *instr, sp, end int) {
	t, mark := &m.memo, &m.stack[sp]
	key, hash := t.locate(ip, int(mark.pos), mark.symbols)
	r := &t.recent[hash%recentSlots]
	r.key, r.before, r.after, r.end, r.edit.Kind = key, mark.symbols, m.symbols.top, int32(end), 0
	if from := int(m.stack[sp+1].edits); end >= 0 && len(m.edits) > from {
		if len(m.edits) > from+1 {
			m.condense(from, end)
		}
		r.edit = m.edits[from]
	}
	if t.stores++; uint32(t.stores-mark.edits) > costlyWork {
		if t.costly == nil {
			t.costly = new([costlySlots]result)
		}
		t.costly[hash%costlySlots], t.lastCostly = *r, max(t.lastCostly, int(mark.pos))
	}
}

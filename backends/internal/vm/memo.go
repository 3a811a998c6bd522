package vm

import "github.com/neztrans/neztrans/internal/tree"

// Results are mostly asked for again soon after they are stored, so a small
// direct-mapped cache serves most lookups. A costly result, one that took many
// misses to compute, is also kept until the parse ends. Recomputing a result
// that the cache has evicted therefore takes a bounded number of misses.
const (
	recentSlots  = 1 << 11
	costlyMisses = 64
)

type memo struct {
	recent      *[recentSlots]result
	costly      []result
	costlyIndex hashIndex
	lastCostly  int // no costly result starts after this offset
	// misses counts the lookups that found nothing, leaving out those made inside
	// a costly call, which will not be repeated. It may wrap around.
	misses int32
	// base is added to offsets in keys. It moves on with every parse, so that
	// the cache never needs clearing.
	base, size uint64
	stride     uint64
}

type result struct {
	key           uint64 // offset and rule
	before, after int32  // states of the symbols, for a rule that touches them
	end           int32  // -1 for failure
	name          uint32 // see machine.nameAt
	edit          tree.Cell
}

const ruleBits = 20

func (t *memo) reset(rules, inputSize int) {
	if rules == 0 {
		return
	}
	t.base, t.size = t.base+t.size+1, uint64(inputSize)
	if t.recent == nil || t.base >= 1<<(63-ruleBits) {
		t.recent, t.base = new([recentSlots]result), 1
	}
	t.stride, t.costly, t.lastCostly = uint64(rules)|1, t.costly[:0], -1
	t.costlyIndex.reset()
}

// locate returns the key and the cache slot of a call of the rule that ip is about.
func (t *memo) locate(ip *instr, pos int, symbols int32) (key uint64, slot *result) {
	hash := uint64(pos)*t.stride + uint64(ip.X) + uint64(symbols)*0x9E3779B1
	return (t.base+uint64(pos))<<ruleBits | uint64(ip.X), &t.recent[hash%recentSlots]
}

// isCostly reports whether a call, given the frame that its lookup pushed, took many misses.
func (t *memo) isCostly(call *frame) bool { return uint32(t.misses-call.edits) >= costlyMisses }

// findCostly returns the kept result of a call, or nil.
func (t *memo) findCostly(key uint64, before int32, name uint32) *result {
	i := t.costlyIndex.find(hashPair(key, uint64(before)), func(i int32) bool {
		return t.costly[i].key == key && t.costly[i].before == before && t.costly[i].name == name
	})
	if i == noItem {
		return nil
	}
	return &t.costly[i]
}

func (t *memo) keepCostly(r *result, pos int) {
	if len(t.costly) == cap(t.costly) {
		t.costly = grown(t.costly, maxCostly, "memoised results", pos)
	}
	t.costly, t.lastCostly = append(t.costly, *r), max(t.lastCostly, pos)
	t.costlyIndex.add(hashPair(r.key, uint64(r.before)))
}

// recall runs opMemo.
func (m *machine) recall(ip *instr, pos, sp int) (*instr, int, int) {
	t := &m.memo
	before := m.symbols.top * int32(ip.B)
	key, r := t.locate(ip, pos, before)
	var name uint32
	if m.explains {
		name = m.nameAt(pos)
	}
	if r.key != key || r.before != before || r.name != name {
		r = nil
		if pos <= t.lastCostly {
			r = t.findCostly(key, before, name)
		}
	}
	switch {
	case r == nil:
		// The choice point that follows holds the height of the edits, which
		// leaves that field of this frame free for the count of misses.
		t.misses++
		m.stack[sp] = frame{0, int32(pos), t.misses, before}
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

// remember stores the result of a call, given the frame that recall pushed at sp.
func (m *machine) remember(ip *instr, sp, end int) {
	t, call := &m.memo, &m.stack[sp]
	key, r := t.locate(ip, int(call.pos), call.symbols)
	r.key, r.before, r.after, r.end, r.edit.Kind = key, call.symbols, m.symbols.top, int32(end), 0
	if m.explains {
		r.name = m.nameAt(int(call.pos))
	} else if end >= 0 {
		from := int(m.stack[sp+1].edits)
		if len(m.edits) > from+1 {
			m.condense(from, end)
		}
		if len(m.edits) > from {
			r.edit = m.edits[from]
		}
	}
	if t.isCostly(call) {
		t.keepCostly(r, int(call.pos))
		t.misses = call.edits
	}
}

//go:build ignore

package parser

const (
	unknown    = fail - 1 // what recall returns for a call that it has not seen
	recentSize = 1 << 9
	costlyWork = 128
)

// A memo keeps the results of calls. A direct-mapped cache has the recent ones.
// Costly ones, which took many calls to compute, are also kept until the parse
// ends, so recomputing an evicted result takes a bounded number of calls.
type memo struct {
	recent  *[recentSize]memoEntry
	costly  map[memoKey]memoEntry
	costlyEnd uint // no costly call starts at this offset or later
	work    uint // counts cache misses, but for those inside costly calls
}

// A memoKey is a call. Its state is that of the symbols, or 0 if they do not matter.
type memoKey struct{ pos, rule, state uint32 }

type memoEntry struct {
	memoKey
	end uint32 // 1 more than the offset after the match; 0 for a failure
	// {{if .SymbolMemo}}
	after uint32 // the state that the match left
	// {{end}}
	// {{if .Tree}}
	edited bool
	edit   cell
	// {{end}}
}

func (p *parser) slot(rule uint32, pos uint) *memoEntry {
	return &p.recent[(pos*23+uint(rule))%recentSize]
}

// recall repeats a known call, with its edits and symbols, and returns its result.
func (p *parser) recall(rule uint32, pos, state uint) uint {
	m := p.slot(rule, pos)
	if m.pos != uint32(pos) || m.rule != rule || m.state != uint32(state) {
		if pos >= p.costlyEnd || !p.fetch(m, memoKey{uint32(pos), rule, uint32(state)}) {
			p.work++
			return unknown
		}
	}
	// {{if .SymbolMemo}}
	if m.after != m.state {
		p.replay(m.state, m.after)
	}
	// {{end}}
	// {{if .Tree}}
	if m.edited {
		*p.push() = m.edit
	}
	// {{end}}
	return uint(m.end) - 1
}

func (p *parser) fetch(m *memoEntry, key memoKey) bool {
	entry, ok := p.costly[key]
	if ok {
		*m = entry
	}
	return ok
}

// remember notes and returns the result of a call, which began at the given
// count of work and left that many edits.
func (p *parser) remember(rule uint32, pos, state, work, edits, end uint) uint {
	m := p.slot(rule, pos)
	m.pos, m.rule, m.state, m.end = uint32(pos), rule, uint32(state), uint32(end+1)
	// {{if .SymbolMemo}}
	m.after = m.state
	if state != 0 && end != fail {
		m.after = uint32(p.symbolState())
	}
	// {{end}}
	// {{if .Tree}}
	m.edited = edits > 0 && end != fail
	if m.edited {
		if edits > 1 {
			p.group(edits)
		}
		m.edit = p.edits[p.top-1]
	}
	// {{end}}
	if p.work-work >= costlyWork {
		if p.costly == nil {
			p.costly = map[memoKey]memoEntry{}
		}
		p.costly[m.memoKey], p.costlyEnd, p.work = *m, max(p.costlyEnd, pos+1), work
	}
	return end
}

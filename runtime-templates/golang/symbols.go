//go:build ignore

package parser

type symbolKind uint8

const (
	barrier       symbolKind = iota // hides the earlier symbols of its table
	plainSymbol                     // a span of the input
	indexedSymbol                   // the same, in a table that is searched
	countSymbol                     // a number, kept in start
)

// A symbol is an entry of the stack. Entries refer to each other by height.
type symbol struct {
	start, end uint32
	table      uint32
	previous   uint32 // in its table
	kind       symbolKind
	// {{if .Search}}
	listed bool   // in the index, which leaves out one that repeats a visible one
	floor  uint32 // the latest barrier of its table
	hash   uint32
	chain  uint32 // the previous entry in its bucket
	// {{end}}
	// {{if .SymbolMemo}}
	state uint32 // the number of the stack up to here; 0 until it is asked for
	// {{end}}
}

// A symbolStack holds the symbols of all tables, over one barrier for them all.
type symbolStack struct {
	symbols []symbol
	height  uint
	latest  [tableCount]uint32
	// {{if .Search}}
	buckets []uint32 // by hash: the latest listed entry
	seed    maphash.Seed
	// {{end}}
	// {{if .SymbolMemo}}
	states   []stateStep // by number
	stateIDs map[stateKey]uint32
	// {{end}}
}

func (p *parser) startSymbols() {
	p.symbols, p.height = make([]symbol, 16), 1
	// {{if .Search}}
	p.buckets, p.seed = make([]uint32, len(p.symbols)), maphash.MakeSeed()
	// {{end}}
	// {{if .SymbolMemo}}
	p.symbols[0].state = 1
	p.states, p.stateIDs = make([]stateStep, 2), map[stateKey]uint32{}
	// {{end}}
}

// {{if needs "declare"}}

func (p *parser) declare(table uint32, kind symbolKind, start, end uint) {
	if p.height == uint(len(p.symbols)) {
		p.growSymbols()
	}
	at := uint32(p.height)
	s := &p.symbols[at]
	*s = symbol{}
	s.start, s.end, s.table, s.kind, s.previous = uint32(start), uint32(end), table, kind, p.latest[table]
	// {{if .Search}}
	s.floor = p.symbols[s.previous].floor
	if kind == barrier {
		s.floor = at
	} else if kind == indexedSymbol {
		s.hash = p.hash(table, p.in[start:end])
		if s.listed = !p.find(table, s.hash, p.in[start:end]); s.listed {
			p.list(at)
		}
	}
	// {{end}}
	p.latest[table] = at
	p.height++
}

func (p *parser) growSymbols() {
	if p.height >= 1<<30 {
		p.abort(0, "there are too many symbols")
	}
	p.symbols = append(p.symbols, make([]symbol, len(p.symbols))...)
	// {{if .Search}}
	p.buckets = make([]uint32, len(p.symbols))
	for at := range uint32(p.height) {
		if p.symbols[at].listed {
			p.list(at)
		}
	}
	// {{end}}
}

// {{end}}

// {{if needs "unwind"}}

// unwind drops the symbols from a height on.
func (p *parser) unwind(height uint) {
	for p.height > height {
		p.height--
		s := &p.symbols[p.height]
		p.latest[s.table] = s.previous
		// {{if .Search}}
		if s.listed {
			*p.bucket(s.hash) = s.chain
		}
		// {{end}}
	}
}

// {{end}}

// {{if needs "exists"}}

func (p *parser) exists(table uint32) bool { return p.symbols[p.latest[table]].kind != barrier }

// {{end}}

// {{if needs "isLatest"}}

func (p *parser) isLatest(table uint32, start, end uint) bool {
	s := &p.symbols[p.latest[table]]
	return s.kind != barrier && bytes.Equal(p.in[s.start:s.end], p.in[start:end])
}

// {{end}}

// {{if needs "skipLatest"}}

// skipLatest matches the latest symbol. The span of a barrier is empty.
func (p *parser) skipLatest(table uint32, pos uint) uint {
	s := &p.symbols[p.latest[table]]
	if !bytes.HasPrefix(p.in[pos:], p.in[s.start:s.end]) {
		return fail
	}
	return pos + uint(s.end-s.start)
}

// {{end}}

// {{if needs "latestCount"}}

func (p *parser) latestCount(table uint32) uint { return uint(p.symbols[p.latest[table]].start) }

// {{end}}

// {{if needs "decimalCount"}}

// decimalCount reads a span as a count, or fails.
func (p *parser) decimalCount(start, end uint) uint {
	var n uint64
	for _, digit := range p.in[start:end] {
		n = 10*n + uint64(digit-'0')
		if digit-'0' > 9 || n >= 1<<31 {
			return fail
		}
	}
	if start == end {
		return fail
	}
	return uint(n)
}

// {{end}}

// {{if needs "maskedCount"}}

// maskedCount reads some bits of a big-endian number as a count, or fails.
func (p *parser) maskedCount(start, end uint, mask uint64, shift int) uint {
	var n uint64
	for _, b := range p.in[start:end] {
		n = n<<8 | uint64(b)
	}
	n = n & mask >> shift
	if n >= 1<<31 {
		return fail
	}
	return uint(n)
}

// {{end}}

// {{if needs "isKnown"}}

func (p *parser) isKnown(table uint32, start, end uint) bool {
	return p.find(table, p.hash(table, p.in[start:end]), p.in[start:end])
}

// {{end}}

// {{if needs "existsText"}}

func (p *parser) existsText(table uint32, text string) bool {
	b := []byte(text)
	return p.find(table, p.hash(table, b), b)
}

// {{end}}

// {{if .Search}}

func (p *parser) hash(table uint32, text []byte) uint32 {
	return uint32(maphash.Bytes(p.seed, text)) + table
}

func (p *parser) bucket(hash uint32) *uint32 { return &p.buckets[hash&uint32(len(p.buckets)-1)] }

func (p *parser) list(at uint32) {
	bucket := p.bucket(p.symbols[at].hash)
	p.symbols[at].chain, *bucket = *bucket, at
}

// find reports whether text is a visible symbol of a table.
func (p *parser) find(table, hash uint32, text []byte) bool {
	floor := p.symbols[p.latest[table]].floor
	for at := *p.bucket(hash); at > floor; at = p.symbols[at].chain {
		if s := &p.symbols[at]; s.hash == hash && s.table == table && bytes.Equal(p.in[s.start:s.end], text) {
			return true
		}
	}
	return false
}

// {{end}}

// {{if .SymbolMemo}}{{use "declare"}}

// A stateKey is the content of a stack: that of a lower one, and an entry.
type stateKey struct {
	below, table, count uint32
	kind                symbolKind
	text                string
}

// A stateStep tells how to get to a state from the one below it.
type stateStep struct {
	below, table, start, end uint32
	kind                     symbolKind
}

// symbolState returns a number that only stacks with the same content share.
func (p *parser) symbolState() uint {
	at := p.height - 1
	for p.symbols[at].state == 0 {
		at--
	}
	for ; at+1 < p.height; at++ {
		s := &p.symbols[at+1]
		key := stateKey{below: p.symbols[at].state, table: s.table, kind: s.kind}
		if s.kind == countSymbol {
			key.count = s.start
		} else {
			key.text = string(p.in[s.start:s.end])
		}
		s.state = p.stateIDs[key]
		if s.state == 0 {
			s.state = uint32(len(p.states))
			p.states, p.stateIDs[key] = append(p.states, stateStep{key.below, s.table, s.start, s.end, s.kind}), s.state
		}
	}
	return uint(p.symbols[at].state)
}

// replay declares the symbols that lead from the present state to a later one.
func (p *parser) replay(now, later uint32) {
	var path []uint32
	for ; later != now; later = p.states[later].below {
		path = append(path, later)
	}
	for _, state := range slices.Backward(path) {
		step := p.states[state]
		p.declare(step.table, step.kind, uint(step.start), uint(step.end))
		p.symbols[p.height-1].state = state
	}
}

// {{end}}

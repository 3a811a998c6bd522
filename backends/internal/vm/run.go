package vm

import (
	"bytes"
	"encoding/binary"
	"sort"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// run is the interpreter's loop. It returns the offset at which the program
// succeeded, or -1.
func (m *machine) run(ip *instr) int {
	pos, sp := 0, 0
	for {
		ip, pos, sp = m.runFast(ip, pos, sp)
		switch ip.Op {
		case opFail:
			return -1
		case opEnd:
			if m.prefix || pos == len(m.input) {
				return pos
			}
			ip = ip.alt
			if ip.Op == opFail {
				return -1
			}
		default:
			ip, pos, sp = m.runSlow(ip, pos, sp)
		}
	}
}

// runFast runs instructions until it meets one that needs runSlow. It calls no
// function, so that its variables stay in registers.
func (m *machine) runFast(ip *instr, pos, sp int) (*instr, int, int) {
	in := m.input
	for {
		switch ip.Op {
		case opFailTwice:
			sp--
			fallthrough
		case opFail:
			stack := m.stack[:sp]
			for sp--; sp >= 0 && stack[sp].pc <= 0; {
				sp--
			}
			if sp < 0 {
				return &m.code[0], pos, 0
			}
			f := &stack[sp]
			m.failedAt, m.edits, m.symbols.top = pos, m.edits[:f.edits], f.symbols
			ip, pos = &m.code[f.pc], int(f.pos)

		case opByte:
			if uint(pos) < uint(len(in)) && in[pos] == ip.B {
				ip, pos = ip.next, pos+1
			} else {
				ip = ip.alt
			}
		case opSet:
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				ip, pos = ip.next, pos+1
			} else {
				ip = ip.alt
			}
		case opWord:
			if pos+wordSize > len(in) {
				return ip, pos, sp
			}
			if (binary.LittleEndian.Uint64(in[pos:pos+wordSize])^ip.Word)<<(-ip.B*8&63) == 0 {
				ip, pos = ip.next, pos+int(ip.B)
			} else {
				ip = ip.alt
			}
		case opPeek:
			if pos+wordSize > len(in) {
				return ip, pos, sp
			}
			if (binary.LittleEndian.Uint64(in[pos:pos+wordSize])^ip.Word)<<(-ip.B*8&63) == 0 {
				ip = ip.next
			} else {
				ip = ip.alt
			}
		case opCaseless:
			if pos+wordSize > len(in) {
				return ip, pos, sp
			}
			if (binary.LittleEndian.Uint64(in[pos:pos+wordSize])|caseBits[uint8(ip.X)]^ip.Word)<<(-ip.B*8&63) == 0 {
				ip, pos = ip.next, pos+int(ip.B)
			} else {
				ip = ip.alt
			}
		case opChar:
			if uint(pos) < uint(len(in)) && in[pos] >= utf8.RuneSelf {
				return ip, pos, sp
			}
			ip = ip.alt
		case opTest:
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				ip = ip.next
			} else {
				ip = ip.alt
			}
		case opSwitch:
			if uint(pos) < uint(len(in)) {
				ip = ip.table[in[pos]]
			} else {
				ip = ip.table[endOfInput]
			}
		case opSpan:
			for set := ip.set; uint(pos) < uint(len(in)) && set[in[pos]]; {
				pos++
			}
			ip = ip.next
		case opSpanSwitch:
			for set := ip.set; uint(pos) < uint(len(in)) && set[in[pos]]; {
				pos++
			}
			if uint(pos) < uint(len(in)) {
				ip = ip.table[in[pos]]
			} else {
				ip = ip.table[endOfInput]
			}
		case opPeekSwitch:
			ahead := pos
			for set := ip.set; uint(ahead) < uint(len(in)) && set[in[ahead]]; {
				ahead++
			}
			if uint(ahead) < uint(len(in)) {
				ip = ip.table[in[ahead]]
			} else {
				ip = ip.table[endOfInput]
			}
		case opByteSpan:
			if uint(pos) >= uint(len(in)) || in[pos] != ip.B {
				ip = ip.alt
				continue
			}
			pos++
			for set := ip.set; uint(pos) < uint(len(in)) && set[in[pos]]; {
				pos++
			}
			ip = ip.next

		case opCall:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp].pc = -ip.Next
			ip, sp = ip.alt, sp+1
		case opReturn:
			sp--
			ip = &m.code[-m.stack[sp].pc]
		case opChoice, opMark:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp] = frame{ip.Alt, int32(pos), int32(len(m.edits)), m.symbols.top}
			ip, sp = ip.next, sp+1
		case opMarks:
			if int64(sp+int(ip.B)) > m.room.Load() {
				return ip, pos, sp
			}
			marks := m.stack[sp : sp+int(ip.B)]
			for i := range marks {
				marks[i] = frame{0, int32(pos), int32(len(m.edits)), m.symbols.top}
			}
			ip, sp = ip.next, sp+len(marks)
		case opCommit:
			ip, sp = ip.next, sp-1
		case opRewind:
			sp--
			ip, pos = ip.next, int(m.stack[sp].pos)

		case opLeaf:
			n := len(m.edits)
			if n == cap(m.edits) {
				return ip, pos, sp
			}
			sp--
			m.edits = m.edits[:n+1]
			m.edits[n] = tree.Cell{Start: uint32(m.stack[sp].pos), End: uint32(pos), Tag: ip.Tag, Label: ip.Label, Kind: uint16(ip.B)}
			ip = ip.next
		case opLink:
			n := len(m.edits) - 1
			if n != int(m.stack[sp-1].edits) || m.edits[n].Kind != kindNode {
				return ip, pos, sp
			}
			sp--
			fallthrough
		case opLabel:
			n := len(m.edits) - 1
			if n < 0 || m.edits[n].Kind != kindNode {
				return ip, pos, sp
			}
			m.edits[n].Kind, m.edits[n].Label = kindLink, ip.Label
			ip = ip.next
		case opResolve:
			n := len(m.edits) - 1
			if n != int(m.stack[sp-1].edits) || m.edits[n].Kind != kindNode {
				return ip, pos, sp
			}
			ip, sp = ip.next, sp-1
		case opDrop:
			sp--
			m.edits = m.edits[:m.stack[sp].edits]
			ip = ip.next
		case opSymbol:
			if ip.B == searched || !m.symbols.tryAdd(ip.X, m.stack[sp-1].pos, int32(pos)) {
				return ip, pos, sp
			}
			ip, sp = ip.next, sp-1
		case opIs:
			c, text := &m.symbols.cells[m.symbols.top], in[m.stack[sp-1].pos:pos]
			if c.table != ip.X || c.end < 0 || len(text) > shortText || !sameBytes(in[c.start:c.end], text) {
				return ip, pos, sp
			}
			ip, sp = ip.next, sp-1
		case opBlock:
			sp--
			m.symbols.top = m.stack[sp].symbols
			ip = ip.next
		default:
			return ip, pos, sp
		}
	}
}

// caseBits spreads each bit of its index to the bit of a byte that makes a letter small.
var caseBits = func() (masks [256]uint64) {
	for i := range masks {
		for b := range wordSize {
			masks[i] |= uint64(i>>b&1) * 0x20 << (8 * b)
		}
	}
	return masks
}()

func inClass(class []nezir.CharRange, r rune) bool {
	i := sort.Search(len(class), func(i int) bool { return class[i].Hi >= r })
	return i < len(class) && class[i].Lo <= r
}

// shortText is the length up to which sameBytes beats a call of bytes.Equal.
const shortText = 16

func sameBytes(a, b []byte) bool {
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		if a[i] != b[i] {
			return false
		}
	}
	return true
}

// runSlow runs one instruction that runFast left.
func (m *machine) runSlow(ip *instr, pos, sp int) (*instr, int, int) {
	if ip.has(polls) && int64(sp) >= m.room.Load() {
		m.makeRoom(sp, pos)
	}
	ok := true
	switch ip.Op {
	case opCall, opChoice, opMark:
		return ip, pos, sp
	case opMarks:
		m.makeRoom(sp+int(ip.B)-1, pos)
		return ip, pos, sp
	case opLeaf:
		m.growEdits(pos)
		return ip, pos, sp

	case opWord, opPeek:
		var word [wordSize]byte
		binary.LittleEndian.PutUint64(word[:], ip.Word)
		ok = bytes.HasPrefix(m.input[pos:], word[:ip.B])
		if ok && ip.Op == opWord {
			pos += int(ip.B)
		}
	case opCaseless:
		var word [wordSize]byte
		n := copy(word[:], m.input[pos:])
		ok = n >= int(ip.B) && (binary.LittleEndian.Uint64(word[:])|caseBits[uint8(ip.X)]^ip.Word)<<(-ip.B*8&63) == 0
		if ok {
			pos += int(ip.B)
		}
	case opChar:
		r, size := utf8.DecodeRune(m.input[pos:])
		ok = size > 1 && inClass(m.classes[ip.X], r)
		if ok {
			pos += size
		}
	case opUntil:
		if n := bytes.IndexByte(m.input[pos:], ip.B); n >= 0 {
			pos += n
		} else {
			pos = len(m.input)
		}
	case opProgress:
		sp--
		f := &m.stack[sp]
		ok = pos != int(f.pos)
		if !ok {
			m.edits, m.symbols.top = m.edits[:f.edits], f.symbols
		}

	case opNode, opFold:
		sp--
		f := &m.stack[sp]
		kind := uint16(ip.B)
		if ip.Op == opFold {
			kind = kindFold
		}
		m.build(int(f.edits), tree.Cell{Start: uint32(f.pos), End: uint32(pos), Tag: ip.Tag, Label: ip.Label, Kind: kind})
	case opLink:
		sp--
		f := &m.stack[sp]
		node := m.resolve(int(f.edits), int(f.pos), pos, false)
		node.Kind, node.Label = kindLink, ip.Label
	case opResolve:
		sp--
		f := &m.stack[sp]
		m.resolve(int(f.edits), int(f.pos), pos, ip.B == 1)
	case opLabel:
		panic(errNoEdit)
	case opTag:
		m.addEdit(tree.Cell{Kind: kindTag, Tag: ip.Tag}, pos)
	case opReplace:
		m.addEdit(tree.Cell{Kind: kindReplace, Text: ip.Tag}, pos)

	case opSymbol:
		sp--
		m.symbols.add(ip.X, m.stack[sp].pos, int32(pos), pos)
	case opIs:
		sp--
		latest, exists := m.symbols.latest(ip.X)
		ok = exists && bytes.Equal(latest, m.input[m.stack[sp].pos:pos])
	case opIsa:
		sp--
		ok = m.symbols.contains(ip.X, m.input[m.stack[sp].pos:pos])
	case opMatch:
		latest, _ := m.symbols.latest(ip.X)
		ok = bytes.HasPrefix(m.input[pos:], latest)
		if ok {
			pos += len(latest)
		}
	case opExists:
		_, ok = m.symbols.latest(ip.X)
	case opExistsText:
		ok = m.symbols.contains(ip.X, m.texts[ip.Y])
	case opHide:
		m.symbols.add(ip.X, 0, hiding, pos)
	case opScan:
		sp--
		var count int32
		count, ok = readCount(m.input[m.stack[sp].pos:pos], ip.Word)
		if ok {
			m.symbols.add(ip.X, count, counting, pos)
		}
	case opCount:
		m.stack[sp] = frame{pos: m.symbols.count(ip.X)}
		sp++
	case opCountDown:
		counter := &m.stack[sp-1].pos
		*counter--
		ok = *counter >= 0

	case opMemo:
		return m.recall(ip, pos, sp)
	case opStore:
		sp -= 2
		m.remember(ip, sp, pos)
	case opStoreFail:
		sp--
		m.remember(ip, sp, -1)

	case opExpect:
		m.expect(ip, pos)
	case opOpen:
		m.open(ip, pos)
	case opClose:
		if len(m.edits) == 0 {
			panic(errNoEdit)
		}
		m.edits = m.edits[:len(m.edits)-1]
	case opEnter:
		if m.observer != nil {
			m.symbols.sync()
			m.observer.Enter(int(ip.X), pos)
		}
	case opLeave:
		if m.observer != nil {
			m.symbols.sync()
			if ip.B == 1 {
				m.observer.Leave(int(ip.X), pos, true)
			} else {
				m.observer.Leave(int(ip.X), m.failedAt, false)
			}
		}
	}
	if ok {
		return ip.next, pos, sp
	}
	return ip.alt, pos, sp
}

package vm

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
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

// runFast runs instructions until it meets one that needs runSlow. It calls only
// functions that are inlined, so that its variables stay in registers.
func (m *machine) runFast(ip *instr, pos, sp int) (*instr, int, int) {
	in := m.input[:len(m.input):len(m.input)]
	for {
		switch ip.fast {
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
		case opSpanTest:
			for set := ip.set; uint(pos) < uint(len(in)) && set[in[pos]]; {
				pos++
			}
			ip = ip.next.test(in, pos)
		case opCommitTest:
			ip, sp = ip.next.test(in, pos), sp-1
		case opTest:
			ip = ip.test(in, pos)
		case opSwitch:
			ip = ip.jump(in, pos)
		case opByteSwitch:
			if uint(pos) >= uint(len(in)) || in[pos] != ip.B {
				ip = ip.alt
				continue
			}
			pos++
			ip = ip.next.jump(in, pos)
		case opByteSpan:
			if uint(pos) >= uint(len(in)) || in[pos] != ip.B {
				ip = ip.alt
				continue
			}
			pos++
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				goto span
			}
			ip = ip.afterSpan(in, pos)
		case opSetSpan:
			if uint(pos) >= uint(len(in)) || !ip.set[in[pos]] {
				ip = ip.alt
				continue
			}
			ip, pos = ip.next, pos+1
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				goto span
			}
			ip = ip.afterSpan(in, pos)
		case opSpan:
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				goto span
			}
			ip = ip.next
		case opSpanSwitch:
			if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
				goto span
			}
			ip = ip.jump(in, pos)
		case opPeekSwitch:
			ahead := pos
			for set := ip.set; uint(ahead) < uint(len(in)) && set[in[ahead]]; {
				ahead++
			}
			ip = ip.jump(in, ahead)

		case opCall:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp].pc = -ip.Next
			ip, sp = ip.alt, sp+1
		case opCallSwitch:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp].pc = -ip.Next
			ip, sp = ip.alt.jump(in, pos), sp+1
		case opCallRecall:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp].pc = -ip.Next
			ip, sp = ip.alt, sp+1
			fallthrough
		case opRecall:
			t := &m.memo
			key, r := t.locate(ip, pos, 0)
			if int64(sp+2) > m.room.Load() {
				return ip, pos, sp
			}
			if r.key != key {
				if pos <= t.lastCostly {
					return ip, pos, sp
				}
				t.misses++ // and push the frames of opMemo, as recall does, and of opChoice
				frames, choice := m.stack[sp:sp+2], ip.alt
				frames[0] = frame{0, int32(pos), t.misses, 0}
				frames[1] = frame{choice.Alt, int32(pos), int32(len(m.edits)), m.symbols.top}
				ip, sp = choice.next, sp+2
				continue
			}
			if r.end < 0 {
				ip = &m.code[0]
				continue
			}
			if r.edit.Kind != 0 {
				n := len(m.edits)
				if n == cap(m.edits) {
					return ip, pos, sp
				}
				m.edits = m.edits[:n+1]
				m.edits[n] = r.edit
			}
			sp--
			ip, pos = &m.code[-m.stack[sp].pc], int(r.end)
		case opStoreReturn:
			frames := m.stack[sp-3 : sp] // the return address, and those of opMemo and opChoice
			call, from := &frames[1], int(frames[2].edits)
			if len(m.edits) > from+1 || m.memo.isCostly(call) {
				return ip, pos, sp
			}
			key, r := m.memo.locate(ip, int(call.pos), 0)
			r.key, r.before, r.after, r.end, r.edit.Kind = key, 0, m.symbols.top, int32(pos), 0
			if uint(from) < uint(len(m.edits)) {
				r.edit = m.edits[from]
			}
			ip, sp = &m.code[-frames[0].pc], sp-3
		case opByteReturn:
			if uint(pos) >= uint(len(in)) || in[pos] != ip.B {
				ip = ip.alt
				continue
			}
			pos++
			fallthrough
		case opReturn:
			sp--
			ip = &m.code[-m.stack[sp].pc]
		case opChoiceByte:
			if int64(sp) >= m.room.Load() {
				return ip, pos, sp
			}
			m.stack[sp] = frame{ip.Alt, int32(pos), int32(len(m.edits)), m.symbols.top}
			ip, sp = ip.next, sp+1
			if uint(pos) < uint(len(in)) && in[pos] == ip.B {
				ip, pos = ip.next, pos+1
			} else {
				ip = ip.alt
			}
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
		case opTag:
			n := len(m.edits)
			if n == cap(m.edits) {
				return ip, pos, sp
			}
			m.edits = m.edits[:n+1]
			m.edits[n] = tree.Cell{Kind: kindTag, Tag: ip.Tag}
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
		continue

	span: // ip consumes the bytes of its set, and the byte at pos is one
		set := ip.set
		for pos++; ; pos += wordSize {
			if pos+wordSize > len(in) {
				for uint(pos) < uint(len(in)) && set[in[pos]] {
					pos++
				}
				break
			}
			// Unrolled, a byte takes two loads and a branch.
			switch b := (*[wordSize]byte)(in[pos : pos+wordSize]); {
			case !set[b[0]]:
			case binary.LittleEndian.Uint64(b[:]) == uint64(b[0])*0x0101010101010101: // as in indentation
				continue
			case !set[b[1]]:
				pos++
			case !set[b[2]]:
				pos += 2
			case !set[b[3]]:
				pos += 3
			case !set[b[4]]:
				pos += 4
			case !set[b[5]]:
				pos += 5
			case !set[b[6]]:
				pos += 6
			case !set[b[7]]:
				pos += 7
			default:
				continue
			}
			break
		}
		ip = ip.afterSpan(in, pos)
	}
}

// afterSpan returns where an instruction leads whose span ended at pos.
func (ip *instr) afterSpan(in []byte, pos int) *instr {
	if ip.table == nil {
		return ip.next
	}
	return ip.jump(in, pos)
}

// test returns where an opTest leads at pos.
func (ip *instr) test(in []byte, pos int) *instr {
	if uint(pos) < uint(len(in)) && ip.set[in[pos]] {
		return ip.next
	}
	return ip.alt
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

// jump returns where the table of ip leads for the byte at pos.
func (ip *instr) jump(in []byte, pos int) *instr {
	if uint(pos) < uint(len(in)) {
		return ip.table[in[pos]]
	}
	return ip.table[endOfInput]
}

// chars runs opChar, and again for as long as its successor leads straight back to it.
func (m *machine) chars(ip *instr, pos int) (*instr, int) {
	in, class, next := m.input, m.classes[ip.X], ip.next
	for {
		r, size := threeBytes(in[pos:]), 3
		if r < 0x800 || utf16.IsSurrogate(r) {
			r, size = utf8.DecodeRune(in[pos:])
		}
		if size <= 1 || !inClass(class, r) {
			return ip.alt, pos
		}
		pos += size
		if next.Op != opSpanSwitch || pos == len(in) || next.table[in[pos]] != ip || next.set[in[pos]] {
			return next, pos
		}
	}
}

// threeBytes decodes text that starts in the three-byte form of UTF-8, and returns 0
// for any other. The result may be overlong, or a surrogate.
func threeBytes(text []byte) rune {
	if len(text) < 3 || text[0]&0xF0 != 0xE0 || text[1]&0xC0 != 0x80 || text[2]&0xC0 != 0x80 {
		return 0
	}
	return rune(text[0]&0x0F)<<12 | rune(text[1]&0x3F)<<6 | rune(text[2]&0x3F)
}

func inClass(class []nezir.CharRange, r rune) bool {
	for len(class) > 0 {
		switch mid := len(class) / 2; {
		case r < class[mid].Lo:
			class = class[:mid]
		case r > class[mid].Hi:
			class = class[mid+1:]
		default:
			return true
		}
	}
	return false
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
	case opLeaf, opTag:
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
		ip, pos = m.chars(ip, pos)
		return ip, pos, sp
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

package vm

import (
	"slices"

	"github.com/neztrans/neztrans/nezir"
)

// maxSwitches bounds the memory that goes into jump tables.
const maxSwitches = 20_000

// maxMarks keeps the count of an opMarks within a byte.
const maxMarks = 100

// optimise rewrites the code as a graph: it skips needless tests and choice points,
// merges chains of tests into switches, fuses common pairs, and keeps what is
// reachable, in running order.
func (p *program) optimise() {
	p.skipPlaceholders()
	p.mergePeekSwitches()
	p.compact()
	p.skipDecidedTests()
	p.delayChoices()
	p.makeSwitches()
	for pc := range p.code {
		p.fuse(&p.code[pc])
	}
	p.compact()
}

func (p *program) eachEntry(visit func(pc *int32)) {
	for i := range p.starts {
		visit(&p.starts[i].pc)
	}
	for i := range p.rules {
		visit(&p.rules[i].pc)
	}
}

// skipPlaceholders bypasses the tests that lead to one place either way.
func (p *program) skipPlaceholders() {
	skip := func(pc *int32) {
		for in := &p.code[*pc]; in.Op == opTest && in.Next == in.Alt; in = &p.code[*pc] {
			*pc = in.Next
		}
	}
	p.eachEntry(skip)
	for pc := range p.code {
		p.targets(&p.code[pc], skip)
	}
}

// mergePeekSwitches sends an opPeekSwitch straight to the targets of those that
// it leads to, if they skip the same bytes. Code is emitted backwards, so those
// have mostly been merged already.
func (p *program) mergePeekSwitches() {
	for pc := range p.code {
		if in := &p.code[pc]; in.Op == opPeekSwitch {
			var merged jumpTable
			var b uint16
			for _, run := range p.jumps[in.Y] {
				from := always(run.pc)
				if next := &p.code[run.pc]; next.Op == opPeekSwitch && next.X == in.X {
					from = p.jumps[next.Y]
				}
				merged, b = merged.extend(from, b, b+run.length), b+run.length
			}
			p.jumps[in.Y] = merged
		}
	}
}

// makeSwitches replaces each test that leads to further tests of the same
// byte by a table of where that byte ends up.
func (p *program) makeSwitches() {
	outcomes := map[int32]jumpTable{}
	var outcome func(pc int32) jumpTable
	// follow returns, for each byte, the first instruction from pc that does something on it.
	follow := func(pc int32) jumpTable {
		if t := outcome(pc); t != nil {
			return t
		}
		return always(pc)
	}
	outcome = func(pc int32) jumpTable {
		in := &p.code[pc]
		if in.Op != opTest && in.Op != opSpan && in.Op != opByte && in.Op != opSet && in.Op != opWord && in.Op != opPeek {
			return nil
		}
		t, known := outcomes[pc]
		if known || len(outcomes) >= 5*maxSwitches {
			return t
		}
		outcomes[pc] = nil
		set := nezir.ByteRange{Lo: in.B, Hi: in.B}.Set()
		if in.has(hasSet) {
			set = p.sets[in.X]
		} else if in.has(hasWord) {
			set = nezir.ByteRange{Lo: byte(in.Word), Hi: byte(in.Word)}.Set()
		}
		t = splice(set, func(admitted bool) jumpTable {
			switch {
			case admitted && in.Op == opTest, !admitted && in.Op == opSpan:
				return follow(in.Next)
			case admitted:
				return always(pc)
			}
			return follow(in.Alt)
		})
		outcomes[pc] = t
		return t
	}

	switches := map[int32]jumpTable{}
	for pc := range int32(len(p.code)) {
		if in := &p.code[pc]; in.Op == opTest && len(switches) < maxSwitches {
			if t := outcome(pc); t != nil {
				switches[pc] = t
			}
		}
	}
	known := map[string]int32{}
	for pc := range int32(len(p.code)) {
		if t := switches[pc]; t != nil {
			p.code[pc] = p.dispatch(p.code[pc], t, known)
		}
	}
}

// dispatch returns the cheapest instruction that does what a test, with the
// given outcomes, does.
func (p *program) dispatch(test instr, t jumpTable, known map[string]int32) instr {
	set := p.sets[test.X]
	test.Next, test.Alt = t.at(int(set.Ranges()[0].Lo)), t.at(endOfInput)
	if slices.Equal(t, branch(set, test.Next, test.Alt)) {
		return test
	}
	key := t.key()
	if _, seen := known[key]; !seen {
		known[key], p.jumps = int32(len(p.jumps)), append(p.jumps, t)
	}
	return instr{Op: opSwitch, Y: known[key]}
}

// fuse joins in with its successor where one instruction can do for both.
func (p *program) fuse(in *instr) {
	next := p.code[in.Next]
	switch {
	case in.Op == opTest && next.Op == opSet && next.X == in.X,
		in.Op == opTest && (next.Op == opByte || next.Op == opByteSpan) && p.sets[in.X].Len() == 1 && p.sets[in.X].Has(next.B),
		in.Op == opTest && (next.Op == opWord || next.Op == opPeek) && next.Alt == in.Alt && p.sets[in.X].Has(byte(next.Word)),
		in.Op == opPeek && next.Op == opWord && next.B == in.B && next.Word == in.Word:
		next.Alt = in.Alt
		*in = next
		p.fuse(in)
	case (in.Op == opMark || in.Op == opMarks) && (next.Op == opMark || next.Op == opMarks) && max(in.B, next.B) < maxMarks:
		in.Op, in.B, in.Next = opMarks, max(in.B, 1)+max(next.B, 1), next.Next
		p.fuse(in)
	case in.Op == opByte && next.Op == opSpan:
		in.Op, in.X, in.Next = opByteSpan, next.X, next.Next
	case in.Op == opSpan && next.Op == opSwitch:
		in.Op, in.Y, in.Next = opSpanSwitch, next.Y, 0
	case (in.Op == opLeaf || in.Op == opNode) && in.B == kindNode && next.Op == opLabel:
		in.B, in.Label, in.Next = kindLink, next.Label, next.Next
	}
}

// compact renumbers the reachable instructions and jump tables so that, where
// it can, an instruction is followed by its successor.
func (p *program) compact() {
	place := make([]int32, len(p.code))
	code := append(make([]instr, 0, len(p.code)), p.code[0])
	var pending, callees []int32
	placeFrom := func(start *int32) {
		for pending = append(pending, *start); len(pending) > 0; {
			pc := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if pc == 0 || place[pc] != 0 {
				continue
			}
			in := p.code[pc]
			place[pc], code = int32(len(code)), append(code, in)
			if in.Op == opCall {
				callees = append(callees, in.Alt)
			}
			p.targets(&in, func(target *int32) {
				if in.Op != opCall && place[*target] == 0 && (len(pending) == 0 || pending[len(pending)-1] != *target) {
					pending = append(pending, *target)
				}
			})
			pending = append(pending, in.Next)
		}
	}
	p.eachEntry(placeFrom)
	// A call that skips its rule's first test may lead where the rule's entry no longer does.
	for ; len(callees) > 0; callees = callees[1:] {
		placeFrom(&callees[0])
	}
	p.eachEntry(func(pc *int32) { *pc = place[*pc] })
	var jumps []jumpTable
	moved := map[int32]int32{}
	for i := range code {
		in := &code[i]
		in.Next, in.Alt = place[in.Next], place[in.Alt]
		if !in.has(hasJumps) {
			continue
		}
		if _, done := moved[in.Y]; !done {
			t := p.jumps[in.Y]
			for i, run := range t {
				t[i].pc = place[run.pc]
			}
			moved[in.Y], jumps = int32(len(jumps)), append(jumps, t)
		}
		in.Y = moved[in.Y]
	}
	p.code, p.jumps = code, jumps
}

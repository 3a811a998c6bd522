package vm

import "github.com/neztrans/neztrans/nezir"

// A lookahead holds what may be next in the input when control reaches some place.
type lookahead struct {
	bytes nezir.ByteSet
	end   bool
}

// skipDecidedTests bypasses each test whose outcome follows from the tests that
// were made at the same offset before it, also across calls.
func (p *program) skipDecidedTests() {
	ahead := make([]lookahead, len(p.code))
	var pending []int32
	reach := func(pc int32, l lookahead) {
		if wider := (lookahead{ahead[pc].bytes.Union(l.bytes), ahead[pc].end || l.end}); wider != ahead[pc] {
			ahead[pc], pending = wider, append(pending, pc)
		}
	}
	for _, start := range p.starts {
		reach(start.pc, lookahead{anyByte, true})
	}
	for ; len(pending) > 0; pending = pending[1:] {
		pc := pending[0]
		p.eachEdge(&p.code[pc], ahead[pc], func(target *int32, l lookahead) { reach(*target, l) })
	}
	for pc := range p.code {
		p.eachEdge(&p.code[pc], ahead[pc], func(target *int32, l lookahead) { *target = p.pastTests(*target, l) })
	}
}

// eachEdge is targets, with what is known on the way to each, given what is known before in.
func (p *program) eachEdge(in *instr, before lookahead, visit func(target *int32, l lookahead)) {
	unknown := lookahead{anyByte, true}
	switch in.Op {
	case opTest:
		visit(&in.Next, lookahead{before.bytes.Intersect(p.sets[in.X]), false})
		visit(&in.Alt, lookahead{before.bytes.Minus(p.sets[in.X]), before.end})
	case opChoice, opMark, opPeek, opPeekSwitch:
		p.targets(in, func(target *int32) { visit(target, before) })
	case opCall, opMemo:
		visit(&in.Next, unknown)
		visit(&in.Alt, before)
	default:
		p.targets(in, func(target *int32) { visit(target, unknown) })
	}
}

// pastTests returns the first instruction from pc that is not a test which l decides.
func (p *program) pastTests(pc int32, l lookahead) int32 {
	for in := &p.code[pc]; in.Op == opTest && l != (lookahead{}); in = &p.code[pc] {
		switch set := p.sets[in.X]; {
		case !l.bytes.Overlaps(set):
			pc = in.Alt
		case !l.end && l.bytes.Minus(set).IsEmpty():
			pc = in.Next
		default:
			return pc
		}
	}
	return pc
}

// delayChoices turns a choice point that one matching byte would pop again into a
// test of that byte, and pushes the choice point only if the test fails.
func (p *program) delayChoices() {
	for pc := range p.code {
		choice := p.code[pc]
		first := p.code[choice.Next]
		if choice.Op != opChoice || first.Op != opByte && first.Op != opSet || p.code[first.Next].Op != opCommit {
			continue
		}
		choice.Next = first.Alt
		first.Next, first.Alt = p.code[first.Next].Next, int32(len(p.code))
		p.code[pc] = first
		p.code = append(p.code, choice)
	}
}

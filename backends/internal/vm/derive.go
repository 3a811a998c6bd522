package vm

// Superinstructions do the work of an instruction and of those that follow it, in
// one dispatch. They are derived when a program is linked, and never stored. The
// instructions that they cover stay in place, for other paths and for runSlow.
const (
	opSetSpan     = maxOpcodes + iota // opSet, then opSpan or opSpanSwitch
	opSpanTest                        // opSpan, opTest
	opByteSwitch                      // opByte, opSwitch
	opChoiceByte                      // opChoice, opByte
	opCommitTest                      // opCommit, opTest
	opByteReturn                      // opByte, opReturn
	opCallSwitch                      // opCall, opSwitch
	opCallRecall                      // opCall, opRecall
	opRecall                          // opMemo, then opReturn on a hit and opChoice on a miss
	opStoreReturn                     // opStore, opReturn
)

// maxOpcodes leaves room for the stored opcodes below the superinstructions.
const (
	maxOpcodes = 64
	_          = maxOpcodes - numOpcodes // does not compile if they overlap
)

// derive chooses how runFast runs an instruction, once the whole program has its pointers.
func (p *program) derive(in *instr) {
	in.fast = p.superinstruction(in)
	if in.Op == opByteSpan && in.next.Op == opSwitch {
		in.table = in.next.table // a span with a table ends by jumping through it
	}
}

func (p *program) superinstruction(in *instr) opcode {
	switch next := in.next.Op; {
	case in.Op == opSet && (next == opSpan || next == opSpanSwitch):
		return opSetSpan
	case in.Op == opByte && next == opSwitch:
		return opByteSwitch
	case in.Op == opChoice && next == opByte:
		return opChoiceByte
	case in.Op == opCommit && next == opTest:
		return opCommitTest
	case in.Op == opSpan && next == opTest:
		return opSpanTest
	case in.Op == opByte && next == opReturn:
		return opByteReturn
	case in.Op == opCall && in.alt.Op == opSwitch:
		return opCallSwitch
	case in.Op == opCall && p.isPlainLookup(in.alt):
		return opCallRecall
	case p.isPlainLookup(in):
		return opRecall
	case in.Op == opStore && next == opReturn && p.keysByOffset(in):
		return opStoreReturn
	}
	return in.Op
}

// keysByOffset reports whether the results of a memo depend on the offset alone.
func (p *program) keysByOffset(memo *instr) bool { return memo.B == 0 && !p.explains }

func (p *program) isPlainLookup(in *instr) bool {
	return in.Op == opMemo && p.keysByOffset(in) && in.next.Op == opReturn && in.alt.Op == opChoice
}

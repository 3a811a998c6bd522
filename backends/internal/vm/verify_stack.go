package vm

import (
	"errors"
	"fmt"
)

// The stack check gives each reachable instruction one stack type: the kinds of
// the frames pushed since its routine was called, on top of the return address.
// Every path to an instruction must agree on that type, and an instruction may
// only use the kind of frame that it is meant for. Backtracking needs no rule of
// its own: it resumes at a choice's Alt with the stack that the choice found.

type frameKind uint8

const (
	noFrame frameKind = iota // what is on top of the empty stack
	returnFrame
	choiceFrame
	markFrame
	counterFrame
	memoFrame

	numFrameKinds
)

// A stackType is an index into stackChecker.types. Equal types have equal indexes.
type stackType int32

const (
	badStack   stackType = iota // the outcome of popping a frame that is not there
	emptyStack                  // that of a start rule's caller

	maxStackTypes = 1 << 22 // more than the largest grammar needs
)

type stackNode struct {
	top    frameKind
	below  stackType
	pushed [numFrameKinds]stackType // this type with one more frame, once that is made
}

type stackChecker struct {
	*program
	types   []stackNode
	typeAt  []stackType // by instruction; badStack until it is reached
	pending []int32
}

// verifyStack checks a program whose operands are valid.
func (p *program) verifyStack() error {
	c := &stackChecker{program: p, types: make([]stackNode, emptyStack+1), typeAt: make([]stackType, len(p.code))}
	c.pending = make([]int32, 0, len(p.code))
	for _, start := range p.starts {
		c.reach(start.pc, emptyStack)
	}
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		if pc := c.pending[0]; !c.check(&p.code[pc], c.typeAt[pc]) {
			return fmt.Errorf("instruction %d misuses the stack", pc)
		}
		if len(c.types) > maxStackTypes {
			return errors.New("the code nests too deeply")
		}
	}
	return nil
}

// check reports whether in may run on a stack of type s, and its successors on
// the stacks that it leaves them.
func (c *stackChecker) check(in *instr, s stackType) bool {
	//exhaustive:enforce
	switch in.Op {
	case opFail, opByte, opSet, opWord, opPeek, opCaseless, opChar, opTest, opSwitch, opSpan, opSpanSwitch, opPeekSwitch, opByteSpan, opUntil,
		opLabel, opTag, opReplace, opMatch, opExists, opExistsText, opHide, opExpect, opOpen, opClose:
		return c.reachAll(in, s)
	case opEnd:
		return s == emptyStack && c.reachAll(in, s)
	case opCall:
		return c.reach(in.Next, s) && c.reach(in.Alt, c.push(emptyStack, returnFrame))
	case opReturn:
		return c.pop(s, returnFrame) != badStack
	case opChoice:
		return c.reach(in.Next, c.push(s, choiceFrame)) && c.reach(in.Alt, s)
	case opCommit:
		return c.reachAll(in, c.pop(s, choiceFrame, counterFrame))
	case opFailTwice:
		return c.pop(s, choiceFrame) != badStack
	case opProgress:
		return c.reachAll(in, c.pop(s, choiceFrame, markFrame))
	case opMark:
		return c.reachAll(in, c.push(s, markFrame))
	case opMarks:
		for range in.B {
			s = c.push(s, markFrame)
		}
		return c.reachAll(in, s)
	case opRewind, opLeaf, opNode, opFold, opLink, opResolve, opDrop, opSymbol, opIs, opIsa, opBlock, opScan:
		return c.reachAll(in, c.pop(s, markFrame))
	case opCount:
		return c.reachAll(in, c.push(s, counterFrame))
	case opCountDown:
		return c.types[s].top == counterFrame && c.reachAll(in, s)
	case opMemo:
		return c.reach(in.Next, s) && c.reach(in.Alt, c.push(s, memoFrame))
	case opStore:
		return c.reachAll(in, c.pop(c.pop(s, choiceFrame), memoFrame))
	case opStoreFail:
		return c.pop(s, memoFrame) != badStack
	case opEnter, opLeave, numOpcodes: // never stored
	}
	return false
}

func (c *stackChecker) push(s stackType, kind frameKind) stackType {
	if c.types[s].pushed[kind] == badStack {
		c.types[s].pushed[kind] = stackType(len(c.types))
		c.types = append(c.types, stackNode{top: kind, below: s})
	}
	return c.types[s].pushed[kind]
}

// pop returns s without its top frame, which must be of one of the kinds.
func (c *stackChecker) pop(s stackType, kinds ...frameKind) stackType {
	for _, kind := range kinds {
		if c.types[s].top == kind {
			return c.types[s].below
		}
	}
	return badStack
}

// reach reports whether pc may be entered with a stack of type s. Instruction 0
// backtracks, which it can do on any stack.
func (c *stackChecker) reach(pc int32, s stackType) bool {
	if s == badStack {
		return false
	}
	if c.typeAt[pc] == badStack {
		c.typeAt[pc], c.pending = s, append(c.pending, pc)
	}
	return pc == 0 || c.typeAt[pc] == s
}

// reachAll is reach for every successor of in.
func (c *stackChecker) reachAll(in *instr, s stackType) bool {
	ok := true
	c.targets(in, func(pc *int32) { ok = ok && c.reach(*pc, s) })
	return ok
}

//go:build ignore

package parser

// A rejected input is matched again, by a parsing machine that runs explainCode
// and notes what it expected at the farthest failure. These are its opcodes.
const (
	explainFail     = iota // item
	explainByte            // byte, item
	explainLiteral         // literal, item
	explainCaseless        // literal, item
	explainSet             // set, item
	explainClass           // table of characters, set, item
	explainCall            // address
	explainReturn
	explainChoice // address: opens a frame whose failure leads there
	explainCommit // address: closes a frame, and jumps
	explainMark   // opens a frame
	explainOnce   // opens a frame in place of the choice that follows
	explainToken  // item: opens a frame in which nothing is noted
	explainNot    // address: is a choice in which nothing is noted
	explainRefuse // item: makes that frame fail
	explainName   // item: opens a frame that renames what is expected at its start
	explainLoop   // address: closes a frame, and jumps unless that consumed nothing
	explainClose
	explainRewind // goes back to the start of the frame
	explainRecall // rule
	// {{if .Symbols}}{{use "unwind"}}

	// These have a table as their first operand, unless another is named.
	explainRecallWithSymbols // rule
	explainDeclare
	explainDeclareIndexed
	explainHide
	explainUnwind // no operand
	explainIs
	explainIsa
	explainMatch
	explainExists
	explainExistsText // table, literal
	explainDecimal
	explainMasked    // table, mask, shift
	explainCount     // opens a frame that holds the latest count
	explainCountDown // address: jumps at zero, and otherwise opens a frame
	// {{end}}
)

// An explainContext is what encloses the running code.
type explainContext struct {
	quiet   bool
	name    int32 // the item that replaces those expected at namedAt
	namedAt uint
}

type explainFrame struct {
	explainContext
	pos         uint
	alternative int32 // where a failure carries on, or 0
	item        int32 // what a failure expects otherwise
	caller      int32
	// {{if .Symbols}}
	height, count uint
	// {{end}}
	// {{if .Memo}}
	key         uint32 // of the call in the memo, or 0
	state, work uint
	// {{end}}
}

type explainer struct {
	*parser
	explainContext
	pos   uint
	pc    int32
	stack []explainFrame

	farthest uint
	tried    []string
	listedAt map[string]uint // 1 more than the offset at which an item was last tried
}

// explain returns the error for an input that a start rule rejects.
func (p *parser) explain(rule Start) *Error {
	x := explainer{parser: p, explainContext: explainContext{namedAt: fail}, pc: explainStarts[rule], listedAt: map[string]uint{}}
	for x.step() || x.backtrack() {
	}
	return p.rejection(x.farthest, x.tried)
}

func (x *explainer) operand() int32 {
	x.pc++
	return explainCode[x.pc-1]
}

func (x *explainer) open() *explainFrame {
	x.stack = append(x.stack, explainFrame{explainContext: x.explainContext, pos: x.pos})
	// {{if .Symbols}}
	x.frame().height = x.height
	// {{end}}
	return x.frame()
}

func (x *explainer) frame() *explainFrame { return &x.stack[len(x.stack)-1] }

func (x *explainer) close() *explainFrame {
	f := x.frame()
	x.stack, x.explainContext = x.stack[:len(x.stack)-1], f.explainContext
	return f
}

// finish closes a frame with its result, which is kept if the frame has a key.
func (x *explainer) finish(end uint) *explainFrame {
	f := x.close()
	// {{if .Memo}}
	if f.key != 0 {
		x.remember(f.key, f.pos, f.state, f.work, 0, end)
	}
	// {{end}}
	return f
}

// backtrack goes to the latest alternative, and reports whether there is one.
func (x *explainer) backtrack() bool {
	for len(x.stack) > 0 {
		f := x.finish(fail)
		x.pos, x.pc = f.pos, f.alternative
		// {{if .Symbols}}
		x.unwind(f.height)
		// {{end}}
		if x.pc != 0 {
			return true
		}
		x.expect(f.item)
	}
	return false
}

// expect notes a failure here, and returns false.
func (x *explainer) expect(item int32) bool {
	if x.quiet || x.pos < x.farthest {
		return false
	}
	if x.pos > x.farthest {
		x.farthest, x.tried = x.pos, x.tried[:0]
	}
	text := explainItems[max(item, 0)]
	// {{if .Symbols}}
	if item < 0 {
		if s := x.symbols[x.latest[-1-item]]; s.kind != barrier {
			text = symbolItem(x.in[s.start:s.end])
		}
	}
	// {{end}}
	if text != "" && x.namedAt == x.pos {
		text = explainItems[x.name]
	}
	if text != "" && x.listedAt[text] != x.pos+1 {
		x.tried, x.listedAt[text] = append(x.tried, text), x.pos+1
	}
	return false
}

// consume ends a terminal, whose last operand is its item.
func (x *explainer) consume(matched bool, length uint) bool {
	if item := x.operand(); !matched {
		return x.expect(item)
	}
	x.pos += length
	return true
}

// {{if needs "opSet" "opClass"}}

func (x *explainer) inSet(set int32) bool {
	return x.pos < uint(len(x.in)) && classes[set/8][x.in[x.pos]]>>(set%8)&1 != 0
}

// {{end}}

// step runs one instruction, and reports whether it succeeded.
func (x *explainer) step() bool {
	switch op := x.operand(); op {
	case explainFail:
		return x.expect(x.operand())
	case explainByte:
		b := byte(x.operand())
		return x.consume(x.pos < uint(len(x.in)) && x.in[x.pos] == b, 1)
	// {{if needs "opLiteral"}}
	case explainLiteral:
		text, rest := explainLiterals[x.operand()], x.in[x.pos:]
		return x.consume(string(rest[:min(len(text), len(rest))]) == text, uint(len(text)))
	// {{end}}
	// {{if needs "opCaseless"}}{{use "caseless"}}
	case explainCaseless:
		text := explainLiterals[x.operand()]
		return x.consume(x.caseless(x.pos, text), uint(len(text)))
	// {{end}}
	// {{if needs "opSet"}}
	case explainSet:
		return x.consume(x.inSet(x.operand()), 1)
	// {{end}}
	// {{if needs "opClass"}}{{use "skipChar"}}
	case explainClass:
		after, isByte := x.skipChar(x.pos, explainChars[x.operand()]), x.inSet(x.operand())
		if after != fail {
			return x.consume(true, after-x.pos)
		}
		return x.consume(isByte, 1)
	// {{end}}
	case explainCall:
		x.open().caller, x.pc = x.pc+1, explainCode[x.pc]
	case explainReturn:
		x.pc = x.finish(x.pos).caller
	case explainChoice:
		x.open().alternative = x.operand()
	case explainCommit:
		x.close()
		x.pc = explainCode[x.pc]
	case explainMark:
		x.open()
	case explainOnce:
		x.open()
		x.pc += 2
	case explainToken:
		x.open().item = x.operand()
		x.quiet = true
	case explainNot:
		x.open().alternative = x.operand()
		x.quiet = true
	case explainRefuse:
		x.frame().alternative, x.frame().item = 0, x.operand()
		return false
	case explainName:
		name := x.operand()
		x.open().item = name
		if x.namedAt != x.pos {
			x.name, x.namedAt = name, x.pos
		}
	case explainLoop:
		f, top := x.close(), x.operand()
		if x.pos > f.pos {
			x.pc = top
			// {{if .Symbols}}
		} else {
			x.unwind(f.height)
			// {{end}}
		}
	case explainClose:
		x.close()
	case explainRewind:
		x.pos = x.frame().pos
	// {{if needs "opRecall"}}
	case explainRecall:
		return x.recallCall(x.operand(), 0)
	// {{end}}
	// {{if needs "opRecallWithSymbols"}}
	case explainRecallWithSymbols:
		return x.recallCall(x.operand(), x.symbolState())
	// {{end}}
	// {{if needs "opDeclare"}}{{use "declare"}}
	case explainDeclare:
		x.declare(uint32(x.operand()), plainSymbol, x.frame().pos, x.pos)
	// {{end}}
	// {{if needs "opDeclareIndexed"}}{{use "declare"}}
	case explainDeclareIndexed:
		x.declare(uint32(x.operand()), indexedSymbol, x.frame().pos, x.pos)
	// {{end}}
	// {{if needs "opHide"}}{{use "declare"}}
	case explainHide:
		x.declare(uint32(x.operand()), barrier, 0, 0)
	// {{end}}
	// {{if needs "opUnwind"}}
	case explainUnwind:
		x.unwind(x.frame().height)
	// {{end}}
	// {{if needs "opIs"}}{{use "isLatest"}}
	case explainIs:
		return x.isLatest(uint32(x.operand()), x.frame().pos, x.pos)
	// {{end}}
	// {{if needs "opIsa"}}{{use "isKnown"}}
	case explainIsa:
		return x.isKnown(uint32(x.operand()), x.frame().pos, x.pos)
	// {{end}}
	// {{if needs "opMatch"}}{{use "skipLatest"}}
	case explainMatch:
		table := x.operand()
		after := x.skipLatest(uint32(table), x.pos)
		if after == fail {
			return x.expect(-1 - table)
		}
		x.pos = after
	// {{end}}
	// {{if needs "opExists"}}{{use "exists"}}
	case explainExists:
		return x.exists(uint32(x.operand())) || x.expect(0)
	// {{end}}
	// {{if needs "opExistsText"}}{{use "existsText"}}
	case explainExistsText:
		return x.existsText(uint32(x.operand()), explainLiterals[x.operand()]) || x.expect(0)
	// {{end}}
	// {{if needs "opDecimal"}}{{use "decimalCount"}}
	case explainDecimal:
		return x.declareCount(x.operand(), x.decimalCount(x.frame().pos, x.pos))
	// {{end}}
	// {{if needs "opMasked"}}{{use "maskedCount"}}
	case explainMasked:
		return x.declareCount(x.operand(), x.maskedCount(x.frame().pos, x.pos, explainMasks[x.operand()], int(x.operand())))
	// {{end}}
	// {{if needs "opCount"}}{{use "latestCount"}}
	case explainCount:
		x.open().count = x.latestCount(uint32(x.operand()))
	case explainCountDown:
		if done := x.operand(); x.frame().count == 0 {
			x.pc = done
		} else {
			x.frame().count--
			x.open()
		}
		// {{end}}
	}
	return true
}

// {{if needs "opDecimal" "opMasked"}}{{use "declare"}}

func (x *explainer) declareCount(table int32, count uint) bool {
	if count != fail {
		x.declare(uint32(table), countSymbol, count, count)
	}
	return count != fail
}

// {{end}}

// {{if needs "opRecall" "opRecallWithSymbols"}}

// recallCall returns from a rule whose result is known. What a call notes depends
// on its context, so that is part of the key.
func (x *explainer) recallCall(rule int32, state uint) bool {
	key := uint32(rule)
	if x.quiet {
		key |= 1 << 16
	} else if x.namedAt == x.pos {
		key |= uint32(2+x.name) << 16
	}
	switch end := x.recall(key, x.pos, state); end {
	case unknown:
		f := x.frame()
		f.key, f.state, f.work = key, state, x.work
	case fail:
		return false
	default:
		x.pos, x.pc = end, x.close().caller
	}
	return true
}

// {{end}}

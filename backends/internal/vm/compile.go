package vm

import (
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// A purpose is what a program is compiled for.
type purpose uint8

const (
	forSpeed    purpose = iota
	forExplains         // every terminal is tried, and says what it expected
	forWatching         // every site is entered, and tells the observer
)

// The compiler works backwards: it is given the instruction that follows an
// expression, and returns the one at which the expression starts.
type compiler struct {
	*program
	purpose purpose // of the code being emitted; predicates and tokens never explain
	// dropping says that edits are unwanted: inlined code makes none, and a call
	// drops those of its rule.
	dropping    bool
	inlining    *emit.Inlining // nil unless the program is for speed
	classTables *emit.CharTables
	guards      map[*nezir.Rule]guard

	entries map[routine]int32
	pending []routine
	calls   map[int32]routine // instructions whose Alt is yet to be filled in
	memoOf  map[routine]int32
	setOf   map[nezir.ByteSet]int32
	nameOf  map[string]uint16
	textOf  map[string]int32
	itemOf  map[string]int32
}

// A routine is a rule as compiled for one purpose.
type routine struct {
	rule    *nezir.Rule
	purpose purpose
}

// A continuation is the code that follows an expression.
type continuation struct {
	pc int32
	// lookahead holds the next bytes on which it may succeed. On any other it
	// fails, to the same choice point as the expression itself would.
	lookahead nezir.ByteSet
}

var anyByte = nezir.ByteSet{}.Complement()

// then returns the continuation at pc, with any byte as its lookahead set.
func then(pc int32) continuation { return continuation{pc, anyByte} }

func compile(lowered *nezir.Program, purpose purpose) *program {
	c := &compiler{
		program: &program{code: []instr{{Op: opFail}}, names: []string{""}},
		purpose: purpose, guards: map[*nezir.Rule]guard{},
		entries: map[routine]int32{}, calls: map[int32]routine{}, memoOf: map[routine]int32{},
		setOf: map[nezir.ByteSet]int32{}, nameOf: map[string]uint16{}, textOf: map[string]int32{}, itemOf: map[string]int32{},
	}
	switch purpose {
	case forSpeed:
		c.inlining = chooseInlining(lowered)
	case forExplains:
		c.item("")
		c.explains, c.layout = true, lowered.Grammar.Layout()
	}
	c.classTables = emit.CharTablesOf(lowered)
	for _, t := range c.classTables.All {
		c.classes = append(c.classes, t.Chars)
	}
	for _, t := range lowered.Tables {
		c.tables = append(c.tables, table{t.Name, t.Searched})
	}
	end := c.emit(instr{Op: opEnd, Alt: c.expected(rejection.EndOfInput)})
	for _, s := range lowered.Starts {
		c.starts = append(c.starts, entry{s.Name, c.call(s.Rule, end)})
	}
	for ; len(c.pending) > 0; c.pending = c.pending[1:] {
		r := c.pending[0]
		c.entries[r] = c.routine(r)
		c.rules = append(c.rules, entry{r.rule.Name, c.entries[r]})
	}
	for pc, r := range c.calls {
		c.code[pc].Alt = c.entries[r]
	}
	c.optimise()
	c.link()
	return c.program
}

func (c *compiler) emit(in instr) int32 {
	c.code = append(c.code, in)
	return int32(len(c.code) - 1)
}

// op emits an instruction that has only a successor.
func (c *compiler) op(op opcode, next int32) int32 { return c.emit(instr{Op: op, Next: next}) }

func (c *compiler) set(s nezir.ByteSet) int32 { return emit.Intern(c.setOf, &c.sets, s) }

func (c *compiler) text(s string) int32 {
	i, known := c.textOf[s]
	if !known {
		i = int32(len(c.texts))
		c.textOf[s], c.texts = i, append(c.texts, []byte(s))
	}
	return i
}

// name returns the index of a tag or label.
func (c *compiler) name(s string) uint16 {
	if s == "" {
		return 0
	}
	return emit.Intern(c.nameOf, &c.names, s)
}

func (c *compiler) call(rule *nezir.Rule, next int32) int32 {
	r := routine{rule, c.purpose}
	if _, known := c.entries[r]; !known {
		c.entries[r], c.pending = 0, append(c.pending, r)
		if rule.Memo {
			c.memoOf[r] = int32(c.memos)
			c.memos++
		}
	}
	pc := c.op(opCall, next)
	c.calls[pc] = r
	return pc
}

func (c *compiler) routine(r routine) int32 {
	c.purpose = r.purpose
	body, done := r.rule.Body, c.emit(instr{Op: opReturn})
	if !r.rule.Memo {
		return c.expr(body, then(done))
	}
	memo := instr{X: c.memoOf[r]}
	if body.Reads|body.Writes != 0 {
		memo.B, c.keyed = 1, true
	}
	as := func(op opcode, next, alt int32) int32 {
		memo.Op, memo.Next, memo.Alt = op, next, alt
		return c.emit(memo)
	}
	miss := c.choice(c.expr(body, then(as(opStore, done, 0))), as(opStoreFail, 0, 0))
	lookup := as(opMemo, done, miss)
	if c.purpose == forSpeed && !body.Nullable {
		return c.test(body.First, lookup, 0)
	}
	return lookup
}

func (c *compiler) expr(e *nezir.Expr, k continuation) int32 {
	if c.purpose == forSpeed && e.IsSet() {
		return c.byteOf(e.Single, k.pc, 0)
	}
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return k.pc
	case nezir.OpFail:
		return c.expected("")
	case nezir.OpClass:
		return c.class(e, k.pc)
	case nezir.OpLiteral, nezir.OpCaseless:
		return c.literal(e, k.pc)
	case nezir.OpSet:
		return c.byteOf(e.Set, k.pc, c.expectedExpr(e))
	case nezir.OpCall:
		return c.callOrInline(e, k)
	case nezir.OpSeq:
		return c.sequence(e.Sub, k)
	case nezir.OpChoice:
		return c.alternatives(e.Sub, k)
	case nezir.OpOption:
		return c.attempt(e.Sub[0], k, k)
	case nezir.OpStar:
		return c.loop(e.Sub[0], k).pc
	case nezir.OpPlus:
		return c.plus(e.Sub[0], k)
	case nezir.OpAnd:
		return c.asTerminal(e, k, func(k continuation) int32 { return c.and(e.Sub[0], k.pc) })
	case nezir.OpNot:
		return c.asTerminal(e, k, func(k continuation) int32 { return c.not(e.Sub[0], k.pc) })
	case nezir.OpToken:
		return c.asTerminal(e, k, func(k continuation) int32 { return c.expr(e.Sub[0], k) })
	case nezir.OpName:
		return c.named(e, k)
	case nezir.OpRepeat:
		return c.repeat(e, k.pc)
	case nezir.OpWatch:
		leave := func(matched uint8, next int32) int32 {
			return c.emit(instr{Op: opLeave, B: matched, X: int32(e.N), Next: next})
		}
		body := c.choice(c.expr(e.Sub[0], then(c.op(opCommit, leave(1, k.pc)))), leave(0, 0))
		return c.emit(instr{Op: opEnter, X: int32(e.N), Next: body})

	case nezir.OpDrop:
		return c.withoutEdits(e.Sub[0], k)
	case nezir.OpNode:
		if e.Sub[0].Edits == 0 {
			return c.edit(e, opLeaf, k)
		}
		return c.edit(e, opNode, k)
	case nezir.OpFold:
		return c.edit(e, opFold, k)
	case nezir.OpLink:
		if e.Sub[0].Shape() == nezir.ShapeNode {
			return c.edit(e, opLabel, k)
		}
		return c.edit(e, opLink, k)
	case nezir.OpResolve, nezir.OpGrow:
		return c.edit(e, opResolve, k)
	case nezir.OpTag:
		return c.edit(e, opTag, k)
	case nezir.OpReplace:
		return c.edit(e, opReplace, k)

	case nezir.OpSymbol:
		in := onTable(opSymbol, e)
		if e.Table.Searched {
			in.B = searched
		}
		return c.marked(e.Sub[0], in, k)
	case nezir.OpIs:
		return c.checkText(e, opIs, k.pc)
	case nezir.OpIsa:
		return c.checkText(e, opIsa, k.pc)
	case nezir.OpScan:
		return c.checkText(e, opScan, k.pc)
	case nezir.OpMatch:
		return c.checkTable(e, opMatch, k.pc)
	case nezir.OpExists:
		return c.checkTable(e, opExists, k.pc)
	case nezir.OpExistsText:
		return c.checkTable(e, opExistsText, k.pc)
	case nezir.OpBlock:
		return c.marked(e.Sub[0], instr{Op: opBlock}, k)
	case nezir.OpLocal:
		hide := onTable(opHide, e)
		hide.Next = c.expr(e.Sub[0], continuation{c.op(opBlock, k.pc), k.lookahead})
		return c.op(opMark, c.emit(hide))

	case nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf: // lowering removes these
	}
	panic(emit.Unexpected(e))
}

// before returns the continuation made of e, which starts at pc, and then k.
func before(e *nezir.Expr, pc int32, k continuation) continuation {
	return continuation{pc, e.First.Union(e.EmptyOn.Intersect(k.lookahead))}
}

// marked emits a mark, body, and an instruction that pops the mark.
func (c *compiler) marked(body *nezir.Expr, closer instr, k continuation) int32 {
	closer.Next = k.pc
	return c.op(opMark, c.expr(body, continuation{c.emit(closer), k.lookahead}))
}

func (c *compiler) withoutEdits(e *nezir.Expr, k continuation) int32 {
	outer := c.dropping
	c.dropping = true
	pc := c.expr(e, k)
	c.dropping = outer
	return pc
}

// edit emits a tree operator: its operand, if it has one, and then op.
func (c *compiler) edit(e *nezir.Expr, op opcode, k continuation) int32 {
	switch {
	case c.dropping && len(e.Sub) == 0:
		return k.pc
	case c.dropping:
		return c.expr(e.Sub[0], k)
	}
	in := instr{Op: op, Tag: c.name(e.Tag), Label: c.name(e.Label), Next: k.pc}
	switch op {
	case opLeaf, opNode:
		in.B = kindNode
	case opResolve:
		if e.Op == nezir.OpGrow {
			in.B = 1
		}
	case opReplace:
		in.Tag = emit.Intern(c.nameOf, &c.names, e.Text)
	case opLabel: // it needs no mark
		return c.expr(e.Sub[0], continuation{c.emit(in), k.lookahead})
	}
	if len(e.Sub) == 0 {
		return c.emit(in)
	}
	return c.marked(e.Sub[0], in, k)
}

// onTable returns an instruction about the table of a symbol operator.
func onTable(op opcode, e *nezir.Expr) instr {
	return instr{Op: op, X: int32(e.Table.Index), Word: e.N}
}

// checkText emits e's operand, and op to test the text that it matched.
func (c *compiler) checkText(e *nezir.Expr, op opcode, next int32) int32 {
	return c.asTerminal(e, then(next), func(k continuation) int32 { return c.marked(e.Sub[0], onTable(op, e), k) })
}

// checkTable emits a symbol operator that has no operand.
func (c *compiler) checkTable(e *nezir.Expr, op opcode, next int32) int32 {
	in := onTable(op, e)
	if in.has(hasText) {
		in.Y = c.text(e.Text)
	}
	in.Next, in.Alt = next, c.expectedExpr(e)
	return c.emit(in)
}

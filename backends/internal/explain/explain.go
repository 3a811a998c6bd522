// Package explain assembles a grammar for a small parsing machine, which finds what
// a rejected input was expected to hold.
//
// A target whose rules cannot tell that has the machine in its runtime, and runs it
// after they have failed. So they pay nothing for errors. The machine has its own
// stack, and follows the input as deep as the rules did.
package explain

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// A Target spells the operands that the machine shares with the rest of its runtime.
type Target interface {
	// Opcode spells an instruction's name, such as "Call".
	Opcode(name string) string
	// SetNumber numbers a set of bytes.
	SetNumber(set nezir.ByteSet) int
}

// Code is a grammar as the machine runs it. runtime-templates/golang/explain.go
// describes the instructions.
type Code struct {
	Program *nezir.Program // what it was made from, whose tables the operands number
	Starts  []int          // the address of each start rule

	code   []string // opcodes, each followed by its operands
	ruleAt []int    // by rule: where its code starts

	// The tables that operands refer to. Item 0 is "", which stands for no item,
	// and the item -1-t is the latest symbol of table t.
	Items, Literals []string
	Masks           []uint64
	Chars           []*emit.CharTable

	Layout []string // see nezir.Grammar.Layout
}

// Rows spells the code, with each rule on lines of its own.
func (x *Code) Rows(indent string) string {
	var b strings.Builder
	from := 0
	for _, to := range append(slices.Clone(x.ruleAt), len(x.code)) {
		b.WriteString(indent + emit.Filler{Space: ",", Break: ",\n" + indent, Width: 110}.Fill(x.code[from:to], len(indent)) + ",\n")
		from = to
	}
	return b.String()
}

type assembler struct {
	*Code
	target          Target
	chars           *emit.CharTables
	items, literals map[string]int
	calls           map[int]*nezir.Rule // by the place of the operand
}

// Assemble writes the code for the grammar and the start rules of p.
func Assemble(p *nezir.Program, target Target) (*Code, error) {
	o := p.Options
	o.Expectations, o.NoTree = true, true
	p, err := p.Grammar.Lower(o)
	if err != nil {
		return nil, err
	}
	p = emit.MemoizeRescans(p)
	chars := emit.CharTablesOf(p)
	a := &assembler{
		Code:   &Code{Program: p, Chars: chars.All, Layout: p.Grammar.Layout()},
		target: target, chars: chars, items: map[string]int{}, literals: map[string]int{}, calls: map[int]*nezir.Rule{},
	}
	// Names are numbered first, since a memo's key has 16 bits for one.
	a.item("")
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpName {
				a.item(e.Expected())
			}
		})
	}
	for _, s := range p.Starts {
		a.Starts = append(a.Starts, len(a.code))
		a.calls[a.op("Call", 0)] = s.Rule
		a.op("Fail", a.item(rejection.EndOfInput))
	}
	for _, r := range p.Rules {
		a.ruleAt = append(a.ruleAt, len(a.code))
		switch {
		case r.Memo && emit.TouchesSymbols(r.Body):
			a.op("RecallWithSymbols", r.Index+1)
		case r.Memo:
			a.op("Recall", r.Index+1)
		}
		a.expr(r.Body)
		a.op("Return")
	}
	for at, r := range a.calls {
		a.code[at] = strconv.Itoa(a.ruleAt[r.Index])
	}
	return a.Code, nil
}

// op writes an instruction, and returns the place of its last operand.
func (a *assembler) op(name string, operands ...int) int {
	a.code = append(a.code, a.target.Opcode(name))
	for _, n := range operands {
		a.code = append(a.code, strconv.Itoa(n))
	}
	return len(a.code) - 1
}

// patch makes an operand the address of the next instruction.
func (a *assembler) patch(at int) { a.code[at] = strconv.Itoa(len(a.code)) }

func (a *assembler) item(text string) int    { return emit.Intern(a.items, &a.Items, text) }
func (a *assembler) literal(text string) int { return emit.Intern(a.literals, &a.Literals, text) }

// framed runs the operand of e in the frame that has just been opened. It ends
// with one more instruction, unless last is "", and closes the frame.
func (a *assembler) framed(e *nezir.Expr, last string, operands ...int) {
	a.expr(e.Sub[0])
	if last != "" {
		a.op(last, operands...)
	}
	a.op("Close")
}

func (a *assembler) expr(e *nezir.Expr) {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
	case nezir.OpFail:
		a.op("Fail", 0)
	case nezir.OpLiteral:
		if len(e.Text) == 1 {
			a.op("Byte", int(e.Text[0]), a.item(e.Expected()))
		} else {
			a.op("Literal", a.literal(e.Text), a.item(e.Expected()))
		}
	case nezir.OpCaseless:
		a.op("Caseless", a.literal(strings.ToLower(e.Text)), a.item(e.Expected()))
	case nezir.OpSet:
		a.op("Set", a.target.SetNumber(e.Set), a.item(e.Expected()))
	case nezir.OpClass:
		a.op("Class", a.chars.Of(e).Index, a.target.SetNumber(e.Set), a.item(e.Expected()))
	case nezir.OpCall:
		a.calls[a.op("Call", 0)] = e.Rule
	case nezir.OpSeq:
		for _, item := range e.Sub {
			a.expr(item)
		}
	case nezir.OpChoice:
		a.choice(e.Sub[:len(e.Sub)-1], e.Sub[len(e.Sub)-1])
	case nezir.OpOption:
		a.choice(e.Sub, &nezir.Expr{Op: nezir.OpEmpty})
	case nezir.OpStar, nezir.OpPlus:
		a.loop(e)
	case nezir.OpAnd:
		a.op("Token", 0)
		a.framed(e, "Rewind")
	case nezir.OpNot:
		failed := a.op("Not", 0)
		a.expr(e.Sub[0])
		a.op("Refuse", a.item(e.Expected()))
		a.patch(failed)
	case nezir.OpToken:
		a.op("Token", a.item(e.Expected()))
		a.framed(e, "")
	case nezir.OpName:
		a.op("Name", a.item(e.Expected()))
		a.framed(e, "")
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat:
		a.symbols(e)
	case nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow, // there is no tree
		nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpWatch: // emit.Prepare refuses these
		panic(emit.Unexpected(e))
	}
}

func (a *assembler) choice(alternatives []*nezir.Expr, last *nezir.Expr) {
	var commits []int
	for _, e := range alternatives {
		next := a.op("Choice", 0)
		a.expr(e)
		commits = append(commits, a.op("Commit", 0))
		a.patch(next)
	}
	a.expr(last)
	for _, at := range commits {
		a.patch(at)
	}
}

func (a *assembler) loop(e *nezir.Expr) {
	if e.Op == nezir.OpPlus {
		a.op("Once")
	}
	top := len(a.code)
	done := a.op("Choice", 0)
	a.expr(e.Sub[0])
	a.op("Loop", top)
	a.patch(done)
}

func (a *assembler) symbols(e *nezir.Expr) {
	table := 0
	if e.Table != nil {
		table = e.Table.Index
	}
	switch e.Op {
	case nezir.OpMatch:
		a.op("Match", table)
	case nezir.OpExists:
		a.op("Exists", table)
	case nezir.OpExistsText:
		a.op("ExistsText", table, a.literal(e.Text))
	case nezir.OpIs:
		a.op("Token", -1-table)
		a.framed(e, "Is", table)
	case nezir.OpRepeat:
		a.op("Count", table)
		top := len(a.code)
		done := a.op("CountDown", 0)
		a.expr(e.Sub[0])
		a.op("Loop", top)
		a.patch(done)
		a.op("Close")
	default:
		a.op("Mark")
		a.marked(e, table)
	}
}

// marked writes an operator that needs the state in which its operand started.
func (a *assembler) marked(e *nezir.Expr, table int) {
	switch {
	case e.Op == nezir.OpSymbol && e.Table.Searched:
		a.framed(e, "DeclareIndexed", table)
	case e.Op == nezir.OpSymbol:
		a.framed(e, "Declare", table)
	case e.Op == nezir.OpIsa:
		a.framed(e, "Isa", table)
	case e.Op == nezir.OpScan && e.N == 0:
		a.framed(e, "Decimal", table)
	case e.Op == nezir.OpScan:
		a.Masks = append(a.Masks, e.N)
		a.framed(e, "Masked", table, len(a.Masks)-1, bits.TrailingZeros64(e.N))
	case e.Op == nezir.OpLocal:
		a.op("Hide", table)
		a.framed(e, "Unwind")
	case len(a.Program.Tables) > 0:
		a.framed(e, "Unwind")
	default:
		a.framed(e, "")
	}
}

// HexMasks spells the masks, with commas between them.
func (x *Code) HexMasks() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprintf("%#x", x.Masks), "[]"), " ", ", ")
}

package vm

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// Only a rejected input is parsed again, by a program compiled forExplains, to
// learn what was expected at the farthest failure. These are the kinds of
// expectation, as operand B of opExpect.
const (
	plainExpectation  = iota
	symbolExpectation // the latest symbol of table Y
	minorExpectation  // worth naming only when there is no other
)

const (
	endOfText       = "end of input"
	maxExpectations = 12
	maxDescription  = 60
)

// expected emits the instruction to which a failing terminal goes.
func (c *compiler) expected(what string, kind uint8) int32 {
	if c.purpose != forExplains {
		return 0
	}
	return c.emit(instr{Op: opExpect, B: kind, X: c.text(what)})
}

func (c *compiler) expectedExpr(e *nezir.Expr) int32 {
	if c.purpose != forExplains {
		return 0
	}
	switch e.Op {
	case nezir.OpIs, nezir.OpMatch:
		return c.emit(instr{Op: opExpect, B: symbolExpectation, X: c.text(e.Table.Name), Y: int32(e.Table.Index)})
	case nezir.OpIsa:
		return c.expected("a known "+e.Table.Name, plainExpectation)
	case nezir.OpScan:
		return c.expected("a count below 2^31", plainExpectation)
	case nezir.OpExists, nezir.OpExistsText:
		return c.expected(describe(e), minorExpectation)
	}
	if e.IsSet() && e.Single.Minus(blanks).IsEmpty() {
		return c.expected(describe(e), minorExpectation)
	}
	return c.expected(describe(e), plainExpectation)
}

var blanks = nezir.ByteRange{Lo: '\t', Hi: '\t'}.Set().Union(nezir.ByteRange{Lo: ' ', Hi: ' '}.Set()).
	Union(nezir.ByteRange{Lo: '\v', Hi: '\f'}.Set())

// unexpected emits the instruction to which !e goes when e matches.
func (c *compiler) unexpected(e *nezir.Expr) int32 {
	switch {
	case c.purpose != forExplains:
		return 0
	case e.IsSet() && e.Single.IsFull():
		return c.expected(endOfText, plainExpectation)
	}
	return c.expected("something other than "+describe(e), minorExpectation)
}

// asTerminal emits code for e that, if it explains, fails at e's start as one terminal.
func (c *compiler) asTerminal(e *nezir.Expr, next int32, code func(next int32) int32) int32 {
	if c.purpose != forExplains {
		return code(next)
	}
	failure := c.expectedExpr(e)
	c.purpose = forSpeed
	defer func() { c.purpose = forExplains }()
	return c.choice(code(c.op(opCommit, next)), failure)
}

func describe(e *nezir.Expr) string {
	size := 0
	var small func(e *nezir.Expr) bool
	small = func(e *nezir.Expr) bool {
		size++
		return size < maxDescription && !slices.ContainsFunc(e.Sub, func(sub *nezir.Expr) bool { return !small(sub) })
	}
	switch {
	case !small(e):
		return "this"
	case e.Op == nezir.OpSet && e.Set.IsFull():
		return "any byte"
	case e.Op == nezir.OpSet && e.Set.Len() > 200:
		return "any byte but " + e.Set.Complement().String()
	}
	return shorten(e.String())
}

func shorten(text string) string {
	if utf8.RuneCountInString(text) <= maxDescription {
		return text
	}
	return string([]rune(text)[:maxDescription]) + "..."
}

// expectations are what failed at the farthest offset.
type expectations struct {
	pos  int
	list []expectation
}

type expectation struct {
	text   int32
	kind   uint8
	symbol []byte // for a symbolExpectation; nil if the table is empty
}

func (m *machine) expect(ip *instr, pos int) {
	x := &m.expectations
	if pos > x.pos {
		x.pos, x.list = pos, x.list[:0]
	}
	if pos < x.pos || len(x.list) > 20*maxExpectations ||
		slices.ContainsFunc(x.list, func(e expectation) bool { return e.text == ip.X && e.kind == ip.B }) {
		return
	}
	e := expectation{text: ip.X, kind: ip.B}
	if e.kind == symbolExpectation {
		e.symbol, _ = m.symbols.latest(ip.Y)
	}
	x.list = append(x.list, e)
}

// message names the expectations in the order in which the grammar tried them.
func (x *expectations) message(texts [][]byte) string {
	var major, minor []string
	for _, e := range x.list {
		switch text := source.Printable(string(texts[e.text])); {
		case e.kind == minorExpectation:
			minor = append(minor, text)
		case e.kind == plainExpectation:
			major = append(major, text)
		case e.symbol == nil:
			major = append(major, "a known "+text)
		default:
			symbol := e.symbol[:min(len(e.symbol), utf8.UTFMax*maxDescription)]
			major = append(major, fmt.Sprintf("%s (the latest %s)", shorten(source.Quote(string(symbol))), text))
		}
	}
	if len(major) == 0 {
		major = minor
	}
	if len(major) > maxExpectations+1 {
		major = append(major[:maxExpectations], "something else")
	}
	switch last := len(major) - 1; last {
	case -1:
		return "the grammar matches nothing here"
	case 0:
		return "expected " + major[0]
	default:
		return "expected " + strings.Join(major[:last], ", ") + " or " + major[last]
	}
}

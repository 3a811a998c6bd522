package vm

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// item returns the index of a text that only an explaining program has.
func (c *compiler) item(text string) int32 { return emit.Intern(c.itemOf, &c.items, text) }

// expected emits the instruction to which a failure goes: one that notes the item,
// or for "" just the offset, and backtracks.
func (c *compiler) expected(item string) int32 {
	if c.purpose != forExplains {
		return 0
	}
	return c.emit(instr{Op: opExpect, X: c.item(item)})
}

func (c *compiler) expectedExpr(e *nezir.Expr) int32 {
	switch {
	case c.purpose != forExplains:
		return 0
	case e.Op == nezir.OpIs || e.Op == nezir.OpMatch:
		return c.emit(instr{Op: opExpect, B: expectsSymbol, Y: int32(e.Table.Index)})
	}
	return c.expected(e.Expected())
}

// asTerminal emits code for e that, if it explains, notes nothing inside e, and
// fails at its start.
func (c *compiler) asTerminal(e *nezir.Expr, k continuation, code func(continuation) int32) int32 {
	if c.purpose != forExplains {
		return code(k)
	}
	failure := c.expectedExpr(e)
	c.purpose = forSpeed
	defer func() { c.purpose = forExplains }()
	return c.choice(code(then(c.op(opCommit, k.pc))), failure)
}

// named emits <name 'x' e>.
func (c *compiler) named(e *nezir.Expr, k continuation) int32 {
	if c.purpose != forExplains {
		return c.expr(e.Sub[0], k)
	}
	body := c.expr(e.Sub[0], then(c.op(opClose, c.op(opCommit, k.pc))))
	return c.choice(c.emit(instr{Op: opOpen, B: opensName, X: c.item(e.Expected()), Next: body}), c.expectedExpr(e))
}

// sequence emits the items in turn. If it explains, it marks where a bracket is open.
func (c *compiler) sequence(items []*nezir.Expr, k continuation) int32 {
	first, last, opener := -1, -1, ""
	if c.purpose == forExplains {
		first, last, opener = findBrackets(items)
	}
	for i, item := range slices.Backward(items) {
		if i == last {
			k.pc = c.op(opClose, k.pc)
		}
		k = before(item, c.expr(item, k), k)
		if i == first {
			k.pc = c.emit(instr{Op: opOpen, B: opensBracket, X: c.item(opener), Next: k.pc})
		}
	}
	return k.pc
}

// findBrackets returns the first item that opens a bracket, a string or a comment
// which a later item closes, that item, and the opener's text; or -1, -1 and "".
func findBrackets(items []*nezir.Expr) (first, last int, opener string) {
	const longest = 32 // keeps the search linear
	if len(items) > longest {
		return -1, -1, ""
	}
	for i, item := range items {
		opener := leadingLiteral(item, maxLeadDepth)
		if !isOpener(opener) {
			continue
		}
		closes := func(e *nezir.Expr) bool { return isPair(opener, leadingLiteral(e, maxLeadDepth)) }
		for j := i + 1; j < len(items); j++ {
			if !items[j].Nullable && emit.Contains(items[j], closes) {
				return i, j, opener
			}
		}
	}
	return -1, -1, ""
}

const maxLeadDepth = 8

// leadingLiteral returns the literal with which every match of e starts, or "".
func leadingLiteral(e *nezir.Expr, depth int) string {
	switch {
	case e.Op == nezir.OpLiteral:
		return e.Text
	case depth == 0:
	case e.Op == nezir.OpCall && !e.Rule.Recursive:
		return leadingLiteral(e.Rule.Body, depth-1)
	case e.Op == nezir.OpSeq || e.Op == nezir.OpName || e.Op == nezir.OpToken:
		return leadingLiteral(e.Sub[0], depth-1)
	}
	return ""
}

type bracket struct{ opener, closer string }

var brackets = []bracket{{"(", ")"}, {"[", "]"}, {"{", "}"}, {"<", ">"}, {`"`, `"`}, {"'", "'"}, {"`", "`"}, {"/*", "*/"}}

func isOpener(text string) bool {
	return slices.ContainsFunc(brackets, func(b bracket) bool { return strings.Contains(text, b.opener) })
}

func isPair(opener, closer string) bool {
	return slices.ContainsFunc(brackets, func(b bracket) bool {
		return strings.Contains(opener, b.opener) && strings.Contains(closer, b.closer)
	})
}

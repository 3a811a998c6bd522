// Package code is the small structured language in which package descent writes a
// parser's functions. A target prints it in its own language.
//
// A function has the offset Pos as its parameter, and returns the offset after its
// match or Fail. It reads the input, and calls other functions and the [Routine]s
// of the target's runtime.
package code

import "github.com/neztrans/neztrans/nezir"

// An Expr is an expression. Those that are conditions have no side effects.
type Expr interface{ isExpr() }

// A Var is a variable or constant that every function can use.
type Var uint8

// The variables. All have the type of an offset.
const (
	Pos     Var = iota
	End         // the length of the input
	Fail        // what stands in place of an offset after a failure
	Unknown     // what Recall returns for a call that it has not seen
	Edits       // the height of the stack of edits; setting it drops those above
	Symbols     // the height of the stack of symbols
	Work        // the memo's count of work
)

// A Local is a variable of the type of an offset, which one Let declares. Locals
// that are never needed at once may have the same name.
type Local struct{ Name string }

// These are constants.
type (
	Bool bool
	Int  int
	Byte byte
	Mask uint64
	Text string // any bytes
	// A Table is the number of a table of symbols.
	Table int
	// A SymbolKind is the name of a constant of the runtime.
	SymbolKind string
	// A Tag has the identifier of its constant. The zero value is no tag.
	Tag struct{ ID, Text string }
	// A Label has the identifier of its constant. The zero value is no label.
	Label struct{ ID, Text string }
	// A Replacement is a leaf's text, with its number in the plan.
	Replacement struct {
		Number int
		Text   string
	}
	// Chars names a table of characters, which holds that many bounds.
	Chars struct {
		ID     string
		Bounds int
	}
)

// The kinds of symbol.
const (
	Barrier       SymbolKind = "barrier" // hides the earlier symbols of its table
	PlainSymbol   SymbolKind = "plainSymbol"
	IndexedSymbol SymbolKind = "indexedSymbol" // in a table that is searched
	CountSymbol   SymbolKind = "countSymbol"
)

// ByteAt is the byte of the input that lies so far past Pos. It exists.
type ByteAt int

// An Op is a binary operator, spelled as in C.
type Op string

// The operators.
const (
	Or           Op = "||"
	And          Op = "&&"
	Equal        Op = "=="
	NotEqual     Op = "!="
	Less         Op = "<"
	LessEqual    Op = "<="
	Greater      Op = ">"
	GreaterEqual Op = ">="
	Add          Op = "+"
	Subtract     Op = "-"
	BitOr        Op = "|"
	BitAnd       Op = "&"
	ShiftRight   Op = ">>"
)

// A Binary is X Op Y.
type Binary struct {
	X  Expr
	Op Op
	Y  Expr
}

// Not is the opposite of an InRange, InSet, LookingAt or Call. See [Negate].
type Not struct{ X Expr }

// InRange tests a byte against a range of two bytes or more.
type InRange struct {
	At     ByteAt
	Lo, Hi byte
}

// InSet tests the byte at Pos, which exists. Number is the set's bit in the plan's Classes.
type InSet struct {
	Set    nezir.ByteSet
	Number int
}

// LookingAt tests whether the text stands at Pos. The input may end before it does.
type LookingAt string

// A Call calls the runtime.
type Call struct {
	Routine Routine
	Args    []Expr
}

// A RuleCall calls another function of the plan, at Pos.
type RuleCall struct {
	Name       string
	Deep       bool // it has an Enter, and so has its caller
	Infallible bool // it never returns Fail
}

// A Scan matches regular expressions in turn, at Pos, and is the offset after them or
// Fail. They use no symbols, their edits are unwanted, and their calls do not recur.
type Scan struct {
	Items      []*nezir.Expr
	Infallible bool
}

// Source is an operand in the target's own language. A [Notation] makes these.
type Source string

func (Var) isExpr()         {}
func (*Local) isExpr()      {}
func (Bool) isExpr()        {}
func (Int) isExpr()         {}
func (Byte) isExpr()        {}
func (Mask) isExpr()        {}
func (Text) isExpr()        {}
func (Table) isExpr()       {}
func (SymbolKind) isExpr()  {}
func (Tag) isExpr()         {}
func (Label) isExpr()       {}
func (Replacement) isExpr() {}
func (Chars) isExpr()       {}
func (ByteAt) isExpr()      {}
func (Binary) isExpr()      {}
func (Not) isExpr()         {}
func (InRange) isExpr()     {}
func (InSet) isExpr()       {}
func (LookingAt) isExpr()   {}
func (*Call) isExpr()       {}
func (RuleCall) isExpr()    {}
func (*Scan) isExpr()       {}
func (Source) isExpr()      {}

// Apply returns x op y.
func Apply(x Expr, op Op, y Expr) Expr { return Binary{x, op, y} }

var opposites = map[Op]Op{
	Equal: NotEqual, NotEqual: Equal, Less: GreaterEqual, GreaterEqual: Less, Greater: LessEqual, LessEqual: Greater,
}

// Negate returns the opposite of a condition.
func Negate(c Expr) Expr {
	switch c := c.(type) {
	case Bool:
		return !c
	case Not:
		return c.X
	case Binary:
		switch c.Op {
		case And:
			return Either(Negate(c.X), Negate(c.Y))
		case Or:
			return Both(Negate(c.X), Negate(c.Y))
		}
		return Binary{c.X, opposites[c.Op], c.Y}
	}
	return Not{c}
}

// Both returns c && d.
func Both(c, d Expr) Expr { return connect(c, And, d, true) }

// Either returns c || d.
func Either(c, d Expr) Expr { return connect(c, Or, d, false) }

func connect(c Expr, op Op, d Expr, neutral Bool) Expr {
	switch {
	case c == neutral || d == !neutral:
		return d
	case d == neutral || c == !neutral:
		return c
	}
	return Binary{c, op, d}
}

// WalkExpr visits e and all inside it.
func WalkExpr(e Expr, visit func(Expr)) {
	visit(e)
	switch e := e.(type) {
	case Binary:
		WalkExpr(e.X, visit)
		WalkExpr(e.Y, visit)
	case Not:
		WalkExpr(e.X, visit)
	case *Call:
		for _, arg := range e.Args {
			WalkExpr(arg, visit)
		}
	}
}

package code

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

// A Notation spells expressions in a language with infix operators.
type Notation struct {
	And, Or, Not string // such as "&&", "||" and "!"
	// Equal and NotEqual, if not empty, stand for "==" and "!=".
	Equal, NotEqual string
	// Lower turns any expression but a Binary, Not, Local, Int or Source into those.
	// Its result may hold more for it to lower.
	Lower func(Expr) Expr
}

// Spell returns an expression as source text.
func (n Notation) Spell(e Expr) string {
	switch e := n.lowered(e).(type) {
	case Binary:
		op := string(e.Op)
		switch e.Op {
		case And:
			op = n.And
		case Or:
			op = n.Or
		case Equal:
			op = cmp.Or(n.Equal, op)
		case NotEqual:
			op = cmp.Or(n.NotEqual, op)
		}
		return n.operand(e.X, e.Op) + " " + op + " " + n.operand(e.Y, e.Op)
	case Not:
		return n.Not + n.Spell(e.X)
	case *Local:
		return e.Name
	case Int:
		return strconv.Itoa(int(e))
	default:
		return string(e.(Source))
	}
}

// SpellAll spells each of the expressions.
func (n Notation) SpellAll(list []Expr) []string {
	texts := make([]string, len(list))
	for i, e := range list {
		texts[i] = n.Spell(e)
	}
	return texts
}

func (n Notation) lowered(e Expr) Expr {
	switch e := e.(type) {
	case Binary, *Local, Int, Source:
		return e
	case Not:
		return Negate(n.lowered(e.X))
	}
	return n.lowered(n.Lower(e))
}

// operand spells e inside parent. It has brackets wherever languages differ in
// precedence, or a compiler would ask for them.
func (n Notation) operand(e Expr, parent Op) string {
	e = n.lowered(e)
	inner, isBinary := e.(Binary)
	switch {
	case !isBinary:
	case inner.Op == And || inner.Op == Or:
		if inner.Op != parent {
			return "(" + n.Spell(e) + ")"
		}
	case inner.Op == BitOr || inner.Op == BitAnd || inner.Op == ShiftRight:
		return "(" + n.Spell(e) + ")"
	}
	return n.Spell(e)
}

// LowerAsInC is the end of a Notation's Lower, for the constants and tests that its
// language writes as C does.
func LowerAsInC(e Expr) Expr {
	switch e := e.(type) {
	case Byte:
		return Source(e.Quoted())
	case Mask:
		return Sourcef("%#x", uint64(e))
	case Table:
		return Int(e)
	case SymbolKind:
		return Source(e)
	case Replacement:
		return Int(e.Number)
	case InRange:
		return e.comparisons()
	}
	panic(Unexpected(e))
}

// SpellAsInC spells an assignment, a call or a return as C does, without the semicolon.
func (n Notation) SpellAsInC(s Stmt) string {
	switch s := s.(type) {
	case Let:
		return s.Local.Name + " = " + n.Spell(s.Value)
	case Set:
		return n.Spell(s.Var) + " = " + n.Spell(s.Value)
	case Advance:
		if s.By == Int(1) {
			return "pos++"
		}
		return "pos += " + n.Spell(s.By)
	case Do:
		return n.Spell(s.Call)
	case Return:
		return "return " + n.Spell(s.Value)
	}
	panic(Unexpected(s))
}

// Sourcef returns formatted Source.
func Sourcef(format string, args ...any) Source { return Source(fmt.Sprintf(format, args...)) }

// Offset returns the offset of the byte.
func (b ByteAt) Offset() Expr {
	if b == 0 {
		return Pos
	}
	return Binary{Pos, Add, Int(b)}
}

// comparisons returns the test as comparisons of the byte.
func (r InRange) comparisons() Expr {
	switch {
	case r.Lo == 0x80 && r.Hi == 0xBF: // a continuation byte of UTF-8
		return Binary{Binary{r.At, ShiftRight, Int(6)}, Equal, Int(2)}
	case r.Lo == 0:
		return Binary{r.At, LessEqual, Byte(r.Hi)}
	case r.Hi == 0xFF:
		return Binary{r.At, GreaterEqual, Byte(r.Lo)}
	}
	return Both(Binary{r.At, GreaterEqual, Byte(r.Lo)}, Binary{r.At, LessEqual, Byte(r.Hi)})
}

// BitTest returns the test, given a format for the entry of Classes that has the number
// of the table as its argument, such as "classes[%d][in[pos]]".
func (s InSet) BitTest(entry string) Expr {
	return Binary{Binary{Sourcef(entry, s.Number/8), BitAnd, Int(1 << (s.Number % 8))}, NotEqual, Int(0)}
}

// Fits returns the condition that the input has room for the text.
func (text LookingAt) Fits() Expr {
	return Binary{Binary{End, Subtract, Pos}, GreaterEqual, Int(len(text))}
}

// Quoted spells the byte as C and Go do: in quotes if it is printable, or else in hex.
func (b Byte) Quoted() string {
	if b == '\t' || b == '\n' || b == '\r' || ' ' <= b && b <= '~' {
		return strconv.QuoteRune(rune(b))
	}
	return fmt.Sprintf("0x%02x", byte(b))
}

// Values returns the bytes of the case, each as a Byte.
func (c Case) Values() []Expr {
	var values []Expr
	for _, b := range emit.Members(c.Bytes) {
		values = append(values, Byte(b))
	}
	return values
}

// Unexpected is what a printer panics with when it meets a kind of expression or
// statement that its target never gets: a bug, which must not become a wrong parser.
func Unexpected(node any) string { return fmt.Sprintf("neztrans: internal error: unexpected %T", node) }

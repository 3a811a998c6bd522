package descent

import (
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/nezir"
)

// A lookahead is a set of what can come next: bytes, and the end of the input.
// The writer tracks one, to leave out tests that an earlier test has decided.
type lookahead struct {
	bytes nezir.ByteSet
	end   bool
}

var anything = lookahead{nezir.ByteSet{}.Complement(), true}

// admits returns the lookahead set on which e may succeed.
func admits(e *nezir.Expr) lookahead { return lookahead{e.Admits(), e.Nullable} }

// certain returns the lookahead set on which e cannot fail.
func certain(e *nezir.Expr) lookahead {
	if e.Infallible {
		return anything
	}
	return lookahead{bytes: e.Single.Union(e.Skip)}
}

func (l lookahead) and(m lookahead) lookahead {
	return lookahead{l.bytes.Intersect(m.bytes), l.end && m.end}
}
func (l lookahead) or(m lookahead) lookahead {
	return lookahead{l.bytes.Union(m.bytes), l.end || m.end}
}
func (l lookahead) minus(m lookahead) lookahead {
	return lookahead{l.bytes.Minus(m.bytes), l.end && !m.end}
}
func (l lookahead) isEmpty() bool { return l == lookahead{} }

func (l lookahead) within(set nezir.ByteSet) bool { return l.minus(lookahead{bytes: set}).isEmpty() }

var (
	always code.Expr = code.Bool(true)
	never  code.Expr = code.Bool(false)
	inside           = code.Apply(code.Pos, code.Less, code.End)
)

const byteAhead = code.ByteAt(0)

// test returns the condition that what comes next, which is in next, is in want.
func (w *writer) test(want, next lookahead) code.Expr {
	if next.end && want.end {
		return code.Negate(w.test(anything.minus(want), next))
	}
	c := w.testByte(want.bytes, next.bytes)
	if next.end {
		return code.Both(inside, c)
	}
	return c
}

func (w *writer) testByte(want, next nezir.ByteSet) code.Expr {
	yes, no := next.Intersect(want), next.Minus(want)
	switch ranges := yes.Ranges(); {
	case yes.IsEmpty():
		return never
	case no.IsEmpty():
		return always
	case yes.Len() == 1:
		return inRange(byteAhead, ranges[0])
	case no.Len() == 1:
		return code.Negate(inRange(byteAhead, no.Ranges()[0]))
	case yes.Len() == 2 && len(ranges) == 2 && ranges[0].Lo|0x20 == ranges[1].Lo: // as the two cases of a letter are
		return code.Apply(code.Apply(byteAhead, code.BitOr, code.Int(0x20)), code.Equal, code.Byte(ranges[1].Lo))
	case len(ranges) == 1:
		return inRange(byteAhead, ranges[0])
	}
	return code.InSet{Set: want, Number: w.SetNumber(want)}
}

func inRange(b code.ByteAt, r nezir.ByteRange) code.Expr {
	if r.Lo == r.Hi {
		return code.Apply(b, code.Equal, code.Byte(r.Lo))
	}
	return code.InRange{At: b, Lo: r.Lo, Hi: r.Hi}
}

// fits returns the condition that the input has the byte.
func fits(b code.ByteAt) code.Expr { return code.Apply(b.Offset(), code.Less, code.End) }

// lookingAt returns the condition that text, of two bytes or more, comes next.
func (w *writer) lookingAt(text string, next lookahead) code.Expr {
	if len(text) == 2 && next.within(nezir.ByteRange{Lo: text[0], Hi: text[0]}.Set()) {
		return code.Both(fits(1), code.Apply(code.ByteAt(1), code.Equal, code.Byte(text[1])))
	}
	return code.LookingAt(text)
}

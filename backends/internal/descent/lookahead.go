package descent

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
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
func (l lookahead) minus(m lookahead) lookahead {
	return lookahead{l.bytes.Minus(m.bytes), l.end && !m.end}
}
func (l lookahead) isEmpty() bool { return l == lookahead{} }

func (l lookahead) within(set nezir.ByteSet) bool { return l.minus(lookahead{bytes: set}).isEmpty() }

// spell writes a byte as both languages do.
func spell(b byte) string {
	if b == '\t' || b == '\n' || b == '\r' || ' ' <= b && b <= '~' {
		return strconv.QuoteRune(rune(b))
	}
	return fmt.Sprintf("0x%02x", b)
}

// A cond is a condition without side effects, and its opposite.
type cond struct{ yes, no string }

var (
	always = cond{"true", "false"}
	never  = always.not()
	inside = cond{"pos < end", "pos >= end"}
)

func compare(a, b string) cond { return cond{a + " == " + b, a + " != " + b} }
func holds(call string) cond   { return cond{call, "!" + call} }

func (c cond) not() cond { return cond{c.no, c.yes} }

// and joins conditions. It adds no brackets: c and d hold no bare || in yes.
func (c cond) and(d cond) cond {
	switch {
	case c == always || d == never:
		return d
	case d == always || c == never:
		return c
	}
	return cond{c.yes + " && " + d.yes, c.no + " || " + d.no}
}

// or joins conditions, with the brackets that make the result fit for and.
func (c cond) or(d cond) cond {
	switch {
	case c == never || d == always:
		return d
	case d == never || c == always:
		return c
	}
	bracketed := func(code string) string {
		if strings.Contains(code, " && ") || strings.Contains(code, " || ") {
			return "(" + code + ")"
		}
		return code
	}
	return cond{"(" + bracketed(c.yes) + " || " + bracketed(d.yes) + ")", "(" + bracketed(c.no) + " && " + bracketed(d.no) + ")"}
}

// test returns the condition that what comes next, which is in next, is in want.
func (w *writer) test(want, next lookahead) cond {
	if next.end && want.end {
		return w.test(anything.minus(want), next).not()
	}
	c := w.testByte(want.bytes, next.bytes)
	if next.end {
		return inside.and(c)
	}
	return c
}

func (w *writer) testByte(want, next nezir.ByteSet) cond {
	yes, no := next.Intersect(want), next.Minus(want)
	switch ranges := yes.Ranges(); {
	case yes.IsEmpty():
		return never
	case no.IsEmpty():
		return always
	case yes.Len() == 1:
		return compare("in[pos]", spell(ranges[0].Lo))
	case no.Len() == 1:
		return compare("in[pos]", spell(emit.Members(no)[0])).not()
	case yes.Len() == 2 && len(ranges) == 2 && ranges[0].Lo|0x20 == ranges[1].Lo: // as the two cases of a letter are
		return compare("(in[pos] | 0x20)", spell(ranges[1].Lo))
	case len(ranges) == 1:
		return inRange("in[pos]", ranges[0])
	}
	return compare(w.class(want), "0").not()
}

// inRange returns the condition that the byte b is in r.
func inRange(b string, r nezir.ByteRange) cond {
	switch {
	case r.Lo == r.Hi:
		return compare(b, spell(r.Lo))
	case r.Lo == 0x80 && r.Hi == 0xBF: // a continuation byte of UTF-8
		return compare(b+" >> 6", "2")
	}
	c := always
	if r.Lo > 0 {
		c = c.and(cond{b + " >= " + spell(r.Lo), b + " < " + spell(r.Lo)})
	}
	if r.Hi < 0xFF {
		c = c.and(cond{b + " <= " + spell(r.Hi), b + " > " + spell(r.Hi)})
	}
	return c
}

// span moves pos over the bytes of set.
func (w *writer) span(set nezir.ByteSet) {
	switch stops := emit.Members(set.Complement()); len(stops) {
	case 0:
		w.do("pos = end")
	case 1:
		w.do("pos = " + w.syntax.Call("skipTo", "pos", spell(stops[0])))
	case 2:
		w.do("pos = " + w.syntax.Call("skipToEither", "pos", spell(stops[0]), spell(stops[1])))
	default:
		w.add(Stmt{Kind: While, Cond: w.test(lookahead{bytes: set}, anything).yes})
	}
}

// A route sends some of what can come next to a label.
type route struct {
	on lookahead
	to Label
}

const (
	minSwitch = 3  // routes that are worth a switch
	maxCase   = 16 // bytes in one of its cases; a larger set is tested by table
)

// dispatch jumps along the routes, which do not overlap. It returns what is
// left of next for the code that follows.
func (w *writer) dispatch(routes []route, next lookahead) lookahead {
	var cases []Case
	rest := next
	for _, r := range routes {
		rest = rest.minus(r.on)
	}
	var fallback Label // the last route needs no test if nothing else is left
	if rest.isEmpty() && len(routes) > 0 {
		fallback = routes[len(routes)-1].to
	}
	isCase := func(r route) bool { return !r.on.end && r.on.bytes.Len() <= maxCase && r.to != fallback }
	rest = next
	for _, r := range routes {
		if isCase(r) {
			c := Case{To: r.to}
			for _, b := range emit.Members(r.on.bytes) {
				c.Bytes = append(c.Bytes, spell(b))
			}
			cases, rest = append(cases, c), rest.minus(r.on)
		}
	}
	if len(cases) >= minSwitch {
		s := Stmt{Kind: Switch, Cases: cases}
		if next.end {
			s.Cond = inside.yes
		}
		w.add(s)
		routes, next = slices.DeleteFunc(routes, isCase), rest
	}
	for _, r := range routes {
		c := always
		if r.on != next {
			c = w.test(r.on, next)
		}
		w.branch(c, "", r.to)
		next = next.minus(r.on)
	}
	return next
}

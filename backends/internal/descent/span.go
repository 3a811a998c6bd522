package descent

import (
	"slices"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

var (
	nonASCII = nezir.ByteRange{Lo: utf8.RuneSelf, Hi: 0xFF}.Set()
	isASCII  = code.Apply(byteAhead, code.Less, code.Byte(utf8.RuneSelf))
)

// span moves pos over the bytes of set.
func (w *writer) span(set nezir.ByteSet) {
	if w.scannedSpan(set) {
		return
	}
	switch stops := emit.Members(set.Complement()); len(stops) {
	case 256:
	case 0:
		w.moveTo(code.End)
	case 1:
		w.moveTo(call(code.SkipTo, code.Pos, code.Byte(stops[0])))
	case 2:
		w.moveTo(call(code.SkipToEither, code.Pos, code.Byte(stops[0]), code.Byte(stops[1])))
	default:
		w.add(&code.Loop{
			Name: &code.Name{Text: "span"},
			Cond: w.test(lookahead{bytes: set}, anything),
			Body: w.nested(func() { w.stride(set) }),
		})
	}
}

const (
	maxLayout = 8  // bytes in a set with the space, for it to count as layout
	minRange  = 8  // bytes in a range whose runs may be long
	minText   = 64 // bytes in a set that counts as text
)

// stride moves pos over one byte of set and, if a few comparisons describe the bytes
// that are likely to follow, over whole blocks of those. The loop around it takes the rest.
func (w *writer) stride(set nezir.ByteSet) {
	ascii := set.Minus(nonASCII)
	stride := strideOver(ascii)
	switch {
	case stride == nil || !w.target.HasStrides:
		w.advance(1)
	case ascii == set:
		w.moveTo(stride)
	default: // a stride would stop at once in text outside ASCII
		w.add(&code.If{
			Cond: isASCII,
			Then: w.nested(func() { w.moveTo(stride) }),
			Else: w.nested(func() { w.advance(1) }),
		})
	}
}

// strideOver returns the stride, from the byte after pos, that suits a set of ASCII, or nil.
func strideOver(set nezir.ByteSet) code.Expr {
	from, ranges := code.ByteAt(1).Offset(), set.Ranges()
	lo, stops := asText(set)
	switch {
	case set.Has(' ') && set.Len() <= maxLayout:
		return call(code.StrideSpaces, from)
	case len(ranges) == 1 && set.Len() >= minRange:
		return call(code.StrideRange, from, code.Byte(ranges[0].Lo), code.Byte(ranges[0].Hi))
	case set.Len() < minText || len(stops) > 2:
		return nil
	case len(stops) == 0:
		return call(code.StrideRange, from, code.Byte(lo), code.Byte(utf8.RuneSelf-1))
	}
	return call(code.StrideText, from, code.Byte(lo), code.Byte(stops[0]), code.Byte(stops[len(stops)-1]))
}

// asText describes most of a set as the ASCII bytes from lo on, but for stops. Lo lies
// after each control character, or space, that the set lacks.
func asText(set nezir.ByteSet) (lo byte, stops []byte) {
	stops = emit.Members(set.Union(nonASCII).Complement())
	for len(stops) > 0 && stops[0] <= ' ' {
		lo, stops = stops[0]+1, stops[1:]
	}
	return lo, stops
}

// charRun starts a turn of a loop over e, at a byte that exists. If e takes any character
// outside ASCII, the turn takes a whole run of them.
func (w *writer) charRun(e *nezir.Expr, loop *code.Name) {
	if !w.target.HasStrides || !w.analysis.takesAnyChar(e) {
		return
	}
	w.when(code.Negate(isASCII), func() {
		after := w.let("after", call(code.StrideChars, code.Pos))
		w.when(code.Apply(after, code.NotEqual, code.Pos), func() {
			w.moveTo(after)
			w.add(code.Continue{Name: loop})
		})
	})
}

// takesAnyChar reports whether e, at a well-formed character outside ASCII, is sure to
// consume just that and to do nothing else.
func (s *analysis) takesAnyChar(e *nezir.Expr) bool {
	switch e.Op {
	case nezir.OpClass:
		return s.chars.Of(e).HasAll()
	case nezir.OpCall:
		return !e.Rule.Recursive && s.takesAnyChar(e.Rule.Body)
	case nezir.OpChoice:
		i := slices.IndexFunc(e.Sub, func(a *nezir.Expr) bool { return !a.Admits().Intersect(nonASCII).IsEmpty() })
		return i >= 0 && s.takesAnyChar(e.Sub[i])
	}
	return false
}

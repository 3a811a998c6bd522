package python

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// This file translates regular expressions of a grammar for the module re. Each part of a
// pattern can match in one way only, as in a PEG, since choices are atomic and loops possessive.
//
// Before Python 3.11.5, a possessive loop does not go back to the start of a turn that
// fails (CPython's gh-100061 and gh-106052). An atomic group does, so the body of
// every loop is one of those, or a single byte.

// matchCost is the time of a call of a pattern, in tests of a byte.
const matchCost = 4

// worthScanning reports whether a pattern is quicker than statements.
func worthScanning(items []*nezir.Expr) bool {
	if len(items) == 1 && (items[0].Op == nezir.OpStar || items[0].Op == nezir.OpPlus) {
		return true
	}
	return cost(items) >= matchCost
}

// cost estimates the time of statements.
func cost(items []*nezir.Expr) (total int) {
	for _, e := range items {
		switch {
		case e.IsSet():
			total++
		case e.Op == nezir.OpCall:
			total += cost([]*nezir.Expr{e.Rule.Body})
		case e.Op == nezir.OpStar && isRare(e.First):
			total += 2
		case e.Op == nezir.OpStar, e.Op == nezir.OpPlus, e.Op == nezir.OpClass:
			total += matchCost
		case e.Op == nezir.OpLiteral, e.Op == nezir.OpCaseless:
			total += 2
		default:
			total += cost(e.Sub)
		}
	}
	return total
}

// isRare guesses whether a loop that starts with those bytes mostly matches nothing, as layout does.
func isRare(first nezir.ByteSet) bool { return first.Len() < 10 }

var (
	inPattern = emit.Escaper{Signs: `"$()*+.?[]^{|}`, Numeric: `\x%02x`}
	inClass   = emit.Escaper{Signs: `"&-[]^|~`, Numeric: `\x%02x`} // re warns of "&&" and the like
)

// sequence returns the pattern of items in turn.
func sequence(items []*nezir.Expr) string {
	var b strings.Builder
	for _, e := range items {
		b.WriteString(pattern(e))
	}
	return b.String()
}

func pattern(e *nezir.Expr) string {
	if e.IsSet() {
		return class(e.Single)
	}
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty, nezir.OpTag, nezir.OpReplace:
		return ""
	case nezir.OpFail:
		return "(?!)"
	case nezir.OpSet:
		return class(e.Set)
	case nezir.OpLiteral:
		return inPattern.Text(e.Text)
	case nezir.OpCaseless:
		return "(?i:" + inPattern.Text(e.Text) + ")"
	case nezir.OpCall:
		return pattern(e.Rule.Body)
	case nezir.OpSeq, nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpResolve, nezir.OpGrow:
		return sequence(e.Sub)
	case nezir.OpChoice, nezir.OpClass:
		return atom(e)
	case nezir.OpOption:
		return atom(e.Sub[0]) + "?+"
	case nezir.OpStar:
		return star(e.Sub[0])
	case nezir.OpPlus:
		return plus(e.Sub[0])
	case nezir.OpAnd:
		return "(?=" + branches(e.Sub[0]) + ")"
	case nezir.OpNot:
		return "(?!" + branches(e.Sub[0]) + ")"
	case nezir.OpBlock: // it holds no symbol
		return pattern(e.Sub[0])
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpLocal, nezir.OpScan, nezir.OpRepeat, // these are not regular
		nezir.OpTimes, nezir.OpBounds, nezir.OpOn, nezir.OpIf, nezir.OpName, nezir.OpToken, nezir.OpWatch: // emit.Prepare refuses these
	}
	panic(emit.Unexpected(e))
}

// atom returns a pattern that a possessive suffix may follow.
func atom(e *nezir.Expr) string {
	if e.IsSet() && !e.Single.IsEmpty() {
		return class(e.Single)
	}
	return "(?>" + branches(e) + ")"
}

// branches returns a pattern for the whole inside of an atomic group or a lookahead.
func branches(e *nezir.Expr) string { return strings.Join(alternatives(e, nezir.ByteSet{}), "|") }

// alternatives returns the patterns of e's alternatives, short of those that need a byte of absent.
func alternatives(e *nezir.Expr, absent nezir.ByteSet) (list []string) {
	switch {
	case !absent.IsEmpty() && !e.Nullable && e.First.Minus(absent).IsEmpty():
	case e.IsSet():
		list = append(list, class(e.Single))
	case e.Op == nezir.OpCall:
		return alternatives(e.Rule.Body, absent)
	case e.Op == nezir.OpChoice:
		for _, sub := range e.Sub {
			list = append(list, alternatives(sub, absent)...)
		}
	case e.Op == nezir.OpClass:
		for _, ranges := range emit.UTF8Sequences(e.Chars) {
			text := ""
			for _, r := range ranges {
				text += class(r.Set())
			}
			list = append(list, text)
		}
		switch {
		case e.Set.Minus(absent).IsEmpty():
		case emit.BytesFirst(e):
			list = slices.Insert(list, 0, class(e.Set))
		default:
			list = append(list, class(e.Set))
		}
	default:
		list = append(list, pattern(e))
	}
	return list
}

// star runs over the bytes that e surely takes alone without a turn of the outer loop.
func star(e *nezir.Expr) string {
	if e.Single.IsEmpty() {
		return atom(e) + "*+"
	}
	span := class(e.Single) + "*+"
	switch others := alternatives(e, e.Single); len(others) {
	case 0:
		return span
	case 1:
		return span + "(?>" + others[0] + span + ")*+"
	default:
		return span + "(?>(?:" + strings.Join(others, "|") + ")" + span + ")*+"
	}
}

func plus(e *nezir.Expr) string {
	if e.Single.IsEmpty() || e.IsSet() {
		return atom(e) + "++"
	}
	return "(?>" + strings.Join(slices.Insert(alternatives(e, e.Single), 0, class(e.Single)+"++"), "|") + ")++"
}

// class returns the pattern of one byte of a set.
func class(set nezir.ByteSet) string {
	switch {
	case set.IsEmpty():
		return "(?!)"
	case set.IsFull():
		return "."
	case set.Len() == 1:
		return inPattern.Byte(emit.Members(set)[0])
	case set.Has(0) && set.Has(0xFF):
		return "[^" + inClass.Class(set.Complement()) + "]"
	}
	return "[" + inClass.Class(set) + "]"
}

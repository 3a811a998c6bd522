package peggy

// Peggy reads UTF-16 units, so it takes a character beyond U+FFFF, an astral one,
// as a high and then a low surrogate. Nez takes it whole or not at all.

import (
	"cmp"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf16"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

const (
	firstHigh, lastHigh = 0xD800, 0xDBFF
	firstLow, lastLow   = 0xDC00, 0xDFFF
	firstAstral         = 0x10000
)

// maxPairRanges bounds the ranges that all the surrogate pairs of a grammar come to.
const maxPairRanges = 100_000

// A class matches one UTF-16 unit or, if it is unicode, one character.
type class struct {
	members          []nez.Member
	negated, unicode bool
}

func isPair(high, low rune) bool { return utf16.DecodeRune(high, low) != unicode.ReplacementChar }

// clip returns what the members have from lo to hi, as ascending ranges that do not touch.
func clip(members []nez.Member, lo, hi rune) []nez.Member {
	var ranges []nez.Member
	for _, m := range slices.SortedFunc(slices.Values(members), func(a, b nez.Member) int { return cmp.Compare(a.Lo, b.Lo) }) {
		if m.Property == "" && m.Lo <= hi && m.Hi >= lo {
			ranges = appendRange(ranges, max(m.Lo, lo), min(m.Hi, hi))
		}
	}
	return ranges
}

func appendRange(ranges []nez.Member, lo, hi rune) []nez.Member {
	if n := len(ranges); n > 0 && lo <= ranges[n-1].Hi+1 {
		ranges[n-1].Hi = max(ranges[n-1].Hi, hi)
		return ranges
	}
	return append(ranges, nez.Member{Lo: lo, Hi: hi})
}

// surrogates tells whether a class matches any surrogate on its own, and whether all.
func (c class) surrogates() (some, all bool) {
	if c.unicode {
		return false, false
	}
	listed := clip(c.members, firstHigh, lastLow)
	some, all = len(listed) > 0, slices.Equal(listed, []nez.Member{{Lo: firstHigh, Hi: lastLow}})
	if c.negated {
		return !all, !some
	}
	return some, all
}

// characters returns the members without surrogates. A high one stands for the
// characters that start with it.
func (c class) characters() []nez.Member {
	var members []nez.Member
	for _, m := range c.members {
		if m.Hi < firstHigh || m.Lo > lastLow {
			members = append(members, m)
			continue
		}
		members = append(members, clip([]nez.Member{m}, 0, firstHigh-1)...)
		members = append(members, clip([]nez.Member{m}, lastLow+1, unicode.MaxRune)...)
	}
	if c.unicode {
		return members
	}
	for _, m := range clip(c.members, firstHigh, lastHigh) {
		lo, hi := utf16.DecodeRune(m.Lo, firstLow), utf16.DecodeRune(m.Hi, lastLow)
		if n := len(members); n > 0 && members[n-1].Hi+1 == lo {
			members[n-1].Hi = hi
		} else {
			members = append(members, nez.Member{Lo: lo, Hi: hi})
		}
	}
	return members
}

// unitsWithin returns the ranges of a class, or of a call of one, that has nothing outside lo to hi.
func unitsWithin(e *expr, lo, hi rune) []nez.Member {
	if e.op == opCall {
		e = e.rule.body
	}
	if e.op != opClass || e.class.negated || e.class.unicode ||
		slices.ContainsFunc(e.class.members, func(m nez.Member) bool { return m.Lo < lo || m.Hi > hi }) {
		return nil
	}
	return clip(e.class.members, lo, hi)
}

// joinSurrogatePairs replaces high surrogates that are followed by low ones with
// the characters that they encode.
func (g *grammar) joinSurrogatePairs() {
	room := maxPairRanges
	g.each(func(_ *rule, e *expr) {
		if e.op != opSequence || room < 0 {
			return
		}
		items := []item{e.items[0]}
		for _, second := range e.items[1:] {
			first := &items[len(items)-1]
			ranges := encodedBy(unitsWithin(first.expr, firstHigh, lastHigh), unitsWithin(second.expr, firstLow, lastLow))
			if ranges == nil {
				items = append(items, second)
				continue
			}
			if room -= len(ranges); room < 0 {
				g.src.Error(first.at, "limit", fmt.Sprintf("the surrogate pairs come to more than the limit of %d ranges", maxPairRanges))
				return
			}
			*first = item{
				expr:  &expr{op: opClass, at: first.at, class: class{members: ranges, unicode: true}},
				label: cmp.Or(first.label, second.label), plucked: first.plucked || second.plucked,
				above: first.above, after: slices.Concat(first.after, second.above, second.after),
			}
		}
		e.items = items
	})
}

// encodedBy returns the characters that have one of the high and one of the low surrogates.
func encodedBy(highs, lows []nez.Member) []nez.Member {
	var ranges []nez.Member
	for _, highRange := range highs {
		for high := highRange.Lo; high <= highRange.Hi; high++ {
			for _, low := range lows {
				ranges = appendRange(ranges, utf16.DecodeRune(high, low.Lo), utf16.DecodeRune(high, low.Hi))
			}
		}
	}
	return ranges
}

// warnOfSplitPairs warns where Peggy takes half of an astral character, unless a
// loop goes on to take the other half, or only a lookahead has seen it.
func (g *grammar) warnOfSplitPairs(starts []*rule) {
	takesHalf := newProperty(func(e *expr, holds property) bool {
		switch e.op {
		case opClass:
			_, all := e.class.surrogates()
			return all
		case opChoice, opText:
			return holds.some(e.items)
		case opSequence:
			sole := e.soleConsumer()
			return sole != nil && holds(sole)
		default:
			return e.isLoop() && len(e.items) == 1 && holds(e.operand())
		}
	})
	absorbs := newProperty(func(e *expr, holds property) bool {
		if e.op == opText || e.op == opSequence {
			return holds(e.operand())
		}
		return e.isLoop() && e.least == 0 && takesHalf(e)
	})
	type state struct {
		*expr
		absorbed bool // what follows takes a low surrogate that is left over
	}
	seen := map[state]bool{}
	var visit func(e *expr, absorbed bool)
	visit = func(e *expr, absorbed bool) {
		if seen[state{e, absorbed}] {
			return
		}
		seen[state{e, absorbed}] = true
		switch e.op {
		case opCall:
			visit(e.rule.body, absorbed)
		case opClass:
			switch some, all := e.class.surrogates(); {
			case some && !all:
				g.src.Warn(e.at, "utf-16", "a surrogate outside a pair has no UTF-8: a high one is imported as the characters that start with it, and a low one as none",
					`write the characters themselves, as in [\u{1F600}-\u{1F64F}]`)
			case all && !absorbed:
				g.src.Warn(e.at, "utf-16", "Peggy takes half of a character beyond U+FFFF here, and the imported grammar takes all of it",
					"a class with the flag u, such as [^]u, takes all of it in Peggy too")
			}
		case opSequence:
			for i, it := range e.items {
				if i+1 < len(e.items) {
					visit(it.expr, absorbs(e.items[i+1].expr))
				} else {
					visit(it.expr, absorbed)
				}
			}
		case opRepeat:
			for _, it := range e.items {
				visit(it.expr, e.most == 1 && absorbed || e.least <= 1 && takesHalf(e))
			}
		default:
			for _, it := range e.items {
				visit(it.expr, absorbed || e.isLookahead())
			}
		}
	}
	for _, r := range starts {
		visit(r.body, false)
	}
}

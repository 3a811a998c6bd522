package nezir

import (
	"fmt"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/internal/ucd"
)

// maxRanges bounds the ranges of all classes together, each counted where it is
// written. \p{L} has about 700.
const maxRanges = 2_000_000

func (b *builder) class(written syntax.Token) *Expr {
	offset := written.Pos.Offset
	if b.ranges > maxRanges {
		return &Expr{Op: OpFail, Offset: offset}
	}
	t, caseless := syntax.Caseless(written)
	ranges := syntax.Ranges(t)
	b.checkClass(t, ranges)
	var set charSet
	for i, r := range ranges {
		lo, hi := r.Lo.Value, r.Hi.Value
		switch {
		case r.Lo.Property != "":
			b.addProperty(&set, r.Lo)
		case max(lo, hi) > utf8.MaxRune:
			b.broken(r.Lo.Offset, `there is no character past \u{10FFFF}`)
		case lo > hi:
			b.found.add(r.Lo.Offset, Warning, "reversed-range", "this range is reversed, so it adds nothing to the class",
				`swap its ends, or write \- for a hyphen`)
			end := syntax.End(t) - len("]")
			if i+1 < len(ranges) {
				end = ranges[i+1].Lo.Offset
			}
			b.found.fixWith(func(s syntax.Site) []syntax.Fix { return s.MendRange(r, end) })
		case r.Hi.IsByte:
			set.bytes = set.bytes.Union(ByteRange{byte(lo), byte(hi)}.Set())
		default:
			set.add(lo, hi)
		}
		if b.ranges+len(set.chars) > maxRanges {
			break
		}
	}
	if caseless {
		set.addOtherCases()
	}
	b.ranges += len(set.chars)
	if b.ranges > maxRanges {
		b.found.add(offset, Error, "limit", fmt.Sprintf("the classes hold more than the limit of %d ranges of characters", maxRanges),
			"put a large class in a rule, and call that")
	}
	if t.Value[0] == '^' {
		set = set.complement()
	}
	return set.expr(written.Value, offset)
}

// addProperty adds the characters of \p{...} or \P{...}.
func (b *builder) addProperty(set *charSet, m syntax.Member) {
	name := m.Property[len(`\p{`) : len(m.Property)-1]
	ranges, _, found := ucd.Property(name)
	if !found {
		if b.properties == nil {
			b.properties = newSpeller(ucd.Names())
		}
		near, _ := b.properties.nearest(name)
		b.found.add(m.Offset, Error, "syntax", "Unicode "+ucd.Version+" has no property "+shorten(name)+didYouMean(near),
			"name a general category such as L or Nd, a script such as Greek, or a binary property such as XID_Start")
		if start := m.Offset + len(`\p{`); near != "" {
			b.found.fixWith(syntax.Respell("Change to "+near, start, start+len(name), near))
		}
		return
	}
	var members charSet
	for _, r := range ranges {
		members.add(r.Lo, r.Hi)
	}
	if m.Property[1] == 'P' {
		members = members.complement()
	}
	set.bytes, set.chars = set.bytes.Union(members.bytes), append(set.chars, members.chars...)
}

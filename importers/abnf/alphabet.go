package abnf

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// A span is a range of characters or of bytes, with both its ends.
type span struct{ lo, hi rune }

// positions returns, for each character that a terminal matches, what it may be.
func positions(e *abnf.Expr) [][]span {
	if e.Op == abnf.Range {
		lo, hi := e.Values[0], e.Values[1]
		parts := []span{{lo, min(hi, 0xD7FF)}, {max(lo, 0xE000), hi}} // UTF-8 has no surrogates
		return [][]span{slices.DeleteFunc(parts, func(s span) bool { return s.lo > s.hi })}
	}
	all := make([][]span, len(e.Values))
	for i, c := range e.Values {
		all[i] = []span{{c, c}}
		if other := abnf.OtherCase(c); e.Caseless && other != c {
			all[i] = append(all[i], span{other, other})
		}
	}
	return all
}

// An alphabet cuts the characters into ranges that no terminal tells apart. They
// are the symbols of the automata, from 1. Symbol 0 is the end of the input.
type alphabet []rune // where each range starts, and then where the last has ended

const endOfInput = 0

func newAlphabet(rules []*rule) alphabet {
	var cuts alphabet
	for _, r := range rules {
		r.body.walk(func(n *node) {
			if n.leaf != nil {
				for _, s := range slices.Concat(positions(n.leaf)...) {
					cuts = append(cuts, s.lo, s.hi+1)
				}
			}
		})
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

func (a alphabet) symbols(spans []span) symbols {
	var set symbols
	for _, s := range spans {
		for i, _ := slices.BinarySearch(a, s.lo); a[i] <= s.hi; i++ {
			set.add(i + 1)
		}
	}
	return set
}

// spans returns the characters of a set, which may also hold the end of the input.
func (a alphabet) spans(set symbols) []span {
	var spans []span
	for c := range set.all() {
		if c != endOfInput {
			spans = append(spans, span{a[c-1], a[c] - 1})
		}
	}
	return merged(spans)
}

// merged sorts spans, and joins those that touch.
func merged(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.lo, b.lo) })
	var all []span
	for _, s := range spans {
		if n := len(all) - 1; n >= 0 && s.lo <= all[n].hi+1 {
			all[n].hi = max(all[n].hi, s.hi)
		} else {
			all = append(all, s)
		}
	}
	return all
}

// symbols is a set of symbols, a bit for each.
type symbols []uint64

func (s symbols) has(c int) bool { return c/64 < len(s) && s[c/64]>>(c%64)&1 != 0 }

// add changes the set in place.
func (s *symbols) add(c int) {
	for len(*s) <= c/64 {
		*s = append(*s, 0)
	}
	(*s)[c/64] |= 1 << (c % 64)
}

func (s symbols) union(t symbols) symbols {
	if len(s) < len(t) {
		s, t = t, s
	}
	if len(t) == 0 {
		return s
	}
	s = slices.Clone(s)
	for i, word := range t {
		s[i] |= word
	}
	return s
}

func (s symbols) meets(t symbols) bool {
	for i := range min(len(s), len(t)) {
		if s[i]&t[i] != 0 {
			return true
		}
	}
	return false
}

func (s symbols) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

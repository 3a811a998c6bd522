package generate

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/nezir"
)

var (
	printable = nezir.ByteRange{Lo: ' ', Hi: '~'}.Set()
	readable  = printable.Union(nezir.ByteRange{Lo: '\n', Hi: '\n'}.Set())
	digits    = nezir.ByteRange{Lo: '0', Hi: '9'}.Set()
)

// member picks a byte of a set: mostly one that people can read, or for a count
// mostly a low one.
func (d *deriver) member(set nezir.ByteSet, counting bool) byte {
	switch {
	case counting && set.Overlaps(digits) && d.rng.IntN(2) == 0:
		set = set.Intersect(digits)
	case !counting && set.Overlaps(readable) && d.rng.IntN(32) > 0:
		set = set.Intersect(readable)
	}
	n := max(set.Len(), 1)
	if counting {
		n = min(n, pick(d.rng, []int{1, 1, 8, 8, n}))
	}
	n = d.rng.IntN(n)
	for _, r := range set.Ranges() {
		if n <= int(r.Hi-r.Lo) {
			return r.Lo + byte(n)
		}
		n -= int(r.Hi-r.Lo) + 1
	}
	return 0
}

// inSomeCase spells a caseless literal in small letters, in capitals or mixed.
func (d *deriver) inSomeCase(text string, s state) string {
	style := d.rng.IntN(4)
	spelled := []byte(strings.ToLower(text))
	for i, small := range spelled {
		capital := byte(unicode.ToUpper(rune(small)))
		switch at := s.pos + i; {
		case at < len(s.text):
			if s.text[at] == capital {
				spelled[i] = capital
			}
		case style == 0, style == 1 && d.rng.IntN(2) == 0, at == len(s.text) && !s.next.Has(small):
			spelled[i] = capital
		}
	}
	return string(spelled)
}

// samples are characters of each length and of many kinds, whose properties
// have long been settled. Other tools may know another version of Unicode.
var samples = []rune("\u0085\u00A0¿×éÉßñĀıǅʰ\u0301αΩжЯאب٣कि०ก\u2003\u2028—‿“”€Ⅳ→√あア語한\uE000\uFEFF𐐀𝐀😀")

// character picks a member of a class: mostly one of ASCII, where it has any.
func (d *deriver) character(class *nezir.Expr, s state) string {
	const fewRanges = 8
	holds := func(r rune) bool {
		return slices.ContainsFunc(class.Chars, func(c nezir.CharRange) bool { return c.Lo <= r && r <= c.Hi })
	}
	bytes := class.Set.Intersect(s.ahead())
	if s.pos < len(s.text) {
		if r, size := utf8.DecodeRune(s.text[s.pos:]); size > 1 && holds(r) {
			return string(r)
		}
	}
	if s.pos < len(s.text) || !bytes.IsEmpty() && d.rng.IntN(8) > 0 {
		return string([]byte{d.member(bytes, s.counting)})
	}
	if len(class.Chars) > fewRanges || d.rng.IntN(2) == 0 {
		for first, i := d.rng.IntN(len(samples)), 0; i < len(samples); i++ {
			if r := samples[(first+i)%len(samples)]; holds(r) {
				return string(r)
			}
		}
	}
	r := pick(d.rng, class.Chars)
	return string(pick(d.rng, []rune{r.Lo, r.Hi, r.Lo + d.rng.Int32N(r.Hi-r.Lo+1)}))
}

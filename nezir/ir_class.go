package nezir

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/ucd"
)

// encodable lists the characters outside ASCII, by the length of their UTF-8.
var encodable = []CharRange{{0x80, 0x7FF}, {0x800, 0xD7FF}, {0xE000, 0xFFFF}, {0x10000, utf8.MaxRune}}

// normalChars sorts and joins ranges, leaves out surrogates, and cuts them so
// that all characters of a range have the same length.
func normalChars(chars []CharRange) []CharRange {
	slices.SortFunc(chars, func(a, b CharRange) int { return cmp.Compare(a.Lo, b.Lo) })
	var joined, normal []CharRange
	for _, r := range chars {
		if last := len(joined) - 1; last >= 0 && r.Lo <= joined[last].Hi+1 {
			joined[last].Hi = max(joined[last].Hi, r.Hi)
		} else {
			joined = append(joined, r)
		}
	}
	for _, r := range joined {
		for _, band := range encodable {
			if lo, hi := max(r.Lo, band.Lo), min(r.Hi, band.Hi); lo <= hi {
				normal = append(normal, CharRange{lo, hi})
			}
		}
	}
	return normal
}

// leadBytes returns the bytes with which the characters start.
func leadBytes(chars []CharRange) ByteSet {
	var set ByteSet
	for _, r := range chars {
		for b := int(leadByte(r.Lo)); b <= int(leadByte(r.Hi)); b++ {
			set[b>>6] |= 1 << (b & 63)
		}
	}
	return set
}

func leadByte(r rune) byte {
	var encoded [utf8.UTFMax]byte
	utf8.EncodeRune(encoded[:], r)
	return encoded[0]
}

// A charSet is a class in the making.
type charSet struct {
	bytes ByteSet // ASCII characters, and bytes that stand for themselves
	chars []CharRange
}

var asciiBytes = ByteRange{0, utf8.RuneSelf - 1}.Set()

func (s *charSet) add(lo, hi rune) {
	if lo < utf8.RuneSelf {
		s.bytes = s.bytes.Union(ByteRange{byte(lo), byte(min(hi, utf8.RuneSelf-1))}.Set())
	}
	if hi >= utf8.RuneSelf {
		s.chars = append(s.chars, CharRange{max(lo, utf8.RuneSelf), hi})
	}
}

// hasChar reports whether one of the ascending ranges holds r.
func hasChar(chars []CharRange, r rune) bool {
	i, _ := slices.BinarySearchFunc(chars, r, func(c CharRange, r rune) int { return cmp.Compare(c.Hi, r) })
	return i < len(chars) && chars[i].Lo <= r
}

// addOtherCases adds each case of each character.
func (s *charSet) addOtherCases() {
	chars := normalChars(s.chars)
	has := func(r rune) bool { return r < utf8.RuneSelf && s.bytes.Has(byte(r)) || hasChar(chars, r) }
	for _, cases := range ucd.CaseSets() {
		if slices.ContainsFunc(cases, has) {
			for _, r := range cases {
				s.add(r, r)
			}
		}
	}
}

// complement returns the characters at which s does not match.
func (s charSet) complement() charSet {
	// A byte outside ASCII matches at every character that it starts.
	excluded := slices.Clone(s.chars)
	for _, form := range []struct {
		firstLead, lastLead byte
		payload             byte // the bits of a lead byte that belong to the character
		shift               int  // how many bits the other bytes hold
		least               rune // a lower character has a shorter form
	}{{0xC2, 0xDF, 0x1F, 6, 0x80}, {0xE0, 0xEF, 0x0F, 12, 0x800}, {0xF0, 0xF4, 0x07, 18, 0x10000}} {
		for lead := form.firstLead; lead <= form.lastLead; lead++ {
			if s.bytes.Has(lead) {
				first := rune(lead&form.payload) << form.shift
				excluded = append(excluded, CharRange{max(first, form.least), first + 1<<form.shift - 1})
			}
		}
	}
	others := charSet{bytes: asciiBytes.Minus(s.bytes)}
	next := rune(utf8.RuneSelf)
	for _, r := range append(normalChars(excluded), CharRange{utf8.MaxRune + 1, 0}) {
		if next < r.Lo {
			others.add(next, r.Lo-1)
		}
		next = r.Hi + 1
	}
	return others
}

// expr returns the simplest terminal that matches a member of s.
func (s charSet) expr(spelling string, offset int) *Expr {
	chars := normalChars(s.chars)
	if len(chars) == 0 {
		return spelledSet(s.bytes, spelling, offset)
	}
	return &Expr{Op: OpClass, Set: s.bytes, Chars: chars, Spelling: spelling, Offset: offset}
}

func anyCharacter(offset int) *Expr { return charSet{}.complement().expr(spellsAnyChar, offset) }

// caselessItem returns a terminal for the first character of text, in any case.
// A byte that is not UTF-8 stands for itself.
func caselessItem(text string, offset int) *Expr {
	r, size := utf8.DecodeRuneInString(text)
	cases := ucd.Cases(r)
	if len(cases) == 1 {
		return literal(text[:size], offset)
	}
	var s charSet
	for _, r := range cases {
		s.add(r, r)
	}
	return s.expr("", offset)
}

// firstBytes returns the bytes with which a literal, set or class starts.
func (e *Expr) firstBytes() ByteSet { return withHead(e).First }

// spellOutCaseless returns a caseless literal as a sequence of its characters.
func spellOutCaseless(e *Expr) *Expr {
	var items []*Expr
	for i := range e.Text {
		items = append(items, caselessItem(e.Text[i:], e.Offset))
	}
	return withHead(seq(items...))
}

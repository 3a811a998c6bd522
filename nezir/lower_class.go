package nezir

import (
	"cmp"
	"slices"
	"unicode/utf8"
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
		set = set.Union(ByteRange{string(r.Lo)[0], string(r.Hi)[0]}.Set())
	}
	return set
}

// expandClass spells a class in bytes.
func expandClass(e *Expr) *Expr {
	var alternatives []*Expr
	chars := e.Chars
	for size, lead := range []byte{0xC0, 0xE0, 0xF0} {
		n := 0
		for n < len(chars) && utf8.RuneLen(chars[n].Lo) == size+2 {
			n++
		}
		alternatives = append(alternatives, utf8Trie(chars[:n], lead, size+1, e.Offset))
		chars = chars[n:]
	}
	if e.Set.Overlaps(leadBytes(e.Chars)) {
		return choice(append(alternatives, byteSet(e.Set, e.Offset))...)
	}
	return choice(append([]*Expr{byteSet(e.Set, e.Offset)}, alternatives...)...)
}

// utf8Trie matches the sorted values, each as a byte that has the bits of lead
// followed by the given number of continuation bytes. Bytes that go on alike
// share an alternative.
func utf8Trie(values []CharRange, lead byte, more, offset int) *Expr {
	type branch struct {
		bytes ByteSet
		rest  []CharRange
	}
	var branches []branch
	shift := 6 * more
	for digit := range rune(64) {
		base, top := digit<<shift, (digit+1)<<shift-1
		for len(values) > 0 && values[0].Hi < base {
			values = values[1:]
		}
		var rest []CharRange
		for i := 0; i < len(values) && values[i].Lo <= top; i++ {
			rest = append(rest, CharRange{max(values[i].Lo, base) - base, min(values[i].Hi, top) - base})
		}
		if rest == nil {
			continue
		}
		i := slices.IndexFunc(branches, func(b branch) bool { return slices.Equal(b.rest, rest) })
		if i < 0 {
			i, branches = len(branches), append(branches, branch{rest: rest})
		}
		branches[i].bytes = branches[i].bytes.Union(oneByte(lead | byte(digit)))
	}
	alternatives := make([]*Expr, len(branches))
	for i, b := range branches {
		if alternatives[i] = byteSet(b.bytes, offset); more > 0 {
			alternatives[i] = seq(alternatives[i], utf8Trie(b.rest, 0x80, more-1, offset))
		}
	}
	return choice(alternatives...)
}

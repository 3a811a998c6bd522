package playground

import (
	"unicode/utf16"
	"unicode/utf8"
)

// An offsetMap turns byte offsets in a text into the UTF-16 offsets that the page
// counts in. A lone surrogate arrives as U+FFFD, which is one unit as well.
type offsetMap struct {
	text  []byte
	units []int32 // for each byte and for the end, the offset of the character that it is in
}

func newOffsetMap(text []byte) offsetMap {
	m := offsetMap{text, make([]int32, len(text)+1)}
	for i, unit := 0, int32(0); i < len(text); {
		r, size := utf8.DecodeRune(text[i:])
		for range size {
			m.units[i] = unit
			i++
		}
		unit += int32(utf16.RuneLen(r))
		m.units[i] = unit
	}
	return m
}

// A span is a range of UTF-16 offsets.
type span struct {
	From int32 `json:"from"`
	To   int32 `json:"to"`
}

// span returns the characters that the bytes from start to end are part of.
func (m offsetMap) span(start, end int) span {
	start, end = min(start, len(m.text)), min(end, len(m.text))
	for start < end && m.cuts(end) {
		end++
	}
	return span{m.units[start], m.units[max(start, end)]}
}

// cuts reports whether a byte offset is inside a character.
func (m offsetMap) cuts(offset int) bool { return offset > 0 && m.units[offset] == m.units[offset-1] }

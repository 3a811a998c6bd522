// Package source deals with text as people save and read it: encodings, line
// and column numbers, and excerpts that are safe to show on a terminal.
package source

import (
	"bytes"
	"slices"
	"unicode/utf8"
)

// Position returns the 1-based line and column of a byte offset in text.
// Columns count characters; a byte that is not UTF-8 counts as one.
func Position(text []byte, offset int) (line, column int) {
	before := text[:offset]
	start := bytes.LastIndexByte(before, '\n') + 1
	return bytes.Count(before, []byte{'\n'}) + 1, utf8.RuneCount(before[start:]) + 1
}

// An Index answers many position queries about one text.
type Index struct {
	text   []byte
	starts []int // offset of each line
}

// NewIndex indexes the lines of text.
func NewIndex(text []byte) *Index {
	x := &Index{text: text, starts: []int{0}}
	for i, b := range text {
		if b == '\n' {
			x.starts = append(x.starts, i+1)
		}
	}
	return x
}

// Position is like the function Position.
func (x *Index) Position(offset int) (line, column int) {
	line, _ = slices.BinarySearch(x.starts, offset+1)
	return line, utf8.RuneCount(x.text[x.starts[line-1]:offset]) + 1
}

// Package source deals with text as people save and read it: encodings, line
// and column numbers, and excerpts that are safe to show on a terminal.
package source

import (
	"bytes"
	"cmp"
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

// An Index answers many position queries about one text, each in bounded time
// beside a binary search.
type Index struct {
	text  []byte
	marks []mark // at the start of each line, and along those that are long
}

type mark struct{ offset, line, column int }

const markSpacing = 256

// NewIndex indexes the lines of text.
func NewIndex(text []byte) *Index {
	at := mark{0, 1, 1}
	x := &Index{text, []mark{at}}
	for at.offset < len(text) {
		r, size := utf8.DecodeRune(text[at.offset:])
		at.offset, at.column = at.offset+size, at.column+1
		if r == '\n' {
			at.line, at.column = at.line+1, 1
		}
		if at.column%markSpacing == 1 {
			x.marks = append(x.marks, at)
		}
	}
	return x
}

// Position is like the function Position.
func (x *Index) Position(offset int) (line, column int) {
	i, _ := slices.BinarySearchFunc(x.marks, offset+1, func(m mark, offset int) int { return cmp.Compare(m.offset, offset) })
	m := x.marks[i-1]
	return m.line, m.column + utf8.RuneCount(x.text[m.offset:offset])
}

// Len returns the length of the text.
func (x *Index) Len() int { return len(x.text) }

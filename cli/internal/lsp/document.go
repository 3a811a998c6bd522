package lsp

import (
	"bytes"
	"fmt"
	"slices"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
)

// An encoding says what the Character of a position counts.
type encoding string

const (
	utf8Units  encoding = "utf-8"
	utf16Units encoding = "utf-16"
	utf32Units encoding = "utf-32"
)

func (e encoding) isKnown() bool { return e == utf8Units || e == utf16Units || e == utf32Units }

// first returns the length of the first character of text, in bytes and in e's units.
func (e encoding) first(text []byte) (size, units int) {
	r, size := utf8.DecodeRune(text)
	switch e {
	case utf8Units:
		return size, size
	case utf16Units:
		return size, utf16.RuneLen(r)
	}
	return size, 1
}

// length returns the length of text in e's units.
func (e encoding) length(text []byte) (length int) {
	for len(text) > 0 {
		size, units := e.first(text)
		text, length = text[size:], length+units
	}
	return length
}

// prefix returns how many bytes of a line lie before a Character. One inside a
// character means its start, and one past the end means the end.
func (e encoding) prefix(line []byte, character int) (n int) {
	for n < len(line) {
		size, units := e.first(line[n:])
		if character -= units; character < 0 {
			break
		}
		n += size
	}
	return n
}

const byteOrderMark = "\uFEFF"

// A document is one version of a grammar's file, open or on disk. It never changes.
type document struct {
	place
	version  *int   // nil unless it is open
	content  []byte // as the client sent it, or as the disk has it
	text     []byte // as nezir reads it, which is what offsets count in
	encoding encoding
	checker  *checker // shared by the versions of an open document

	marks  func() []mark
	syntax func() *editor.File
	names  func() *names
}

// A mark is an offset and its position. There is one at the start of each line,
// and along those that are long.
type mark struct {
	offset int
	position
}

func newDocument(p place, content []byte, version *int, e encoding) *document {
	text, _ := source.GrammarText(content) // checking reports damaged UTF-16
	d := &document{place: p, version: version, content: content, text: text, encoding: e, checker: &checker{}}
	d.marks = sync.OnceValue(d.findMarks)
	d.syntax = sync.OnceValue(func() *editor.File { return editor.Scan(text) })
	d.names = sync.OnceValue(func() *names { return indexNames(d.syntax()) })
	return d
}

func (d *document) withContent(content []byte, version *int) *document {
	next := newDocument(d.place, content, version, d.encoding)
	next.checker = d.checker
	return next
}

// findMarks ends a line at each LF, and at each CR, of which the text keeps only
// those that the content has alone. The protocol ends a line there too.
func (d *document) findMarks() []mark {
	const spacing = 256
	var at mark
	// An editor hides the byte order mark of a file that it opens, unless it has sent one.
	if d.version != nil && bytes.HasPrefix(d.content, []byte(byteOrderMark)) {
		at.Character = d.encoding.length([]byte(byteOrderMark))
	}
	marks := []mark{at}
	for at.offset < len(d.text) {
		c := d.text[at.offset]
		size, units := d.encoding.first(d.text[at.offset:])
		at.offset, at.Character = at.offset+size, at.Character+units
		if c == '\n' || c == '\r' {
			at.position = position{Line: at.Line + 1}
		}
		if at.Character == 0 || at.offset-marks[len(marks)-1].offset >= spacing {
			marks = append(marks, at)
		}
	}
	return marks
}

func (d *document) position(offset int) position {
	offset = min(offset, len(d.text))
	marks := d.marks()
	i, _ := slices.BinarySearchFunc(marks, offset+1, func(m mark, offset int) int { return m.offset - offset })
	m := marks[i-1]
	return position{m.Line, m.Character + d.encoding.length(d.text[m.offset:offset])}
}

// offset returns the offset of a position, or of the nearest that exists.
func (d *document) offset(p position) int {
	marks := d.marks()
	i, found := slices.BinarySearchFunc(marks, max(p.Line, 0), func(m mark, line int) int { return m.Line - line })
	if !found {
		return len(d.text)
	}
	m := marks[i]
	return m.offset + d.encoding.prefix(firstLine(d.text[m.offset:]), p.Character-m.Character)
}

// contentOffset is like offset, but counts in the content.
func (d *document) contentOffset(p position) int {
	at := 0
	for i, line := range splitLines(d.content) {
		if i >= p.Line {
			return at + d.encoding.prefix(firstLine(line), p.Character)
		}
		at += len(line)
	}
	return at
}

func (d *document) rangeOf(s editor.Span) textRange {
	return textRange{d.position(s.Start), d.position(s.End)}
}

func (d *document) locate(s editor.Span) location { return location{d.uri, d.rangeOf(s)} }

func (d *document) spelling(s editor.Span) string { return string(d.text[s.Start:s.End]) }

// firstLine returns text up to its first line end.
func firstLine(text []byte) []byte {
	if end := bytes.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}

// splitLines returns lines with their ends. The last has none, and may be empty.
func splitLines(content []byte) (lines [][]byte) {
	for {
		n := len(firstLine(content))
		if n == len(content) {
			return append(lines, content)
		}
		if bytes.HasPrefix(content[n:], []byte("\r\n")) {
			n++
		}
		lines, content = append(lines, content[:n+1]), content[n+1:]
	}
}

// where returns an offset as file:line, for a message.
func (d *document) where(offset int) string {
	return fmt.Sprintf("%s:%d", d.name(), d.position(offset).Line+1)
}

package nezir

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/internal/source"
)

// An offset names a place in any file of a grammar, and in any use of a template.
// Each of those has a region of offsets; the main file's comes first.
type regions []region

type region struct {
	base, end int
	file      *sourceFile
	start     int    // where the region's text starts in the file
	template  string // its name, if the region is a use of one
	via       int    // the offset of that use, or of the file's import; -1 for the main file
}

type sourceFile struct {
	name  string
	text  []byte
	base  int              // of its region
	scope map[string]*Rule // of its module
	index func() *source.Index
}

func (rs *regions) add(r region, length int) (base int) {
	if n := len(*rs); n > 0 {
		r.base = (*rs)[n-1].end + 1
	}
	r.end = r.base + length
	*rs = append(*rs, r)
	return r.base
}

func (rs *regions) addFile(name string, text []byte, via int) *sourceFile {
	f := &sourceFile{name: name, text: text, index: sync.OnceValue(func() *source.Index { return source.NewIndex(text) })}
	f.base = rs.add(region{file: f, via: via}, len(text))
	return f
}

// addInstance makes a region for a use of a template, and returns its base.
func (rs *regions) addInstance(template *Rule, length, via int) int {
	file, start := rs.locate(template.Offset)
	return rs.add(region{file: file, start: start, template: template.Name, via: via}, length)
}

// find returns the region of an offset, or else the nearest.
func (rs regions) find(offset int) region {
	i, _ := slices.BinarySearchFunc(rs, offset, func(r region, offset int) int { return cmp.Compare(r.end, offset) })
	return rs[min(i, len(rs)-1)]
}

// locate returns the file that an offset lies in, and the offset in that file.
func (rs regions) locate(offset int) (*sourceFile, int) {
	r := rs.find(offset)
	return r.file, r.start + min(max(offset, r.base), r.end) - r.base
}

func (rs regions) position(offset int) Position {
	file, at := rs.locate(offset)
	line, column := file.index().Position(at)
	return Position{file.name, line, column}
}

// origins returns notes that lead from an offset back to the main file's own text.
func (rs regions) origins(offset int) []string {
	const most = 8
	var notes []string
	for r := rs.find(offset); r.via >= 0; r = rs.find(r.via) {
		note := "in a file that is imported at "
		if r.template != "" {
			note = "in the template " + describeName(r.template) + ", as it is used at "
		}
		notes = append(notes[:min(len(notes), most-1)], note+rs.position(r.via).String())
	}
	return notes
}

// A Position is a place in one of a grammar's files.
type Position struct {
	File         string
	Line, Column int // from 1; columns count characters
}

// String returns the position as file:line:column.
func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Position returns the place that the Offset of a rule, expression, example or
// site stands for.
func (g *Grammar) Position(offset int) Position {
	if g.isEmpty() {
		return Position{}
	}
	return g.regions.position(offset)
}

// Files yields the name and text of the grammar's own file, and then of each that
// it imports, directly or not. A text is in the form of Source.
func (g *Grammar) Files() iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		if g.isEmpty() {
			return
		}
		for _, r := range g.regions {
			if r.template == "" && !yield(r.file.name, r.file.text) {
				return
			}
		}
	}
}

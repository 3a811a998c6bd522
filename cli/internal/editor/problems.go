package editor

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A Problem is a diagnostic, and the text from its Offset up to End that it is about.
type Problem struct {
	nezir.Finding
	End int
}

// Check loads a grammar and finds what "neztrans check" does. The grammar is nil
// if it has errors.
func Check(fsys fs.FS, name string) (*nezir.Grammar, []Problem) {
	g, found, err := nezir.Check(fsys, name)
	if g != nil {
		_, err = g.Lower(nezir.Options{}) // where a grammar can outgrow a limit
	}
	if err != nil {
		ds, positioned := errors.AsType[nezir.Diagnostics](err)
		if !positioned {
			ds = nezir.Diagnostics{nezir.NewDiagnostic(name, nil, 0, nezir.Error, "load", err.Error())}
		}
		for _, d := range ds {
			found = append(found, nezir.Finding{Diagnostic: d})
		}
		g = nil
	}
	files := map[string]*File{}
	problems := make([]Problem, len(found))
	for i, d := range found {
		if files[d.File] == nil {
			files[d.File] = Scan(readText(fsys, d.File))
		}
		problems[i] = Problem{d, files[d.File].extent(d.Offset)}
	}
	return g, problems
}

// Origin returns the text of f, whose name is given, that leads to a problem in
// another file: the path of an import, or the name of a template where it is used.
// The problem's notes trace it back, each to a file:line:column.
func (f *File) Origin(name string, p Problem) Span {
	for _, note := range p.Notes {
		var line, column int
		_, at, _ := strings.Cut(note, " at "+source.Printable(name)+":")
		if _, err := fmt.Sscanf(at, "%d:%d", &line, &column); err != nil {
			continue
		}
		offset := f.offset(line, column)
		if i, found := f.ImportAt(offset); found {
			return i.PathSpan
		}
		if template, found := f.NameAt(offset + len("<")); found {
			return template.Span
		}
	}
	return Span{}
}

// offset returns the place of a line and a column, which count from 1.
func (f *File) offset(line, column int) int {
	rest := f.Text
	for range line - 1 {
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
	}
	for range column - 1 {
		_, size := utf8.DecodeRune(rest)
		rest = rest[size:]
	}
	return len(f.Text) - len(rest)
}

// extent returns the end of what to underline from an offset: the rest of the
// token there, with a name that its sign introduces, or else of the word. It stays on the line.
func (f *File) extent(offset int) int {
	rest, _, _ := bytes.Cut(f.Text[min(offset, len(f.Text)):], []byte("\n"))
	i := f.TokenIndex(offset)
	if i == len(f.Tokens) || f.Tokens[i].Start > offset {
		if i < len(f.Tokens) {
			rest = rest[:min(len(rest), f.Tokens[i].Start-offset)]
		}
		return offset + len(bytes.TrimRight(rest, " \t"))
	}
	if isSign(f.Text[offset:f.Tokens[i].End]) && i+1 < len(f.Tokens) && f.Tokens[i+1].Start == f.Tokens[i].End {
		i++
	}
	return min(f.Tokens[i].End, offset+len(rest))
}

// readText returns the text of a grammar's file, or as much as can be read.
func readText(fsys fs.FS, name string) []byte {
	const most = 8 << 20
	f, err := fsys.Open(name)
	if err != nil {
		return nil
	}
	defer f.Close()
	content, _ := io.ReadAll(io.LimitReader(f, most))
	text, _ := source.GrammarText(content)
	return text
}

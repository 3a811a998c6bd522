package editor

import (
	"bytes"
	"errors"
	"io"
	"io/fs"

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
func Check(fsys fs.FS, name string, o nezir.Options) (*nezir.Grammar, []Problem) {
	g, found, err := nezir.Check(fsys, name, o.Starts...)
	if g != nil {
		_, err = g.Lower(o) // where a grammar can outgrow a limit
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

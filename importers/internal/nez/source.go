// Package nez is what importers share: reading source files and reporting on
// them, and writing Nez text.
package nez

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/textdiff"
	"github.com/neztrans/neztrans/nezir"
)

// Limits on a source. Those on size and tokens are a Nez file's too.
const (
	MaxSize    = 2 << 20
	MaxTokens  = 200_000
	MaxNesting = 1000 // of brackets, prefixes and suffixes; importers add levels of their own
)

const maxDiagnostics = 500

// A Source is the files of a foreign grammar, and what has been found wrong in them.
type Source struct {
	Files []*File
	found nezir.Diagnostics
}

// A File is a source file as UTF-8 with LF line ends.
type File struct {
	Name, Text string
	bytes      []byte
}

// A Place is an offset in a file's Text.
type Place struct {
	File   *File
	Offset int
}

// At returns a place in f.
func (f *File) At(offset int) Place { return Place{f, offset} }

// Read decodes the files as nezir.Load would.
func Read(files []importers.File) (*Source, error) {
	if len(files) == 0 {
		return nil, errors.New("there is no file to import")
	}
	s, size := &Source{}, 0
	for _, file := range files {
		text, err := source.GrammarText(file.Content)
		f := &File{file.Name, string(text), text}
		s.Files, size = append(s.Files, f), size+len(text)
		switch {
		case err != nil:
			s.Error(f.At(0), "encoding", err.Error())
		case size > MaxSize:
			s.Error(f.At(0), "limit", fmt.Sprintf("the grammar is larger than the limit of %d MiB", MaxSize>>20))
		}
	}
	return s, s.Err()
}

// Error reports what is wrong, or cannot be carried over. The notes say what to write.
func (s *Source) Error(at Place, code, message string, notes ...string) {
	s.report(at, nezir.Error, code, message, notes)
}

// Warn reports where the result may mean something else than the source.
func (s *Source) Warn(at Place, code, message string, notes ...string) {
	s.report(at, nezir.Warning, code, message, notes)
}

func (s *Source) report(at Place, severity nezir.Severity, code, message string, notes []string) {
	listed := 0
	for _, d := range s.found {
		if d.File == at.File.Name && d.Offset == at.Offset && d.Message == source.Printable(message) {
			return
		}
		if d.Severity == severity {
			listed++
		}
	}
	switch {
	case listed > maxDiagnostics:
		return
	case listed == maxDiagnostics:
		code, message, notes = "limit", fmt.Sprintf("further %ss are not shown", severity), nil
	}
	s.found = append(s.found, nezir.NewDiagnostic(at.File.Name, at.File.bytes, at.Offset, severity, code, message, notes...))
}

// diagnostics returns those of one severity, in the order of their places.
func (s *Source) diagnostics(severity nezir.Severity) nezir.Diagnostics {
	var all nezir.Diagnostics
	for _, d := range s.found {
		if d.Severity == severity {
			all = append(all, d)
		}
	}
	fileOf := func(d nezir.Diagnostic) int {
		return slices.IndexFunc(s.Files, func(f *File) bool { return f.Name == d.File })
	}
	slices.SortStableFunc(all, func(a, b nezir.Diagnostic) int { return cmp.Or(fileOf(a)-fileOf(b), a.Offset-b.Offset) })
	return all
}

// Err returns the errors so far as nezir.Diagnostics, or nil.
func (s *Source) Err() error {
	if errs := s.diagnostics(nezir.Error); errs != nil {
		return errs
	}
	return nil
}

// Suggest returns a phrase that names the likeliest of names for a wrong one, or "".
func Suggest(wrong string, names []string) string {
	const longest = 100
	best, bound := "", min((len(wrong)+2)/3+1, len(wrong))
	for _, name := range names[:min(len(names), 2000)] {
		if len(name) > longest || len(wrong) > longest {
			continue
		}
		if d := textdiff.EditDistance(strings.ToLower(wrong), strings.ToLower(name)); d < bound {
			best, bound = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

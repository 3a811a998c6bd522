package nezir

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
)

// A Severity says whether a diagnostic stops a grammar from running.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// A Diagnostic is something wrong or suspect at a place in a grammar.
type Diagnostic struct {
	File         string
	Line, Column int // from 1; columns count characters
	Offset       int // in File, read as Grammar.Source is
	Severity     Severity
	Code         string // a stable name for this kind of diagnostic
	Message      string
	Notes        []string // further lines: the fix, and where a template is used or a file imported
	Fixes        []Fix    // the ways to mend it that a program can apply, the likeliest first

	excerpt string
}

// A Fix is a change to the text of a diagnostic's file.
type Fix struct {
	Title   string   // what it does, as in "Change to Number"
	Splices []Splice // in order of position; they do not overlap
}

// A Splice replaces the bytes from Start up to End, which count as
// [Diagnostic.Offset] does.
type Splice struct {
	Start, End int
	Text       string
}

// String returns the diagnostic as a compiler prints it: position and message,
// the line with a caret, and the notes.
func (d Diagnostic) String() string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s:%d:%d: %s: %s", source.Printable(d.File), d.Line, d.Column, d.Severity, d.Message)
	if d.Severity == Warning {
		fmt.Fprintf(&b, " [%s]", d.Code)
	}
	if d.excerpt != "" {
		b.WriteString("\n" + d.excerpt)
	}
	for _, note := range d.Notes {
		b.WriteString("\n  note: " + note)
	}
	return b.String()
}

// Diagnostics is a list in order of position. As an error it holds only
// diagnostics of severity Error, and prints them all.
type Diagnostics []Diagnostic

func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// maxDiagnostics bounds a list, since a file that is no grammar at all has
// something wrong at every byte.
const maxDiagnostics = 500

// A problem is a diagnostic that has not been given its line and column yet.
type problem struct {
	offset        int
	severity      Severity
	code, message string
	notes         []string
	fixer         syntax.Fixer // may be nil
}

type problems []problem

func (ps *problems) add(offset int, severity Severity, code, message string, notes ...string) {
	*ps = append(*ps, problem{offset, severity, code, message, notes, nil})
}

func (ps *problems) addSyntax(found ...syntax.Problem) {
	for _, p := range found {
		severity := Error
		if p.Warning {
			severity = Warning
		}
		*ps = append(*ps, problem{p.Offset, severity, p.Code, p.Message, nil, p.Fixer})
	}
}

// diagnose returns the problems of one severity.
func (g *Grammar) diagnose(ps problems, severity Severity) Diagnostics {
	ps = slices.DeleteFunc(slices.Clone(ps), func(p problem) bool { return p.severity != severity })
	// What is wrong in a template is told once, however often that is used.
	place := func(p problem) int {
		file, at := g.regions.locate(p.offset)
		return file.base + at
	}
	slices.SortStableFunc(ps, func(a, b problem) int { return cmp.Compare(place(a), place(b)) })
	type key struct {
		place   int
		message string
	}
	told := map[key]bool{}
	ps = slices.DeleteFunc(ps, func(p problem) bool {
		k := key{place(p), p.message}
		repeated := told[k]
		told[k] = true
		return repeated
	})
	if more := len(ps) - maxDiagnostics; more > 1 {
		ps = append(ps[:maxDiagnostics], problem{
			offset: ps[maxDiagnostics].offset, severity: severity, code: "limit",
			message: fmt.Sprintf("%d more %ss from here on are not shown", more, severity),
		})
	}
	if len(ps) == 0 {
		return nil
	}
	ds := make(Diagnostics, len(ps))
	fixes := fixFinder{outlines: map[*sourceFile]*syntax.Outline{}}
	for i, p := range ps {
		file, at := g.regions.locate(p.offset)
		line, column := file.index().Position(at)
		ds[i] = Diagnostic{
			File: file.name, Line: line, Column: column, Offset: at, Severity: severity, Code: p.code,
			Message: source.Printable(p.message), Fixes: fixes.find(p.fixer, file, at), excerpt: source.Excerpt(file.text, at),
		}
		for _, note := range slices.Concat(g.regions.origins(p.offset), p.notes) {
			ds[i].Notes = append(ds[i].Notes, source.Printable(note))
		}
	}
	return ds
}

// failure returns the errors among ps as Diagnostics, or nil.
func (g *Grammar) failure(ps problems) error {
	if ds := g.diagnose(ps, Error); ds != nil {
		return ds
	}
	return nil
}

// ErrorAt returns an error at an offset of the grammar, as [Diagnostics]. It is
// how a backend refuses what it cannot emit.
func (g *Grammar) ErrorAt(offset int, code, message string, notes ...string) error {
	if g.isEmpty() {
		return errEmptyGrammar
	}
	return g.failure(problems{{offset, Error, code, message, notes, nil}})
}

// NewDiagnostic returns a diagnostic at an offset of any text, such as a grammar
// that is being imported.
func NewDiagnostic(file string, text []byte, offset int, severity Severity, code, message string, notes ...string) Diagnostic {
	g := &Grammar{}
	g.regions.addFile(file, text, -1)
	return g.diagnose(problems{{offset, severity, code, message, notes, nil}}, severity)[0]
}

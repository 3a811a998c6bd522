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

	excerpt string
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

func (ps problems) hasError() bool {
	return slices.ContainsFunc(ps, func(p problem) bool { return p.severity == Error })
}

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

// shown returns the problems of one severity that a user is told, in order of position.
func (g *Grammar) shown(ps problems, severity Severity) problems {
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
	return ps
}

func (g *Grammar) diagnostic(p problem) Diagnostic {
	file, at := g.regions.locate(p.offset)
	line, column := file.index().Position(at)
	d := Diagnostic{
		File: file.name, Line: line, Column: column, Offset: at, Severity: p.severity, Code: p.code,
		Message: source.Printable(p.message), excerpt: source.Excerpt(file.text, at),
	}
	for _, note := range slices.Concat(g.regions.origins(p.offset), p.notes) {
		d.Notes = append(d.Notes, source.Printable(note))
	}
	return d
}

// diagnose returns the problems of one severity, or nil.
func (g *Grammar) diagnose(ps problems, severity Severity) (ds Diagnostics) {
	for _, p := range g.shown(ps, severity) {
		ds = append(ds, g.diagnostic(p))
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
	return g.diagnostic(problem{offset, severity, code, message, notes, nil})
}

package nezir

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir/internal/syntax"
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
	Offset       int // in Grammar.Source
	Severity     Severity
	Code         string // a stable name for this kind of diagnostic
	Message      string
	Notes        []string // further lines, such as the fix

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
}

type problems []problem

func (ps *problems) add(offset int, severity Severity, code, message string, notes ...string) {
	*ps = append(*ps, problem{offset, severity, code, message, notes})
}

func (ps *problems) addSyntax(found ...syntax.Problem) {
	for _, p := range found {
		severity := Error
		if p.Warning {
			severity = Warning
		}
		ps.add(p.Offset, severity, p.Code, p.Message)
	}
}

// diagnose returns the problems of one severity.
func (g *Grammar) diagnose(ps problems, severity Severity) Diagnostics {
	ps = slices.DeleteFunc(slices.Clone(ps), func(p problem) bool { return p.severity != severity })
	slices.SortStableFunc(ps, func(a, b problem) int { return cmp.Compare(a.offset, b.offset) })
	ps = slices.CompactFunc(ps, func(a, b problem) bool { return a.offset == b.offset && a.message == b.message })
	if more := len(ps) - maxDiagnostics; more > 1 {
		ps = append(ps[:maxDiagnostics], problem{
			offset: ps[maxDiagnostics].offset, severity: severity, code: "limit",
			message: fmt.Sprintf("%d more %ss from here on are not shown", more, severity),
		})
	}
	if len(ps) == 0 {
		return nil
	}
	index := source.NewIndex(g.Source)
	ds := make(Diagnostics, len(ps))
	for i, p := range ps {
		line, column := index.Position(p.offset)
		ds[i] = Diagnostic{
			File: g.File, Line: line, Column: column, Offset: p.offset, Severity: severity, Code: p.code,
			Message: source.Printable(p.message), excerpt: source.Excerpt(g.Source, p.offset),
		}
		for _, note := range p.notes {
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
	return g.failure(problems{{min(max(offset, 0), len(g.Source)), Error, code, message, notes}})
}

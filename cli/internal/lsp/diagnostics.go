package lsp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

type diagnostic struct {
	Range    textRange     `json:"range"`
	Severity int           `json:"severity"`
	Code     string        `json:"code"`
	Source   string        `json:"source"`
	Message  string        `json:"message"`
	Tags     []int         `json:"tags,omitempty"`
	Related  []relatedInfo `json:"relatedInformation,omitempty"`
}

type relatedInfo struct {
	Location location `json:"location"`
	Message  string   `json:"message"`
}

const (
	severityError, severityWarning = 1, 2
	tagUnnecessary, tagDeprecated  = 1, 2
)

// diagnostics returns what to show in a document. A problem in another file is
// shown at the import, or the use of a template, that leads to it; the first of
// each severity there speaks for the rest.
func (s *server) diagnostics(d *document, a *analysis, problems []editor.Problem) []diagnostic {
	type group struct {
		at       editor.Span
		severity nezir.Severity
	}
	shown, index, more := []diagnostic{}, map[group]int{}, map[int]int{}
	for _, p := range problems {
		if p.File == d.name() {
			shown = append(shown, s.diagnostic(d, p))
			continue
		}
		g := group{d.syntax().Origin(d.name(), p), p.Severity}
		i, known := index[g]
		if known {
			more[i]++
		} else {
			i, index[g] = len(shown), len(shown)
			message := fmt.Sprintf("%s:%d:%d: %s", source.Printable(p.File), p.Line, p.Column, p.Message)
			shown = append(shown, newDiagnostic(d.rangeOf(g.at), p, message))
		}
		if other := a.files[p.File]; other != nil && s.client.TextDocument.PublishDiagnostics.RelatedInformation {
			shown[i].Related = append(shown[i].Related, relatedInfo{other.locate(spanOf(p)), p.Message})
		}
	}
	for i, n := range more {
		shown[i].Message += fmt.Sprintf(" (and %d more)", n)
	}
	return shown
}

func spanOf(p editor.Problem) editor.Span { return editor.Span{Start: p.Offset, End: p.End} }

func newDiagnostic(r textRange, p editor.Problem, message string) diagnostic {
	shown := diagnostic{Range: r, Severity: severityError, Code: p.Code, Source: "neztrans", Message: message}
	if p.Severity == nezir.Warning {
		shown.Severity = severityWarning
	}
	return shown
}

// diagnostic returns a problem of the document's own text.
func (s *server) diagnostic(d *document, p editor.Problem) diagnostic {
	shown := newDiagnostic(d.rangeOf(spanOf(p)), p, strings.Join(append([]string{p.Message}, p.Notes...), "\n"))
	tag := map[string]int{"unused-rule": tagUnnecessary, "older-spelling": tagDeprecated}[p.Code]
	if slices.Contains(s.client.TextDocument.PublishDiagnostics.TagSupport.ValueSet, tag) {
		shown.Tags = []int{tag}
	}
	return shown
}

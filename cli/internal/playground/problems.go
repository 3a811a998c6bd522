package playground

import (
	"sync"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

type problem struct {
	span
	Severity nezir.Severity `json:"severity"`
	Code     string         `json:"code"`
	Message  string         `json:"message"`
	Notes    []string       `json:"notes,omitempty"`
	Fixes    []fix          `json:"fixes,omitempty"`
}

type fix struct {
	Title   string   `json:"title"`
	Changes []change `json:"changes"`
}

type change struct {
	span
	Insert string `json:"insert"`
}

// problems places what was found in the text of the named file. A problem in
// another file stands at the text that leads to it.
func problems(name, text string, found []editor.Problem) []problem {
	offsets := newOffsetMap([]byte(text))
	file := sync.OnceValue(func() *editor.File { return editor.Scan([]byte(text)) })
	placed := make([]problem, len(found))
	for i, f := range found {
		p := &placed[i]
		*p = problem{Severity: f.Severity, Code: f.Code, Message: f.Message, Notes: f.Notes}
		if f.File != name {
			at := file().Origin(name, f)
			f.Notes = nil // p has them
			p.span, p.Message = offsets.span(at.Start, at.End), describe(f.Diagnostic)
			continue
		}
		p.span = offsets.span(f.Offset, f.End)
		for _, offered := range f.Fixes() {
			changes := make([]change, len(offered.Splices))
			for j, s := range offered.Splices {
				changes[j] = change{offsets.span(s.Start, s.End), s.Text}
			}
			p.Fixes = append(p.Fixes, fix{offered.Title, changes})
		}
	}
	return placed
}

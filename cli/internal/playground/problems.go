package playground

import (
	"path"
	"slices"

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
// another file stands at an import.
func problems(name, text string, found []editor.Problem) []problem {
	offsets := newOffsetMap([]byte(text))
	var imports []editor.Import
	if slices.ContainsFunc(found, func(p editor.Problem) bool { return p.File != name }) {
		imports = editor.Scan([]byte(text)).Imports
	}
	placed := make([]problem, len(found))
	for i, f := range found {
		p := &placed[i]
		*p = problem{Severity: f.Severity, Code: f.Code, Message: f.Message, Notes: f.Notes}
		if f.File != name {
			f.Notes = nil
			at := importOf(imports, path.Dir(name), f.File)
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

// importOf returns the path of the import that names a file. For a file that only
// another import reaches, it returns the first.
func importOf(imports []editor.Import, dir, file string) editor.Span {
	if len(imports) == 0 {
		return editor.Span{}
	}
	i := slices.IndexFunc(imports, func(d editor.Import) bool { return path.Join(dir, d.Path) == file })
	return imports[max(i, 0)].PathSpan
}

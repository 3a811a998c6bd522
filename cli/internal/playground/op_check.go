package playground

// This file holds the operations behind the grammar's editor. The page gives them
// text with LF line ends and no byte order mark, so offsets count in it as it is.

import (
	"context"
	"path"
	"slices"
	"time"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

type scanResult struct {
	Kinds       []editor.Kind `json:"kinds"`
	Tokens      []int32       `json:"tokens"` // from, to and an index into Kinds, for each
	Rules       []string      `json:"rules"`
	Definitions []definition  `json:"definitions"`
}

type definition struct {
	span
	Name string `json:"name"`
}

// definitionKind stands for the name that a declaration defines.
const definitionKind editor.Kind = "definition"

func (*workspace) scan(r *request) (any, error) {
	file := editor.Scan([]byte(r.Grammar))
	offsets := newOffsetMap(file.Text)
	result := scanResult{Kinds: []editor.Kind{}, Tokens: []int32{}, Rules: ruleNames(file), Definitions: []definition{}}
	for i, t := range file.Tokens {
		kind := colourOf(file, i)
		if !slices.Contains(result.Kinds, kind) {
			result.Kinds = append(result.Kinds, kind)
		}
		at := offsets.span(t.Start, t.End)
		result.Tokens = append(result.Tokens, at.From, at.To, int32(slices.Index(result.Kinds, kind)))
	}
	for _, d := range file.Declarations {
		result.Definitions = append(result.Definitions, definition{offsets.span(d.Start, d.End), d.Name.Name})
	}
	return result, nil
}

// colourOf returns the kind as which to colour a file's i'th token.
func colourOf(file *editor.File, i int) editor.Kind {
	t := file.Tokens[i]
	if t.Role == editor.Definition && (t.Kind == editor.Rule || t.Kind == editor.Template) {
		return definitionKind
	}
	if sign := string(file.Text[t.Start:t.End]); i+1 < len(file.Tokens) && file.Tokens[i+1].Start == t.End {
		if next := file.Tokens[i+1].Kind; sign == "#" && next == editor.Tag || sign == "$" && next == editor.Label {
			return next
		}
	}
	return t.Kind
}

type checkResult struct {
	Problems []problem `json:"problems"`
	// These are zero if the grammar has errors.
	FirstRule  string    `json:"firstRule"`
	Conditions []string  `json:"conditions"`
	Inputs     []example `json:"inputs"`
}

type example struct {
	Rule    string `json:"rule"`
	Text    string `json:"text"`
	Negated bool   `json:"negated"`
}

func (w *workspace) check(r *request) (any, error) {
	g, found := editor.Check(w.files(r), r.Path, nezir.Options{})
	result := checkResult{Problems: problems(r.Path, r.Grammar, found)}
	if g != nil {
		result.FirstRule, result.Conditions, result.Inputs = g.Rules[0].Name, conditions(g), []example{}
		for _, x := range g.Examples {
			result.Inputs = append(result.Inputs, example{x.Rule, x.Text, x.Negated})
		}
	}
	return result, nil
}

func (w *workspace) runExamples(r *request) (any, error) {
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	// Stopping before the worker's limit leaves time to say which example was slow.
	ctx, cancel := context.WithTimeout(context.Background(), min(w.Timeout/2, 5*time.Second))
	defer cancel()
	return map[string][]problem{"problems": problems(r.Path, r.Grammar, editor.FailingExamples(ctx, l.grammar, l.options.On))}, nil
}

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

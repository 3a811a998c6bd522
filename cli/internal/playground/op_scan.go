package playground

import (
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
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

package lsp

import (
	"context"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

type tokenType struct {
	name  string // one that the protocol predefines, so that every theme colours it
	kinds []editor.Kind
}

var tokenTypes = []tokenType{
	{"comment", []editor.Kind{editor.Comment}},
	{"keyword", []editor.Kind{editor.Keyword}},
	{"operator", []editor.Kind{editor.Operator}},
	{"string", []editor.Kind{editor.Literal, editor.ExampleText}},
	{"regexp", []editor.Kind{editor.Class}},
	{"number", []editor.Kind{editor.Number}},
	{"type", []editor.Kind{editor.Tag}},
	{"property", []editor.Kind{editor.Label}},
	{"function", []editor.Kind{editor.Rule}},
	{"macro", []editor.Kind{editor.Template}},
	{"parameter", []editor.Kind{editor.Parameter}},
	{"enumMember", []editor.Kind{editor.Condition}},
}

func legend() object {
	var types []string
	for _, t := range tokenTypes {
		types = append(types, t.name)
	}
	return object{"tokenTypes": types, "tokenModifiers": []string{"definition"}}
}

// semanticTokens gives a token a piece for each of its lines, since few clients take it whole.
func (r *request) semanticTokens(context.Context) (any, error) {
	data := []int{}
	var last position
	for _, t := range r.doc.syntax().Tokens {
		typ := slices.IndexFunc(tokenTypes, func(typ tokenType) bool { return slices.Contains(typ.kinds, t.Kind) })
		modifiers := 0
		if t.Role == editor.Definition {
			modifiers = 1
		}
		for start := t.Start; start < t.End; {
			piece := firstLine(r.doc.text[start:t.End])
			if len(piece) > 0 {
				at := r.doc.position(start)
				if at.Line > last.Line {
					last.Character = 0
				}
				data = append(data, at.Line-last.Line, at.Character-last.Character, r.encoding.length(piece), typ, modifiers)
				last = at
			}
			start += len(piece) + 1
		}
	}
	return object{"data": data}, nil
}

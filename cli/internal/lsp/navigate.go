package lsp

import (
	"context"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

func (r *request) definition(context.Context) (any, error) {
	if i, found := r.doc.syntax().ImportAt(r.offset); found && r.offset >= i.PathSpan.Start {
		if from := r.imported(r.doc, i); from != nil {
			return []location{{URI: from.uri}}, nil
		}
	}
	_, s, found := r.symbolAt(throughAliases)
	if !found {
		return nil, nil
	}
	locations := []location{}
	if definitions := s.definitions(); len(definitions) > 0 {
		locations = append(locations, s.home.locate(definitions[len(definitions)-1].Span))
	} else if s.home != nil {
		if n, imported := s.home.names().imported[s.name]; imported {
			locations = append(locations, s.home.locate(n.Alias.Span)) // the import is broken, so this is as far as it goes
		}
	}
	if s.kind == editor.Condition {
		for _, d := range r.closure(r.doc) {
			for _, t := range r.occurrences(d, s, throughAliases) {
				if d.writes(t) {
					locations = append(locations, d.locate(t.Span))
				}
			}
		}
	}
	return locations, nil
}

// keywordBefore returns the keyword that a name follows, such as the "if" of <if !C>, or "".
func (d *document) keywordBefore(name editor.Token) string {
	for _, t := range slices.Backward(d.syntax().Tokens[:d.syntax().TokenIndex(name.Start)]) {
		if t.Kind == editor.Keyword {
			return d.spelling(t.Span)
		}
		if t.Kind != editor.Comment && d.spelling(t.Span) != "!" {
			break
		}
	}
	return ""
}

// writes reports whether a name is defined where it stands, or its table or condition set.
func (d *document) writes(name editor.Token) bool {
	switch d.keywordBefore(name) {
	case "on", "with", "without":
		return name.Kind == editor.Condition
	case "symbol":
		return true
	}
	return name.Role == editor.Definition
}

func (r *request) references(ctx context.Context) (any, error) {
	_, s, found := r.symbolAt(throughAliases)
	if !found {
		return nil, nil
	}
	locations := []location{}
	for _, d := range r.extent(r.searchWorkspace(ctx, s), s) {
		for _, t := range r.occurrences(d, s, throughAliases) {
			if t.Role != editor.Definition || r.params.Context.IncludeDeclaration {
				locations = append(locations, d.locate(t.Span))
			}
		}
	}
	return locations, nil
}

func (r *request) highlights(context.Context) (any, error) {
	const read, write = 2, 3
	_, s, found := r.symbolAt(throughAliases)
	if !found {
		return nil, nil
	}
	highlights := []object{}
	for _, t := range r.occurrences(r.doc, s, throughAliases) {
		kind := read
		if r.doc.writes(t) {
			kind = write
		}
		highlights = append(highlights, object{"range": r.doc.rangeOf(t.Span), "kind": kind})
	}
	return highlights, nil
}

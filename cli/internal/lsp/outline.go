package lsp

import (
	"context"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
)

func (r *request) outline(context.Context) (any, error) {
	const constructor, function = 9, 12 // kinds of symbol that every client knows
	symbols := []object{}
	for _, decl := range r.doc.syntax().Declarations {
		entry := object{"name": source.Printable(r.doc.heading(decl)), "kind": function}
		if decl.Name.Kind == editor.Template {
			entry["kind"] = constructor
		}
		if r.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
			entry["range"], entry["selectionRange"] = r.doc.rangeOf(decl.Span), r.doc.rangeOf(decl.Name.Span)
			if len(decl.Doc) > 0 {
				entry["detail"] = decl.Doc[0]
			}
		} else {
			entry["location"] = r.doc.locate(decl.Span)
		}
		symbols = append(symbols, entry)
	}
	return symbols, nil
}

// heading returns a rule's name as it is written, or a template's with its parameters.
func (d *document) heading(decl editor.Declaration) string {
	if decl.Name.Kind != editor.Template {
		return d.spelling(decl.Name.Span)
	}
	heading := decl.Name.Name
	for _, p := range decl.Parameters {
		heading += " " + p.Name
	}
	return heading + ">"
}

package lsp

import (
	"context"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// An importGraph holds the grammars of a workspace, and all that they import.
type importGraph struct {
	files              []*document
	imports, importers map[*document][]*document
}

// searchWorkspace returns the graph in which to look for a symbol. If the workspace
// is too large to search in full, it tells the user.
func (r *request) searchWorkspace(ctx context.Context, s symbol) *importGraph {
	if s.kind == editor.Parameter {
		return &importGraph{files: []*document{s.home}}
	}
	r.disk.refresh() // not every client tells of new files
	roots, complete := r.workspace(ctx, r.closure(r.doc)...)
	if !complete && ctx.Err() == nil {
		r.warn(ctx, "The workspace is too large to search in full, so a grammar that is not open may have been missed.")
	}
	g := &importGraph{files: r.closure(roots...), imports: map[*document][]*document{}, importers: map[*document][]*document{}}
	for _, d := range g.files {
		g.imports[d] = r.importsOf(d)
		for _, from := range g.imports[d] {
			g.importers[from] = append(g.importers[from], d)
		}
	}
	return g
}

// extent returns the files in which the symbol at the cursor is visible.
func (r *request) extent(g *importGraph, s symbol) []*document {
	importers := func(d *document) []*document { return g.importers[d] }
	imports := func(d *document) []*document { return g.imports[d] }
	visible := map[*document]bool{}
	if s.home != nil {
		visit(visible, importers, s.home)
	} else {
		// A condition, tag or label is common to all the files of a grammar, and to
		// two grammars if a file that is part of both mentions it.
		grammars := map[*document]bool{}
		for mentions := []*document{r.doc}; len(mentions) > 0; {
			added := visit(visible, imports, visit(grammars, importers, mentions...)...)
			mentions = slices.DeleteFunc(added, func(d *document) bool { return len(r.occurrences(d, s, throughAliases)) == 0 })
		}
	}
	return slices.DeleteFunc(slices.Clone(g.files), func(d *document) bool { return !visible[d] })
}

// visit marks as seen the roots and all that next leads to. It returns those that were not seen before.
func visit(seen map[*document]bool, next func(*document) []*document, roots ...*document) (added []*document) {
	for pending := slices.Clone(roots); len(pending) > 0; pending = pending[1:] {
		if d := pending[0]; !seen[d] {
			seen[d], added, pending = true, append(added, d), append(pending, next(d)...)
		}
	}
	return added
}

package lsp

import (
	"context"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// extent returns the files in which the symbol at the cursor is visible. If the
// workspace is too large to be sure of that, it tells the user.
func (r *request) extent(ctx context.Context, s symbol) []*document {
	if s.kind == editor.Parameter {
		return []*document{s.home}
	}
	r.disk.forgetListings() // not every client tells of new files
	roots, complete := r.workspace(ctx, r.closure(r.doc)...)
	if !complete && ctx.Err() == nil {
		r.warn(ctx, "The workspace is too large to search in full, so a grammar that is not open may have been missed.")
	}
	if s.home == nil {
		return r.sharing(roots, s)
	}
	var docs []*document
	for _, root := range roots {
		for _, d := range r.closure(root) {
			if !slices.Contains(docs, d) && slices.Contains(r.closure(d), s.home) {
				docs = append(docs, d)
			}
		}
	}
	return docs
}

// sharing returns the files of the grammars that share a condition, tag or label
// with the cursor's file. Two grammars share it if a file of both mentions it.
func (r *request) sharing(roots []*document, s symbol) (docs []*document) {
	for mentions := []*document{r.doc}; len(mentions) > 0; mentions = mentions[1:] {
		for _, root := range roots {
			grammar := r.closure(root)
			if !slices.Contains(grammar, mentions[0]) {
				continue
			}
			for _, d := range grammar {
				if slices.Contains(docs, d) {
					continue
				}
				docs = append(docs, d)
				if len(r.occurrences(d, s, throughAliases)) > 0 {
					mentions = append(mentions, d)
				}
			}
		}
	}
	return docs
}

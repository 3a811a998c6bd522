package lsp

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

// A renaming is a rename that has been worked out, and not yet sent to the client.
type renaming struct {
	before       *view
	workspace    []*document
	old, renamed symbol
	files        []fileChange // all that can see the symbol
}

// A fileChange has the same document twice if the file does not mention the symbol.
type fileChange struct{ before, after *document }

// check returns how the rename would change what a grammar means, or nil.
//
// Whether a name is a call, a parameter, a literal, a pattern of bits or a flag
// depends on what its file defines. So rather than list the cases, it reads the
// files again: each token must be of the same kind, and name the same thing.
func (r *renaming) check(ctx context.Context) error {
	if err := r.checkExtent(); err != nil {
		return err
	}
	var changed []*document
	for _, f := range r.files {
		if f.after == f.before {
			continue
		}
		if err := f.before.checkEditable(); err != nil {
			return err
		}
		changed = append(changed, f.after)
	}
	after := r.before.with(r.workspace...).with(changed...)
	for _, f := range r.files {
		if err := r.checkNames(f); err != nil {
			return err
		}
		if err := r.compareTokens(f, after); err != nil {
			return err
		}
	}
	for _, f := range r.files {
		if err := ctx.Err(); err != nil {
			return err
		}
		if now := loadErrors(after, f.after); len(now) > 0 && len(now) > len(loadErrors(r.before, f.before)) {
			return fmt.Errorf("it would cause an error in %s", f.before.name())
		}
	}
	return nil
}

// checkNames refuses a new name that is taken, and a use of the old one that has no
// token: in text that the scanner gave up on, or implied by <indent>.
func (r *renaming) checkNames(f fileChange) error {
	d := f.before
	if r.old.home != nil && f.after == d && r.old.home != d {
		return nil // it imports other names only
	}
	end := 0
	for _, t := range append(slices.Clip(d.syntax().Tokens), editor.Token{Span: editor.Span{Start: len(d.text), End: len(d.text)}}) {
		if i := bytes.Index(d.text[end:t.Start], []byte(bare(r.old.name))); i >= 0 {
			return fmt.Errorf("a syntax error at %s may hide a use of it", d.where(end+i))
		}
		end = t.End
		inScope := r.old.kind != editor.Parameter || r.old.scope.Start <= t.Start && t.End <= r.old.scope.End
		switch {
		case inScope && t.Kind == r.old.kind && t.Name == r.renamed.name && t.Role != editor.Exported && !r.isAliasedAway(d):
			return fmt.Errorf("there is a %s already, at %s", r.renamed, d.where(t.Start))
		case r.old.kind == editor.Rule && t.Kind == editor.Keyword && d.spelling(t.Span) == "indent" &&
			(r.old.name == "Indent" || r.renamed.name == "Indent") && !r.isAliasedAway(d):
			return fmt.Errorf("<indent> at %s means <match Indent>; format the file first", d.where(t.Start))
		}
	}
	return nil
}

// isAliasedAway reports whether a file knows a rule or template only under other names.
func (r *renaming) isAliasedAway(d *document) bool {
	return isCallable(r.old.kind) && r.before.lookUp(d, r.old.name, apartFromAlias) != r.old
}

func (r *renaming) compareTokens(f fileChange, after *view) error {
	olds, news := f.before.syntax().Tokens, f.after.syntax().Tokens
	same := func(old, now string) bool { return r.before.binding(f.before, old) == after.binding(f.after, now) }
	for i, t := range olds {
		text, where := f.before.spelling(t.Span), f.before.where(t.Start)
		switch {
		case i == len(news) || t.Role != news[i].Role || t.Name == "" && text != f.after.spelling(news[i].Span):
			return fmt.Errorf("%s at %s would be read in another way", text, where)
		case t.Role == editor.Exported:
		case t.Role == editor.Imported:
			if !slices.EqualFunc(ruleAndTemplate(t.Name), ruleAndTemplate(news[i].Name), same) {
				return fmt.Errorf("the import of %s at %s would change: it brings both the rule and the template of a name", text, where)
			}
		case t.Kind != news[i].Kind:
			return fmt.Errorf("the %s %s at %s would become a %s", t.Kind, text, where, news[i].Kind)
		case isCallable(t.Kind) && !same(t.Name, news[i].Name):
			return fmt.Errorf("%s at %s would name another %s", text, where, t.Kind)
		}
	}
	if len(news) > len(olds) {
		return fmt.Errorf("%s would be read in another way", f.before.name())
	}
	return nil
}

// A binding identifies a definition in a way that a rename keeps. It is zero for an undefined name.
type binding struct {
	file  string
	token int
}

func (v *view) binding(d *document, name string) binding {
	s := v.lookUp(d, name, throughAliases)
	definitions := s.definitions()
	if len(definitions) == 0 {
		return binding{}
	}
	return binding{s.home.key, s.home.syntax().TokenIndex(definitions[len(definitions)-1].Start)}
}

func loadErrors(v *view, d *document) nezir.Diagnostics {
	_, err := nezir.LoadFS(v.fsOf(d), d.name())
	found, _ := errors.AsType[nezir.Diagnostics](err)
	return found
}

package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/syntax"
)

func (r *request) prepareRename(context.Context) (any, error) {
	t, _, err := r.renamable()
	if err != nil {
		return nil, err
	}
	return object{"range": r.doc.rangeOf(t.Span), "placeholder": r.doc.spelling(t.Span)}, nil
}

// renamable returns the name at the cursor and its symbol, or why there is none to rename.
func (r *request) renamable() (editor.Token, symbol, error) {
	t, s, found := r.symbolAt(apartFromAlias)
	if !found {
		return t, s, errors.New("there is no name to rename here")
	}
	if isCallable(s.kind) && len(r.lookUp(s.home, s.name, throughAliases).definitions()) == 0 {
		if _, imported := s.home.names().imported[s.name]; imported || t.Role == editor.Exported {
			return t, s, fmt.Errorf("the import of %s leads to no definition; mend it first", bare(s.name))
		}
	}
	return t, s, nil
}

func (r *request) rename(ctx context.Context) (any, error) {
	_, old, err := r.renamable()
	if err != nil {
		return nil, err
	}
	renamed, spelling, err := withName(old, r.params.NewName)
	if err != nil {
		return nil, err
	}
	if renamed == old {
		return nil, nil
	}
	graph := r.searchWorkspace(ctx, old)
	plan := &renaming{before: r.view, workspace: graph.files, old: old, renamed: renamed}
	edit := &workspaceEdit{}
	for _, d := range r.extent(graph, old) {
		var edits []textEdit
		var text []byte
		done := 0
		for _, t := range r.occurrences(d, old, apartFromAlias) {
			edits = append(edits, textEdit{d.rangeOf(t.Span), spelling})
			text, done = append(append(text, d.text[done:t.Start]...), spelling...), t.End
		}
		change := fileChange{before: d, after: d}
		if len(edits) > 0 {
			r.client.addEdits(edit, d, edits)
			change.after = d.withContent(append(text, d.text[done:]...), nil)
		}
		plan.files = append(plan.files, change)
	}
	if err := plan.check(ctx); err != nil {
		return nil, fmt.Errorf("cannot rename %s to %s: %w", bare(old.name), spelling, err)
	}
	if old.kind == editor.Tag || old.kind == editor.Label {
		r.warn(ctx, fmt.Sprintf(`The %s is part of the trees. Change the programs that read them, and renew the digests with "neztrans test --update".`, old.kind))
	}
	return edit, nil
}

// withName returns a symbol under the name that the user typed, and how to spell that in a grammar.
func withName(s symbol, typed string) (renamed symbol, spelling string, err error) {
	sign := map[editor.Kind]string{editor.Template: "<", editor.Tag: "#", editor.Label: "$"}[s.kind]
	spelling = strings.TrimPrefix(strings.TrimSpace(typed), sign)
	if s.kind != editor.Tag && s.kind != editor.Label && syntax.IsKeyword(spelling) {
		return s, "", fmt.Errorf("%s is a reserved word", spelling)
	}
	if s.kind == editor.Rule || s.kind == editor.Parameter {
		switch {
		case spelling == "i":
			return s, "", errors.New("a file that defines the name i cannot ignore case, as in 'select'i")
		case syntax.IsBitPattern(spelling):
			return s, "", fmt.Errorf("%s is a pattern of bits", spelling)
		}
	}
	// The scanner judges the name, in a place where only one of this kind can stand.
	form := map[editor.Kind]struct{ before, after, hint string }{
		editor.Rule:      {"", " = ''", "letters, digits and _, with no digit first, or any text in double quotes"},
		editor.Template:  {"<", "> = ''", "a capital, and then letters, digits and _"},
		editor.Parameter: {"<T ", "> = ''", "letters, digits and _, with no digit first"},
		editor.Condition: {"A = <if ", ">", "letters, digits and _, with no digit first"},
		editor.Tag:       {"A = #", "", "letters, digits, _ and $"},
		editor.Label:     {"A = $", "(A)", "letters, digits and _"},
	}[s.kind]
	whole := editor.Span{Start: len(form.before), End: len(form.before) + len(spelling)}
	for _, t := range editor.Scan([]byte(form.before + spelling + form.after)).Tokens {
		if t.Span == whole && t.Kind == s.kind && !strings.ContainsFunc(spelling, unicode.IsControl) {
			s.name = t.Name
			return s, spelling, nil
		}
	}
	return s, "", fmt.Errorf("%q cannot name a %s; write %s", typed, s.kind, form.hint)
}

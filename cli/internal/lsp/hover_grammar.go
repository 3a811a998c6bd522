package lsp

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// grammarOf loads just the declarations that a rule needs, so that an error
// elsewhere in its file does no harm. Other rules among them that are broken or
// undefined get stand-ins, and then the grammar is not exact. It is nil if that does not help.
func (r *request) grammarOf(ctx context.Context, rule symbol) (g *nezir.Grammar, exact bool) {
	r.loading.Lock()
	defer r.loading.Unlock()
	if ctx.Err() != nil {
		return nil, false
	}
	load := func(d *document) (*nezir.Grammar, error) { return nezir.LoadFS(r.fsOf(d), d.name(), rule.name) }
	part := rule.home.partFor(rule.name, nil)
	g, err := load(part)
	found, broken := errors.AsType[nezir.Diagnostics](err)
	if !broken {
		return g, true
	}
	var standIns []editor.Token
	for _, d := range found {
		name, _ := part.syntax().NameAt(d.Offset)
		if d.Code != "undefined-rule" {
			decl, _ := part.syntax().DeclarationAt(d.Offset - 1) // an error may be just past the end
			name = decl.Name
		}
		if d.File != part.name() || name.Kind != editor.Rule || name.Name == rule.name {
			return nil, false
		}
		standIns = append(standIns, name)
	}
	g, _ = load(part.partFor(rule.name, standIns)) // the errors are diagnostics already
	return g, false
}

// partFor returns a document with the imports and declarations that a rule reaches.
// Each of the stand-ins becomes a token whose name says what it stands for.
func (d *document) partFor(rule string, standIns []editor.Token) *document {
	needed := d.reach(rule)
	var text []byte
	for _, t := range standIns {
		needed[t.Name] = false
		text = fmt.Appendf(text, "%s = <token %s .>\n", d.spelling(t.Span), source.Quote("the start of "+t.Name))
	}
	for _, i := range d.syntax().Imports {
		for _, n := range i.Names {
			if slices.ContainsFunc(ruleAndTemplate(n.Alias.Name), func(name string) bool { return needed[name] }) {
				text = fmt.Appendf(text, "import %s as %s from %s\n", d.spelling(n.Name.Span), d.spelling(n.Alias.Span), d.spelling(i.PathSpan))
			}
		}
	}
	isNeeded := func(t editor.Token) bool { return t.Role == editor.Definition && isCallable(t.Kind) && needed[t.Name] }
	for _, decl := range d.syntax().Declarations {
		if slices.ContainsFunc(d.syntax().TokensIn(decl.Span), isNeeded) {
			text = append(append(text, d.text[decl.Start:decl.End]...), '\n')
		}
	}
	return d.withContent(text, nil)
}

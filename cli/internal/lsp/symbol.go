package lsp

import (
	"slices"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// A symbol is what a name stands for.
type symbol struct {
	kind editor.Kind
	name string
	// home is the file that introduces the name. It is nil for a condition, tag or
	// label, which are common to all the files of a grammar.
	home  *document
	scope editor.Span // of a parameter: its template
}

// An aliasing says what to make of the B in "import A as B".
type aliasing bool

const (
	throughAliases aliasing = true  // it is A
	apartFromAlias aliasing = false // it is a symbol of its own, as a rename needs
)

// lookUp follows the name of a rule or template through imports, as far as they
// lead to a definition. The name is left in d if they lead to none.
func (v *view) lookUp(d *document, name string, mode aliasing) symbol {
	local := symbol{kind: editor.Rule, name: name, home: d}
	sign := ""
	if isTemplate(name) {
		local.kind, sign = editor.Template, "<"
	}
	var path []symbol
	found, aliased := local, false
	for at := local; !slices.Contains(path, at); {
		path = append(path, at)
		if !aliased {
			found = at
		}
		if len(at.definitions()) > 0 {
			return found
		}
		n, imported := at.home.names().imported[at.name]
		if !imported {
			break
		}
		aliased = aliased || n.hasAlias() && mode == apartFromAlias
		at.home, at.name = v.imported(at.home, n.from), sign+bare(n.Name.Name)
		if at.home == nil {
			break
		}
	}
	return local
}

// definitions returns the tokens of its home that define a symbol.
func (s symbol) definitions() []editor.Token {
	switch {
	case isCallable(s.kind):
		return s.home.names().defined[s.name]
	case s.kind == editor.Parameter:
		decl, _ := s.home.syntax().DeclarationAt(s.scope.Start)
		return slices.DeleteFunc(slices.Clone(decl.Parameters), func(t editor.Token) bool { return t.Name != s.name })
	}
	return nil
}

// symbolsOf returns what a token names. That is one symbol, except where an import
// brings both a rule and a template.
func (v *view) symbolsOf(d *document, t editor.Token, mode aliasing) []symbol {
	switch {
	case t.Kind == editor.Parameter:
		decl, _ := d.syntax().DeclarationAt(t.Start)
		return []symbol{{t.Kind, t.Name, d, decl.Span}}
	case !isCallable(t.Kind):
		return []symbol{{kind: t.Kind, name: t.Name}}
	case t.Role == editor.Exported:
		i, _ := d.syntax().ImportAt(t.Start)
		if d = v.imported(d, i); d == nil {
			return nil
		}
	case t.Role != editor.Imported:
		return []symbol{v.lookUp(d, t.Name, mode)}
	}
	var symbols []symbol
	for _, name := range ruleAndTemplate(t.Name) {
		if len(v.lookUp(d, name, throughAliases).definitions()) > 0 {
			symbols = append(symbols, v.lookUp(d, name, mode))
		}
	}
	if len(symbols) == 0 {
		return []symbol{v.lookUp(d, t.Name, mode)}
	}
	if t.Kind == editor.Template {
		slices.Reverse(symbols)
	}
	return symbols
}

// symbolAt returns the name at the cursor, and its symbol.
func (r *request) symbolAt(mode aliasing) (editor.Token, symbol, bool) {
	if t, found := r.doc.syntax().NameAt(r.offset); found {
		if symbols := r.symbolsOf(r.doc, t, mode); len(symbols) > 0 {
			return t, symbols[0], true
		}
	}
	return editor.Token{}, symbol{}, false
}

// occurrences returns the tokens of a document that name a symbol.
func (v *view) occurrences(d *document, s symbol, mode aliasing) (found []editor.Token) {
	for _, t := range d.syntax().Tokens {
		if (t.Kind == s.kind || isCallable(t.Kind) && isCallable(s.kind)) && slices.Contains(v.symbolsOf(d, t, mode), s) {
			found = append(found, t)
		}
	}
	return found
}

// String spells the symbol for a message.
func (s symbol) String() string {
	if s.kind == editor.Template {
		return "template " + s.name + ">"
	}
	return string(s.kind) + " " + s.name
}

// declaration returns the rule or template that holds the definition that counts.
func (s symbol) declaration() (editor.Declaration, bool) {
	definitions := s.definitions()
	if len(definitions) == 0 {
		return editor.Declaration{}, false
	}
	return s.home.syntax().DeclarationAt(definitions[len(definitions)-1].Start)
}

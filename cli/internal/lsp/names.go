package lsp

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

// names indexes the rules and templates that a file defines or imports. A
// template's name starts with <.
type names struct {
	defined  map[string][]editor.Token // of several definitions, the last counts
	imported map[string]importedName   // by the name in this file
}

type importedName struct {
	editor.ImportedName
	from editor.Import
}

func (n importedName) hasAlias() bool { return n.Name.Span != n.Alias.Span }

func indexNames(f *editor.File) *names {
	index := &names{map[string][]editor.Token{}, map[string]importedName{}}
	for _, t := range f.Tokens {
		if t.Role == editor.Definition && isCallable(t.Kind) {
			index.defined[t.Name] = append(index.defined[t.Name], t)
		}
	}
	for _, i := range slices.Backward(f.Imports) {
		for _, n := range i.Names {
			for _, name := range ruleAndTemplate(n.Alias.Name) {
				index.imported[name] = importedName{n, i}
			}
		}
	}
	return index
}

func isCallable(k editor.Kind) bool { return k == editor.Rule || k == editor.Template }

func isTemplate(name string) bool { return strings.HasPrefix(name, "<") }

func bare(name string) string { return strings.TrimPrefix(name, "<") }

// ruleAndTemplate returns the two names that one in an import stands for.
func ruleAndTemplate(name string) []string { return []string{bare(name), "<" + bare(name)} }

// reach returns the given names of rules and templates, and all that their
// definitions in this file mention, directly or not.
func (d *document) reach(roots ...string) map[string]bool {
	reached := map[string]bool{}
	for pending := slices.Clone(roots); len(pending) > 0; pending = pending[1:] {
		if reached[pending[0]] {
			continue
		}
		reached[pending[0]] = true
		for _, definition := range d.names().defined[pending[0]] {
			decl, _ := d.syntax().DeclarationAt(definition.Start)
			for _, t := range d.syntax().TokensIn(decl.Span) {
				if isCallable(t.Kind) && !reached[t.Name] {
					pending = append(pending, t.Name)
				}
			}
		}
	}
	return reached
}

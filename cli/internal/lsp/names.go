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

// tokenIndex returns the index of the first token that ends after an offset.
func (d *document) tokenIndex(offset int) int {
	i, _ := slices.BinarySearchFunc(d.syntax().Tokens, offset+1, func(t editor.Token, end int) int { return t.End - end })
	return i
}

// tokenAt returns the token that holds the byte at an offset.
func (d *document) tokenAt(offset int) (editor.Token, bool) {
	tokens := d.syntax().Tokens
	if i := d.tokenIndex(offset); i < len(tokens) && tokens[i].Start <= offset {
		return tokens[i], true
	}
	return editor.Token{}, false
}

func (d *document) tokensIn(s editor.Span) []editor.Token {
	return d.syntax().Tokens[d.tokenIndex(s.Start):d.tokenIndex(s.End)]
}

// nameAt returns the name that a cursor is in, on the sign of, or just after.
func (d *document) nameAt(offset int) (editor.Token, bool) {
	t, _ := d.tokenAt(offset)
	if slices.Contains([]string{"<", "#", ":", "$", "{$"}, d.spelling(t.Span)) {
		t, _ = d.tokenAt(t.End)
	}
	if t.Name == "" {
		t, _ = d.tokenAt(offset - 1)
	}
	return t, t.Name != ""
}

// declarationAt returns the rule or template whose text holds an offset.
func (d *document) declarationAt(offset int) (editor.Declaration, bool) {
	all := d.syntax().Declarations
	i, _ := slices.BinarySearchFunc(all, offset+1, func(decl editor.Declaration, end int) int { return decl.End - end })
	if i < len(all) && all[i].Start <= offset {
		return all[i], true
	}
	return editor.Declaration{}, false
}

func (d *document) importAt(offset int) (editor.Import, bool) {
	for _, i := range d.syntax().Imports {
		if i.Start <= offset && offset < i.End {
			return i, true
		}
	}
	return editor.Import{}, false
}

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
			decl, _ := d.declarationAt(definition.Start)
			for _, t := range d.tokensIn(decl.Span) {
				if isCallable(t.Kind) && !reached[t.Name] {
					pending = append(pending, t.Name)
				}
			}
		}
	}
	return reached
}

package lsp

import (
	"bytes"
	"context"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
)

type completionItem struct {
	Label         string   `json:"label"`
	Kind          int      `json:"kind"`
	Detail        string   `json:"detail,omitempty"`
	Documentation string   `json:"documentation,omitempty"` // plain text
	TextEdit      textEdit `json:"textEdit"`
}

// Kinds of completion item that every client knows.
const (
	itemFunction    = 3
	itemConstructor = 4
	itemVariable    = 6
	itemClass       = 7
	itemModule      = 9
	itemProperty    = 10
	itemValue       = 12
	itemKeyword     = 14
	itemFile        = 17
)

const nameChars = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

// A completer gathers what may stand at the cursor.
//
// Half a word is seldom Nez, so it scans a copy of the text with a made-up name
// in place of the word. What the scanner takes that for tells what belongs there.
type completer struct {
	*view
	doc      *document    // the copy
	token    editor.Token // that holds the made-up name; zero if the scanner refused it
	replaced editor.Span  // in the real text
	items    map[string]completionItem
}

func (r *request) completion(context.Context) (any, error) {
	items := []completionItem{}
	c := r.complete()
	for _, label := range slices.Sorted(maps.Keys(c.items)) {
		item := c.items[label]
		item.Label, item.TextEdit = label, textEdit{r.doc.rangeOf(c.replaced), label}
		items = append(items, item)
	}
	return items, nil
}

func (r *request) complete() *completer {
	before := bytes.TrimRight(r.doc.text[:r.offset], nameChars)
	after := bytes.TrimLeft(r.doc.text[r.offset:], nameChars)
	madeUp := "Cursor_"
	if bytes.HasSuffix(before, []byte("$")) && !bytes.HasPrefix(after, []byte("(")) {
		madeUp += "("
	}
	c := &completer{
		view: r.view, doc: r.doc.withContent(slices.Concat(before, []byte(madeUp), after), nil),
		replaced: editor.Span{Start: len(before), End: r.offset}, items: map[string]completionItem{},
	}
	c.token, _ = c.doc.syntax().TokenAt(len(before))
	line := before[bytes.LastIndexByte(before, '\n')+1:]
	i, inImport := c.doc.syntax().ImportAt(len(before))
	switch t := c.token; {
	case t.Kind == editor.Comment:
	case inImport && t.Span == i.PathSpan:
		typed := string(r.doc.text[t.Start+1 : r.offset])
		folder, name := path.Split(typed)
		c.replaced.Start = r.offset - len(name)
		c.addFiles(folder)
	case inImport:
		c.addExports(i)
	case bytes.HasSuffix(before, []byte(`"`)) && (t.Kind == "" || t.Start == len(before)-1):
		c.replaced.Start--
		if t.Kind != "" && bytes.HasPrefix(after, []byte(`"`)) {
			c.replaced.End = len(r.doc.text) - len(after) + len(`"`)
		}
		c.addCallables(c.doc, editor.Rule)
		maps.DeleteFunc(c.items, func(label string, _ completionItem) bool { return label[0] != '"' })
	case t.Kind == "" && bytes.HasPrefix(line, []byte("import ")) && len(bytes.Fields(line)) > 1 && !bytes.ContainsAny(line, `'"`):
		c.addWords(importWords)
	case t.Kind == editor.Condition, t.Kind == editor.Tag, t.Kind == editor.Label:
		c.replaced.Start = t.Start // a tag may hold a $
		c.addShared(t.Kind)
	case t.Role == editor.Definition:
		c.addUndefined(t.Kind)
	case t.Kind == editor.Template:
		c.addWords(operatorWords)
		c.addCallables(c.doc, editor.Template)
	case t.Kind == editor.Rule:
		c.addCallables(c.doc, editor.Rule)
		c.addParameters()
		if len(line) == 0 {
			c.addWords(declarationWords)
			c.addUndefined(editor.Rule)
		}
	}
	return c
}

func (c *completer) addWords(words []help) {
	for _, w := range words {
		c.items[w.word] = completionItem{Kind: itemKeyword, Detail: w.form, Documentation: w.meaning}
	}
}

// addCallables adds the rules or the templates that a file defines or imports.
func (c *completer) addCallables(d *document, kind editor.Kind) {
	for _, t := range d.syntax().Tokens {
		if t.Role != editor.Definition && t.Role != editor.Imported || !isCallable(t.Kind) {
			continue
		}
		for _, s := range c.symbolsOf(d, t, throughAliases) {
			if s.kind == kind {
				c.items[d.spelling(t.Span)] = describe(s)
			}
		}
	}
}

func describe(s symbol) completionItem {
	item := completionItem{Kind: itemFunction}
	if s.kind == editor.Template {
		item.Kind = itemConstructor
	}
	if decl, defined := s.declaration(); defined {
		item.Detail = source.Shorten(strings.Join(strings.Fields(s.home.spelling(decl.Span)), " "), 80)
		item.Documentation = strings.Join(decl.Doc, "\n")
	}
	return item
}

// addParameters adds those of the enclosing template, unless a table is wanted.
func (c *completer) addParameters() {
	if slices.Contains([]string{"symbol", "is", "isa", "match", "exists", "local"}, c.doc.keywordBefore(c.token)) {
		return
	}
	decl, _ := c.doc.syntax().DeclarationAt(c.token.Start)
	for _, p := range decl.Parameters {
		c.items[p.Name] = completionItem{Kind: itemVariable, Detail: "a parameter of " + c.doc.heading(decl)}
	}
}

// addUndefined adds the rules or templates that are used and still to be defined.
func (c *completer) addUndefined(kind editor.Kind) {
	for _, t := range c.doc.syntax().Tokens {
		_, imported := c.doc.names().imported[t.Name]
		if t.Kind == kind && isCallable(kind) && t.Role == editor.Use && t != c.token && !imported && c.doc.names().defined[t.Name] == nil {
			c.items[c.doc.spelling(t.Span)] = completionItem{Kind: itemFunction, Detail: "not defined yet"}
		}
	}
}

// addShared adds the conditions, tags or labels of all the grammar's files.
func (c *completer) addShared(kind editor.Kind) {
	item := completionItem{Kind: map[editor.Kind]int{editor.Condition: itemValue, editor.Tag: itemClass, editor.Label: itemProperty}[kind]}
	for _, d := range c.with(c.doc).closure(c.doc) {
		for _, t := range d.syntax().Tokens {
			if t.Kind == kind && (d != c.doc || t != c.token) {
				c.items[t.Name] = item
			}
		}
	}
}

// addExports adds the names that an import could still list.
func (c *completer) addExports(i editor.Import) {
	from := c.imported(c.doc, i)
	if from == nil || !slices.ContainsFunc(i.Names, func(n editor.ImportedName) bool { return n.Name == c.token }) {
		return
	}
	c.addCallables(from, editor.Template)
	c.addCallables(from, editor.Rule)
	for _, n := range i.Names {
		delete(c.items, c.doc.spelling(n.Name.Span))
	}
}

// addFiles adds the grammars and folders in a folder that is relative to the document's.
func (c *completer) addFiles(folder string) {
	if c.doc.path == "" {
		return
	}
	folder = join(c.doc.path, "../"+folder)
	entries, _ := os.ReadDir(filepath.FromSlash(folder)) // it may be half typed
	for _, entry := range entries {
		switch name := entry.Name(); {
		case strings.HasPrefix(name, ".") || strings.ContainsAny(name, "'\"\\\n") || join(folder, name) == c.doc.path:
		case entry.IsDir():
			c.items[name+"/"] = completionItem{Kind: itemModule}
		case path.Ext(name) == extension:
			c.items[name] = completionItem{Kind: itemFile}
		}
	}
}

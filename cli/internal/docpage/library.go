package docpage

import (
	"fmt"
	"html"
	"html/template"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/nezir"
)

// A library is a grammar's files as text. It knows what the IR has lost: the
// text of each rule, and the templates.
type library struct {
	grammar *nezir.Grammar
	files   []*file // the grammar's own first
	byName  map[string]*file
	at      map[nezir.Position]*declaration // by the place of its name
	pending []*declaration                  // those that have an entry and no text yet
}

type file struct {
	*editor.File                         // in the canonical layout, which fits the page
	shown        string                  // its path from the grammar's folder; "" for the grammar's own file
	declared     map[string]*declaration // by name; of two, the later one
	imported     map[string]origin       // by a name without the < of a template
	rules        []*entry
}

// An origin is where an imported name comes from.
type origin struct{ file, name string }

type declaration struct {
	editor.Declaration
	file  *file
	entry *entry // nil while the page has no need of it
}

func newLibrary(g *nezir.Grammar) *library {
	l := &library{grammar: g, byName: map[string]*file{}, at: map[nezir.Position]*declaration{}}
	for name, text := range g.Files() {
		f := newFile(name, text)
		if len(l.files) > 0 {
			f.shown = relativeName(g.File, name)
		}
		// A rule's offset counts in the text as written, and not in the canonical one.
		index := source.NewIndex(text)
		for _, d := range editor.Scan(text).Declarations {
			line, column := index.Position(d.Name.Start)
			l.at[nezir.Position{File: name, Line: line, Column: column}] = f.declared[d.Name.Name]
		}
		l.files, l.byName[path.Clean(name)] = append(l.files, f), f
	}
	return l
}

// newFile reads a file that nezir has loaded, and that so has no errors.
func newFile(name string, text []byte) *file {
	parsed, _ := syntax.Parse(string(text))
	canonical := []byte(syntax.Print(string(text), parsed))
	f := &file{File: editor.Scan(canonical), declared: map[string]*declaration{}, imported: map[string]origin{}}
	for _, d := range f.Declarations {
		f.declared[d.Name.Name] = &declaration{Declaration: d, file: f}
	}
	for _, i := range f.Imports {
		for _, n := range i.Names {
			f.imported[strings.TrimPrefix(n.Alias.Name, "<")] = origin{path.Join(path.Dir(name), i.Path), strings.TrimPrefix(n.Name.Name, "<")}
		}
	}
	return f
}

// relativeName returns the path of an imported file from the grammar's folder.
func relativeName(grammar, imported string) string {
	name, err := filepath.Rel(path.Dir(grammar), imported)
	if err != nil {
		return path.Base(imported)
	}
	return filepath.ToSlash(name)
}

// place files the entry of a rule under the file that defines it.
func (l *library) place(r *nezir.Rule, e *entry) {
	at := l.grammar.Position(r.Offset)
	f := l.byName[path.Clean(at.File)]
	f.rules = append(f.rules, e)
	d := l.at[at]
	if d == nil || d.entry != nil { // <def> made the rule, or it is a second name for an imported one
		e.Text = template.HTML(escapeLines(r.String()))
		return
	}
	e.Comment = paragraphs(d.Doc)
	d.entry, l.pending = e, append(l.pending, d)
}

// lookUp returns the declaration that a name of a rule or template means in f, or nil.
func (l *library) lookUp(f *file, name string) *declaration {
	for f != nil && f.declared[name] == nil {
		plain := strings.TrimPrefix(name, "<")
		from, isImported := f.imported[plain]
		if !isImported {
			return nil
		}
		f, name = l.byName[from.file], strings.TrimSuffix(name, plain)+from.name
	}
	if f == nil {
		return nil
	}
	return f.declared[name]
}

func (d *declaration) isTemplate() bool { return d.Name.Kind == editor.Template }

// showTemplate gives a template an entry, unless it has one.
func (l *library) showTemplate(d *declaration) {
	if d.entry != nil {
		return
	}
	name := strings.TrimPrefix(d.Name.Name, "<")
	id := anchor("template", name)
	if d.file.shown != "" {
		id = anchor(id, d.file.shown)
	}
	d.entry = &entry{link: link{"<" + shortName(name) + ">", id}, Role: "template", Comment: paragraphs(d.Doc)}
	l.pending = append(l.pending, d)
}

// templates returns the file's templates in order, without any that a later one replaces.
func (f *file) templates() []*declaration {
	var list []*declaration
	for _, written := range f.Declarations {
		if d := f.declared[written.Name.Name]; d.isTemplate() && d.Span == written.Span {
			list = append(list, d)
		}
	}
	return list
}

// chapters returns the placed rules by file, with their texts. It adds the grammar's
// own templates, and the imported ones that those texts use.
func (l *library) chapters() []*chapter {
	for _, d := range l.files[0].templates() {
		l.showTemplate(d)
	}
	for len(l.pending) > 0 {
		d := l.pending[0]
		l.pending = l.pending[1:]
		d.entry.Text = l.markUp(d)
	}
	var chapters []*chapter
	for _, f := range l.files {
		var templates []*entry
		for _, d := range f.templates() {
			if d.entry != nil {
				templates = append(templates, d.entry)
			}
		}
		if f.shown == "" {
			chapters = append(chapters, &chapter{Title: "Rules", Entries: f.rules}, &chapter{Title: "Templates", Entries: templates})
		} else {
			chapters = append(chapters, &chapter{Title: "From", File: source.Printable(f.shown), Entries: append(f.rules, templates...)})
		}
	}
	return slices.DeleteFunc(chapters, func(c *chapter) bool { return len(c.Entries) == 0 })
}

// markUp returns the text of a declaration with colours and links, and notes the
// templates that it uses.
func (l *library) markUp(d *declaration) template.HTML {
	var b strings.Builder
	f, at := d.file, d.Start
	for _, t := range f.TokensIn(d.Span) {
		if t.Kind == editor.Operator {
			continue
		}
		if (t.Kind == editor.Tag || t.Kind == editor.Label) && t.Start > at {
			t.Start-- // its sign
		}
		b.WriteString(escapeLines(string(f.Text[at:t.Start])))
		at = t.End
		text := escapeLines(string(f.Text[t.Start:t.End]))
		if target := l.target(d, t); target != nil {
			fmt.Fprintf(&b, `<a href="#%s">%s</a>`, target.Anchor, text)
		} else {
			fmt.Fprintf(&b, `<span class="%s">%s</span>`, t.Kind, text)
		}
	}
	b.WriteString(escapeLines(string(f.Text[at:d.End])))
	return template.HTML(b.String())
}

// target returns the entry to which a token in the text of user leads, or nil.
func (l *library) target(user *declaration, t editor.Token) *entry {
	if t.Kind != editor.Rule && t.Kind != editor.Template || t.Role != editor.Use {
		return nil
	}
	d := l.lookUp(user.file, t.Name)
	if d == nil {
		return nil
	}
	if d.isTemplate() {
		l.showTemplate(d)
		d.entry.addUser(user.entry.link)
	}
	return d.entry
}

// printableLines is source.Printable for text whose line ends are to stay.
func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	return strings.Join(lines, "\n")
}

func escapeLines(text string) string { return html.EscapeString(printableLines(text)) }

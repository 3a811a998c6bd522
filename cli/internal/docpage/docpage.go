// Package docpage writes a grammar as one HTML page that needs no other file.
//
// The page is the same wherever it is made: it names files relative to the
// grammar, and leaves out messages that hold a path.
package docpage

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/cli/internal/railroad"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageCSS string
)

// A page is what page.html shows.
type page struct {
	Title      string
	IsImported bool // from another notation
	Conditions []string
	Comment    []paragraph
	Chapters   []*chapter
	Legend     []railroad.LegendEntry

	RuleCount, ExampleCount, FailedCount int
	FirstFailing                         string // the anchor of a rule

	Style     template.CSS
	StyleHash string
}

// A chapter is a titled list of entries: the grammar's own rules, its templates,
// what one imported file gives, or the undefined rules.
type chapter struct {
	Title   string
	File    string // follows Title
	Entries []*entry
}

// An entry is a rule or a template.
type entry struct {
	link
	Role     string // such as "start rule"
	Comment  []paragraph
	Diagrams []diagram
	Text     template.HTML
	Users    []link
	Examples exampleList
}

// A link leads to an entry.
type link struct{ Name, Anchor string }

type diagram struct {
	SVG   template.HTML
	Class string // tells the style sheet on which screens to show it
}

// Render runs a grammar's examples, and returns its page.
func Render(ctx context.Context, g *engine.Grammar) ([]byte, error) {
	outcomes, err := runExamples(ctx, g, timeForAll)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	if err := template.Must(template.New("page").Parse(pageTemplate)).Execute(&b, newPage(g, outcomes)); err != nil {
		return nil, err
	}
	return b.Bytes(), nil
}

// A builder gathers the entries of a page.
type builder struct {
	grammar   *engine.Grammar
	files     *library
	sheet     railroad.Sheet
	rules     map[string]*entry // the defined ones
	undefined map[string]*entry
}

func newPage(g *engine.Grammar, outcomes []examples.Outcome) *page {
	b := &builder{grammar: g, files: newLibrary(g.Grammar), rules: map[string]*entry{}, undefined: map[string]*entry{}}
	b.sheet.LinkRule = func(r *nezir.Rule) string { return b.url(r.Name) }
	b.sheet.LinkTable = func(t *nezir.Table) string { return b.url(t.Name) }
	for _, r := range g.Rules {
		b.rules[r.Name] = &entry{link: ruleLink(r.Name)}
		b.files.place(r, b.rules[r.Name])
	}
	for _, r := range g.Rules {
		b.rules[r.Name].Diagrams = b.diagrams(r)
		b.noteUses(r)
	}
	for _, name := range append([]string{g.Start()}, g.Options.Starts...) {
		b.entry(name).Role = "start rule"
	}

	style := pageCSS + railroad.CSS
	hash := sha256.Sum256([]byte(style))
	p := &page{
		Title: source.Printable(filepath.Base(g.Path)), IsImported: g.Imported != nil, Comment: paragraphs(g.Doc),
		RuleCount: len(g.Rules), ExampleCount: len(outcomes), Legend: b.sheet.Legend(),
		Style: template.CSS(style), StyleHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	for _, name := range g.Options.On {
		p.Conditions = append(p.Conditions, source.Printable(name))
	}
	for _, o := range outcomes {
		e := b.entry(o.Rule)
		e.Examples.add(describeExample(o))
		if o.Failed {
			p.FailedCount++
			p.FirstFailing = cmp.Or(p.FirstFailing, e.Anchor)
		}
	}
	p.Chapters = b.files.chapters()
	if len(b.undefined) > 0 {
		entries := slices.SortedFunc(maps.Values(b.undefined), func(x, y *entry) int { return strings.Compare(x.Anchor, y.Anchor) })
		p.Chapters = append(p.Chapters, &chapter{Title: "Undefined rules", Entries: entries})
	}
	return p
}

// url returns the address of a defined rule, or "".
func (b *builder) url(name string) string {
	if e := b.rules[name]; e != nil {
		return "#" + e.Anchor
	}
	return ""
}

// entry returns the entry of a rule, and makes one if it is undefined.
func (b *builder) entry(name string) *entry {
	if e := b.rules[name]; e != nil {
		return e
	}
	if b.undefined[name] == nil {
		b.undefined[name] = &entry{link: ruleLink(name), Role: "undefined"}
	}
	return b.undefined[name]
}

// noteUses makes r a user of the rules that it calls, and of those whose tables it names.
func (b *builder) noteUses(r *nezir.Rule) {
	user := b.rules[r.Name].link
	body := r.Body
	if r.LeftRecursive != nil {
		body = r.LeftRecursive
	}
	body.Walk(func(e *nezir.Expr) {
		switch {
		case e.Op == nezir.OpCall:
			b.entry(e.Rule.Name).addUser(user)
		case e.Table != nil && b.rules[e.Table.Name] != nil:
			b.rules[e.Table.Name].addUser(user)
		}
	})
}

// addUser notes a use. All those of one user must come in a row.
func (e *entry) addUser(user link) {
	if n := len(e.Users); n == 0 || e.Users[n-1] != user {
		e.Users = append(e.Users, user)
	}
}

// diagrams returns a rule's diagram and, if that is too wide for a phone, another
// that is wrapped for one. The style sheet shows one of them.
func (b *builder) diagrams(r *nezir.Rule) []diagram {
	const phoneWidth = 356
	// A diagram that is up to a third too wide is shrunk. A wider one would get too
	// small, so it scrolls.
	class := func(name string, width, room int) string {
		if width > room*4/3 {
			return name + " scrolls"
		}
		return name
	}
	wide, width := b.sheet.Diagram(r, railroad.PageWidth)
	if width <= phoneWidth*11/10 {
		return []diagram{{wide, "any"}}
	}
	narrow, narrowWidth := b.sheet.Diagram(r, phoneWidth)
	return []diagram{{wide, class("wide", width, railroad.PageWidth)}, {narrow, class("narrow", narrowWidth, phoneWidth)}}
}

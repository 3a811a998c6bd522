package nezir

import (
	"maps"
	"regexp"
	"slices"
	"sync"

	"github.com/neztrans/neztrans/internal/source"
)

// link makes one Grammar of the main module's rules and of the imported ones that
// they reach, with templates expanded and a name of its own for each rule.
func (l *loader) link(main *module) *Grammar {
	g := &Grammar{
		File: main.file.name, Source: main.file.text, Doc: main.doc, Examples: main.examples,
		byName: map[string]*Rule{}, importedAt: main.importedAt, hasImports: len(l.modules) > 1, exampleDecls: main.exampleDecls,
	}
	for _, r := range main.rules {
		if isTemplate(r.Name) {
			g.templates = append(g.templates, r)
		}
	}
	g.layout = sync.OnceValue(g.findLayout)
	g.Rules = l.expandRules(main)
	g.regions = l.regions
	if len(g.Rules) > 0 {
		g.Rules = append(g.Rules, l.nameRules(main, g.Rules)...)
	}
	for name, r := range main.scope {
		if !isTemplate(name) {
			g.byName[name] = r
		}
	}
	for i, r := range g.Rules {
		r.Index, g.byName[r.Name] = i, r
	}
	for _, r := range l.tableOrder {
		if r != nil {
			l.tables[r].Name = r.Name
		}
		g.Tables = append(g.Tables, l.tables[r])
	}
	return g
}

// expandRules expands the templates in the rules that the main module has or
// reaches, and returns those rules in the order of their files.
func (l *loader) expandRules(main *module) []*Rule {
	var pending []*Rule
	reached := map[*Rule]bool{}
	reach := func(r *Rule) {
		if r.Body != nil && !isTemplate(r.Name) && !reached[r] {
			reached[r], pending = true, append(pending, r)
		}
	}
	for _, r := range main.rules {
		reach(r)
	}
	if len(pending) == 0 {
		return nil
	}
	for _, name := range main.aliases {
		reach(main.scope[name])
	}
	for len(pending) > 0 {
		r := pending[0]
		pending = pending[1:]
		r.Body = l.expandUses(r.Body, 0)
		eachCall(r.Body, func(call *Expr) { reach(call.Rule) })
	}
	var rules []*Rule
	for _, m := range l.modules {
		for _, r := range slices.Concat(m.rules, m.standIns) {
			if reached[r] {
				rules = append(rules, r)
			}
		}
	}
	return rules
}

// nameRules gives an imported rule the name by which the main module knows it.
// A private one keeps its own, unless that is taken: then its file's name goes in
// front. A rule that is imported under a second name gets a rule that calls it,
// and those are returned.
func (l *loader) nameRules(main *module, used []*Rule) (forwarders []*Rule) {
	taken, named := map[string]bool{"i": true}, map[*Rule]bool{}
	for _, x := range main.examples {
		taken[x.Rule] = true
	}
	for name, r := range main.scope {
		taken[name], named[r] = true, !main.imported[name]
	}
	for _, name := range main.aliases {
		switch r := main.scope[name]; {
		case isTemplate(name):
		case named[r]:
			forwarders = append(forwarders, &Rule{Name: name, Offset: r.Offset, Body: &Expr{Op: OpCall, Rule: r, Offset: r.Offset}})
		default:
			r.Name, named[r] = name, true
		}
	}
	owners := map[*Rule]*module{}
	var private []*Rule
	for _, m := range l.modules[1:] {
		for _, name := range slices.Sorted(maps.Keys(m.scope)) {
			if r := m.scope[name]; !m.imported[name] && !isTemplate(name) {
				owners[r], private = m, append(private, r)
			}
		}
	}
	for _, r := range slices.Concat(used, private) { // those in use choose first
		if named[r] || owners[r] == nil {
			continue
		}
		named[r] = true
		if taken[r.Name] && r.Name[0] != '"' {
			r.Name = identifierOf(source.Stem(owners[r].file.name)) + "_" + r.Name
		}
		r.Name = unusedName(r.Name, taken)
	}
	return forwarders
}

var notInName = regexp.MustCompile(`^[0-9]|[^A-Za-z0-9_]`)

func identifierOf(text string) string { return notInName.ReplaceAllString(text, "_") }

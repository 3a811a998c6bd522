package pegtl

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A grammar is a program with its C++ names.
type grammar struct {
	*nezir.Program
	scope                *emit.Scope     // of namespace rules
	rules                []string        // by index
	isRule               map[string]bool // by C++ name
	tags, labels, tables enum
	chars                *emit.CharTables
	charNames            []string // by the table's index
	items                items
	stringMacros         bool        // literals are written with TAO_PEGTL_STRING
	current              *nezir.Rule // the one being written
}

func newGrammar(p *nezir.Program, namespace string) *grammar {
	tables := make([]string, len(p.Tables))
	for i, t := range p.Tables {
		tables[i] = t.Name
	}
	g := &grammar{
		Program: p,
		scope:   emit.NewScope(),
		isRule:  map[string]bool{},
		tags:    newEnum("tag", "none", slices.Concat([]string{""}, p.Tags)),
		labels:  newEnum("label", "none", slices.Concat([]string{""}, p.Labels)),
		tables:  newEnum("table", "counts", tables),
		chars:   emit.CharTablesOf(p),
		items:   items{ids: map[string]string{}},
	}
	g.rules, g.charNames = ruleNames(p, g.scope), charTableNames(g.chars)
	for _, name := range g.rules {
		g.isRule[name] = true
	}
	// The macros say tao::pegtl, with no :: before it.
	hidesTao := g.isRule["tao"] || slices.Contains(strings.Split(namespace, "::")[1:], "tao")
	g.stringMacros = !hidesTao && macroTexts(p) <= maxMacroTexts
	return g
}

// definitions returns a struct for each rule, after the constants that they name and
// declarations of the rules that are called before they are defined.
func (g *grammar) definitions() string {
	forward, starts := make([]bool, len(g.Rules)), startRules(g.Program)
	docs := emit.Docs(g.Program, g.rules)
	var structs strings.Builder
	for i, r := range g.Rules {
		emit.EachCallee(r.Body, func(callee *nezir.Rule) {
			if callee.Index > i {
				forward[callee.Index] = true
			}
		})
		if len(docs[i]) > 0 && i > 0 {
			structs.WriteByte('\n')
		}
		const tail = " {};"
		head := "struct " + g.rules[i] + " : "
		structs.WriteString(emit.Comment("//", docs[i]...) + head + g.base(r, starts[i]).layout(len(head), 0, len(tail)) + tail + "\n")
	}
	var declarations []string
	for i, name := range g.rules {
		if forward[i] {
			declarations = append(declarations, "struct "+name+";")
		}
	}
	return g.items.definitions() + emit.Filler{Space: " ", Break: "\n", Width: lineWidth}.Fill(declarations, 0) + "\n\n" + structs.String()
}

// base returns what the struct for r derives from.
func (g *grammar) base(r *nezir.Rule, isStart bool) term {
	g.current = r
	switch {
	case isStart && len(g.Tables) > 0 && r.Body.Op != nezir.OpEmpty:
		return g.apply("with_symbols", g.sequence(r.Body.Items())...)
	case r.Body.Op == nezir.OpCall: // a base class would have to be defined already
		return g.apply("seq", g.term(r.Body))
	}
	return g.term(r.Body)
}

// list defines one of the lists of rules that the runtime declares.
func (g *grammar) list(name string, rules []*nezir.Rule, keep func(*nezir.Rule) bool) string {
	var names []string
	for _, r := range rules {
		if keep(r) {
			names = append(names, g.rules[r.Index])
		}
	}
	return enclose("struct "+name+" : "+g.combinator("rule_list")+"<", names, "> {};")
}

// An enum is a C++ enumeration of names from the grammar.
type enum struct {
	typeName string
	names    []string
	ids      map[string]string
}

// newEnum makes an enumeration in which the empty name has the identifier unnamed.
func newEnum(typeName, unnamed string, names []string) enum {
	e := enum{typeName, names, map[string]string{"": unnamed}}
	scope := emit.NewScope(unnamed)
	for _, name := range names {
		if name != "" {
			e.ids[name] = scope.Claim(identifier(emit.Identifier(name)))
		}
	}
	return e
}

func (e enum) value(name string) term { return term{name: e.typeName + "::" + e.ids[name]} }

// plain defines the enumeration alone.
func (e enum) plain() string {
	ids := make([]string, len(e.names))
	for i, name := range e.names {
		ids[i] = e.ids[name]
	}
	return enclose("enum class "+e.typeName+" : std::uint32_t { ", ids, " };")
}

// spelled defines it with the function that gives each value's name in the grammar.
func (e enum) spelled() string {
	ids := make([]string, len(e.names))
	for i, name := range e.names {
		ids[i] = e.ids[name]
		if name != "" && name != strings.TrimSuffix(ids[i], "_") {
			ids[i] += " NEZTRANS_SPELLED(" + emit.CString(name) + ")"
		}
	}
	return enclose("NEZTRANS_ENUM("+e.typeName+", ", ids, ")")
}

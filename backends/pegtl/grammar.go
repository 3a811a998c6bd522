package pegtl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A grammar is a program with its C++ names.
type grammar struct {
	*nezir.Program
	rules                []string // by index
	tags, labels, tables enum
	chars                *emit.CharTables
	charNames            []string // by the table's index
	utf8                 string   // the namespace of the rules for characters
	items                *items
	used                 map[string]bool // the combinators that the rules name
}

func newGrammar(p *nezir.Program) *grammar {
	tables := make([]string, len(p.Tables))
	for i, t := range p.Tables {
		tables[i] = t.Name
	}
	scope, chars := emit.NewScope(), emit.CharTablesOf(p)
	rules := ruleNames(p, scope)
	return &grammar{
		chars:     chars,
		charNames: charTableNames(chars),
		utf8:      scope.Claim("utf8"),
		items:     newItems(scope.Claim("expect")),
		Program:   p,
		rules:     rules,
		tags:      newEnum("tag", "none", slices.Concat([]string{""}, p.Tags)),
		labels:    newEnum("label", "none", slices.Concat([]string{""}, p.Labels)),
		tables:    newEnum("table", "counts", tables),
		used:      map[string]bool{},
	}
}

// definitions returns a struct for each rule, after declaring those that are
// called before they are defined.
func (g *grammar) definitions() string {
	forward := make([]bool, len(g.Rules))
	var structs strings.Builder
	for i, r := range g.Rules {
		emit.EachCallee(r.Body, func(callee *nezir.Rule) {
			if callee.Index > i {
				forward[callee.Index] = true
			}
		})
		if len(r.Doc) > 0 && i > 0 {
			structs.WriteByte('\n')
		}
		body := g.term(r.Body)
		if r.Body.Op == nezir.OpCall { // a base class would have to be defined already
			body = g.apply("seq", body)
		}
		head := "struct " + g.rules[i] + " : "
		structs.WriteString(emit.Comment("//", r.Doc...) + head + body.layout(len(head), 0) + " {};\n")
	}
	var declarations strings.Builder
	for i, name := range g.rules {
		if forward[i] {
			declarations.WriteString("struct " + name + ";\n")
		}
	}
	if declarations.Len() > 0 {
		declarations.WriteByte('\n')
	}
	return declarations.String() + structs.String()
}

// imports names each combinator, since "using namespace" could clash with what
// the including file has in scope, std::string above all.
func (g *grammar) imports() string {
	var b strings.Builder
	for _, name := range slices.Concat(pegtlCombinators, []string{optionalCombinators[nezir.OpCaseless]}) {
		if g.used[name] {
			b.WriteString("using detail::pegtl::" + name + ";\n")
		}
	}
	return b.String()
}

func (g *grammar) list(name string, keep func(*nezir.Rule) bool) string {
	list := term{name: "rule_list", isTemplate: true}
	for i, r := range g.Rules {
		if keep(r) {
			list.args = append(list.args, term{name: "rules::" + g.rules[i]})
		}
	}
	head := "using " + name + " = "
	return head + list.layout(len(head), 0) + ";\n"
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

func (e enum) declaration(base string) string {
	ids := make([]string, len(e.names))
	for i, name := range e.names {
		ids[i] = e.ids[name]
	}
	return fmt.Sprintf("enum class %s : %s {\n    %s\n};\n", e.typeName, base, fill(ids, 1))
}

// nameFunction returns the function that gives each value's name in the grammar.
func (e enum) nameFunction() string {
	literals := make([]string, len(e.names))
	for i, name := range e.names {
		literals[i] = emit.CString(name)
	}
	return fmt.Sprintf(`
// Returns a %[1]s as the grammar spells it.
inline std::string_view name(%[1]s value) noexcept {
    static constexpr const char* names[] = {
        %[2]s
    };
    return names[static_cast<std::size_t>(value)];
}
`, e.typeName, fill(literals, 2))
}

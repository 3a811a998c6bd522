package lpeg

import (
	"maps"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// limits are what one LPeg grammar may hold, besides its entry rule.
type limits struct{ rules, values int }

// LPeg 1.0 takes 250 rules and 65,535 Lua values.
var lpegLimits = limits{rules: 249, values: 60_000}

// maxDefinitions in one Lua function keep it below LuaJIT's 65,535 constants.
const maxDefinitions = 10_000

// A module is a translated grammar, and what it needs of the runtime.
type module struct {
	rules      string // the declarations of grammar and settings
	CharTables string
	needs      map[string]bool // the parts of the runtime templates
}

// bounds keep a rule within what Lua compiles, and within a part of lpegLimits.
var bounds = nezir.Bounds{Depth: 16, Width: 250, Size: 1000, Lift: func(parent, part *nezir.Expr) bool {
	return parent.Op == nezir.OpPlus && plusDepth(part) >= 2 || part.Op == nezir.OpAnd && indexValuesOf(part) > 0
}}

// plusDepth tells how deeply e+ nests in e. LPeg copies e at each level.
func plusDepth(e *nezir.Expr) int {
	depth := 0
	for _, sub := range e.Sub {
		depth = max(depth, plusDepth(sub))
	}
	if e.Op == nezir.OpPlus {
		depth++
	}
	return depth
}

// A writer writes the rules of a module.
type writer struct {
	translator
	p     *nezir.Program
	kinds []kind
	// large is set if LPeg cannot take the rules as they stand. The runtime then
	// makes a barrier of every rule.
	large bool
}

func translate(p *nezir.Program, within limits) (module, error) {
	tables := emit.CharTablesOf(p)
	p, spellings := nameTerminals(p, tables)
	p = emit.Reshape(p, bounds)
	t := translator{costsOf(p), tables, growingParts(p), emit.NewScope(keywords...).Rules(p, nil), map[string]bool{}}
	kinds, err := plan(p, t, within)
	if err != nil {
		return module{}, err
	}
	w := &writer{t, p, kinds, slices.ContainsFunc(p.Rules, func(r *nezir.Rule) bool {
		return kinds[r.Index] == kindApart || kinds[r.Index] == kindInline && !t.isToken(r)
	})}
	definitions := w.definitions() // these say what to import
	rules := "local function grammar(nez)\n" + w.imports() + "  local G = {}\n" + definitions + "  return G\nend\n\n" + w.settings(spellings)
	return module{rules, charTables(tables), w.needs()}, nil
}

func (w *writer) needs() map[string]bool {
	needs, of := maps.Clone(w.helpers), emit.NeedsOf(w.p)
	needs["large"], needs["tree"] = w.large, !w.p.Options.NoTree
	needs["symbols"], needs["search"] = of.Symbols || of.Uses(nezir.OpBlock), needs["isa"] || needs["holds"]
	needs["memo"] = needs["memoized"] || needs["apart"]
	needs["state"] = slices.ContainsFunc(w.p.Rules, func(r *nezir.Rule) bool {
		return (r.Memo || w.kinds[r.Index] == kindApart) && emit.TouchesSymbols(r.Body)
	})
	return needs
}

// imports declares LPeg's constructors, which any edit may need, and the helpers in use.
func (w *writer) imports() string {
	declare := func(names []string) string {
		return "  local " + strings.Join(names, ", ") + " = nez." + strings.Join(names, ", nez.")
	}
	text := declare([]string{"P", "R", "S", "V"}) + " -- luacheck: ignore 211\n"
	for names := slices.Sorted(maps.Keys(w.helpers)); len(names) > 0; {
		n := len(names)
		for len(declare(names[:n])) > lineWidth {
			n--
		}
		text, names = text+declare(names[:n])+"\n", names[n:]
	}
	return text
}

func (w *writer) definitions() string {
	docs := emit.Docs(w.p, w.names)
	var out printer
	for rules := range slices.Chunk(w.p.Rules, maxDefinitions) {
		if len(w.p.Rules) > maxDefinitions {
			out.text("  do (function()\n")
		}
		for _, r := range rules {
			if len(docs[r.Index]) > 0 || r.Index == 0 {
				out.text("\n" + emit.Comment("  --", docs[r.Index]...))
			}
			out.text("  G." + w.names[r.Index] + " = ")
			out.code(w.definition(r), "    ")
			out.text("\n")
		}
		if len(w.p.Rules) > maxDefinitions {
			out.text("  end)() end\n")
		}
	}
	return out.String()
}

func (w *writer) definition(r *nezir.Rule) code {
	switch {
	case w.kinds[r.Index] == kindApart:
		return w.helper("apart", nil, w.pattern(r.Body), w.traits(r.Body)...)
	case w.barrier[r.Index] && !w.large:
		return w.call("variable", w.body(r))
	}
	return w.body(r)
}

// settings declares what the runtime needs besides the rules. See Settings in parse.lua.
func (w *writer) settings(spellings []emit.Spelling) string {
	var starts, inline, layout, pairs []string
	for _, s := range w.p.Starts {
		start := quote(s.Name)
		if name := w.names[s.Rule.Index]; name != s.Name {
			start = "{ " + start + ", " + quote(name) + " }"
		}
		starts = append(starts, start)
	}
	for i, k := range w.kinds {
		if k == kindInline {
			inline = append(inline, quote(w.names[i]))
		}
	}
	for _, item := range w.p.Grammar.Layout() {
		layout = append(layout, quote(item))
	}
	for _, s := range spellings {
		pairs = append(pairs, "["+quote(s.Ranges)+"] = "+quote(s.Item))
	}
	return "local settings = {\n" +
		field("starts", starts, "the default first") +
		field("inline", inline, "written out in their callers") +
		field("layout", layout, "errors list these last") +
		field("spellings", pairs, "of classes, in errors") + "}\n"
}

// field spells a field whose value is a table, unless that is empty.
func field(name string, items []string, comment string) string {
	if len(items) == 0 {
		return ""
	}
	if line := "  " + name + " = { " + strings.Join(items, ", ") + " }, -- " + comment; len(line) <= lineWidth {
		return line + "\n"
	}
	filled := emit.Filler{Space: ", ", Break: ",\n    ", Width: lineWidth}.Fill(items, 4)
	return "  " + name + " = { -- " + comment + "\n    " + filled + ",\n  },\n"
}

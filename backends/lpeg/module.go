package lpeg

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// limits are what one LPeg grammar may hold, besides its entry rule.
type limits struct{ rules, values int }

// LPeg 1.0 takes 250 rules and 65,535 Lua values.
var lpegLimits = limits{rules: 249, values: 60_000}

const (
	// maxPlain bounds the rules, tokens included, of a plain module, which builds
	// them all as soon as one is needed.
	maxPlain = 1000
	// maxToken is the size up to which a rule is a pattern value. LPeg matches
	// those in place, and scans a loop over a class in one step.
	maxToken = 12
	// maxDefinitions in one Lua function keep it below LuaJIT's 65,535 constants.
	maxDefinitions = 10_000
)

// A module is a translated grammar, and what it needs of the runtime.
type module struct {
	grammar   string
	errorData string          // declarations
	needs     map[string]bool // the parts of the runtime templates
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

// A writer writes the grammar of a module.
type writer struct {
	translator
	printer
	p      *nezir.Program
	names  []string
	limits limits
}

func translate(p *nezir.Program, r limits) (module, error) {
	p, spellings := emit.NameTerminals(p, func(*nezir.Expr) bool { return false })
	p = p.Reshape(bounds)
	c, names := costsOf(p), emit.NewScope(keywords...).Rules(p, nil)
	tables, growing := charTablesOf(p), growingParts(p)
	start := func(linked bool) *writer {
		needs := emit.NeedsOf(p)
		w := &writer{p: p, limits: r, names: names, translator: translator{costs: c, tables: tables, growing: growing, needs: map[string]bool{
			"linked": linked, "tree": !p.Options.NoTree,
			"symbols": needs.Symbols || needs.Uses(nezir.OpBlock), "search": needs.Search,
		}}}
		w.charTables()
		w.searchedTables()
		return w
	}
	w := start(false)
	if !w.plain() {
		w = start(true)
		if err := w.linked(); err != nil {
			return module{}, err
		}
	}
	w.starts()
	return module{w.String(), errorData(p, spellings), w.needs}, nil
}

// errorData declares what the runtime needs to word an error.
func errorData(p *nezir.Program, spellings []emit.Spelling) string {
	var layout, pairs []string
	for _, item := range p.Grammar.Layout() {
		layout = append(layout, "["+quote(item)+"] = true")
	}
	for _, s := range spellings {
		pairs = append(pairs, "["+quote(s.Ranges)+"] = "+quote(s.Item))
	}
	table := func(fields []string) string {
		if len(fields) == 0 {
			return "{}\n"
		}
		return "{\n  " + emit.Filler{Space: ", ", Break: ",\n  ", Width: lineWidth}.Fill(fields, 2) + ",\n}\n"
	}
	return "---Errors list these only if nothing else was expected.\nlocal LAYOUT = " + table(layout) +
		"\n---How errors spell some classes.\nlocal SPELLINGS = " + table(pairs)
}

func (w *writer) searchedTables() {
	before := w.Len()
	for _, t := range w.p.Tables {
		if t.Searched {
			w.text("searched" + quote(t.Name) + "\n")
		}
	}
	if w.Len() > before {
		w.text("\n")
	}
}

func (w *writer) starts() {
	w.text("\n---The start rules, the default first: each one's name in Nez, and its name above.\nlocal STARTS = {\n")
	for _, s := range w.p.Starts {
		w.text(fmt.Sprintf("  { %s, %s },\n", quote(s.Name), quote(w.names[s.Rule.Index])))
	}
	w.text("}\n")
}

// isToken reports whether r is small and calls only rules that are.
func (c *costs) isToken(r *nezir.Rule) bool { return c.size[r.Index] <= maxToken }

// plain writes the rules as one LPeg grammar, and reports whether LPeg can take that.
func (w *writer) plain() bool {
	if slices.Contains(w.mustSetApart, true) {
		return false
	}
	tokenValues := make([]int, len(w.p.Rules))
	w.reference = func(r *nezir.Rule) code {
		if w.isToken(r) {
			return atom("T."+w.names[r.Index], tokenValues[r.Index])
		}
		return atom("V"+quote(w.names[r.Index]), 1)
	}
	rules, values, written := 0, 0, 0
	define := func(table string, r *nezir.Rule, c code) {
		w.docOf(r)
		w.text("  " + table + "." + w.names[r.Index] + " = ")
		w.code(c, "    ")
		w.text("\n")
		written++
	}

	w.text("---Returns the rules. V calls one.\nlocal function grammar(V)\n")
	tokens := slices.DeleteFunc(slices.Clone(w.p.Rules), func(r *nezir.Rule) bool { return !w.isToken(r) })
	if len(tokens) > 0 {
		w.text("  local T = {} -- small rules, which LPeg matches faster in place\n")
		done := make([]bool, len(w.p.Rules))
		var token func(r *nezir.Rule)
		token = func(r *nezir.Rule) {
			if !done[r.Index] {
				done[r.Index] = true
				emit.EachCallee(r.Body, token)
				c := w.body(r)
				tokenValues[r.Index] = c.values
				define("T", r, c)
			}
		}
		for _, r := range tokens {
			token(r)
		}
		w.text("\n")
	}
	w.text("  local G = {}\n")
	isStart := make([]bool, len(w.p.Rules))
	for _, s := range w.p.Starts {
		isStart[s.Rule.Index] = true
	}
	for _, r := range w.p.Rules {
		c := w.reference(r)
		switch {
		case !w.isToken(r):
			c = w.body(r)
			if w.barrier[r.Index] {
				c = w.variable(c)
			}
		case !isStart[r.Index]:
			continue
		default:
			r = &nezir.Rule{Index: r.Index} // its comment stands with the token
		}
		define("G", r, c)
		rules, values = rules+1, values+c.values
		if rules > w.limits.rules || values > w.limits.values {
			return false
		}
	}
	w.text("  return G\nend\n")
	return written <= maxPlain
}

func (w *writer) docOf(r *nezir.Rule) {
	if len(r.Doc) > 0 {
		w.text("\n" + emit.Comment("  --", r.Doc...))
	}
}

// linked writes the rules as functions, from which the runtime puts together
// grammars that LPeg can take.
func (w *writer) linked() error {
	kinds, err := w.plan()
	if err != nil {
		return err
	}
	w.reference = func(r *nezir.Rule) code {
		c := atom("V"+quote(w.names[r.Index]), 0)
		if kinds[r.Index] == kindApart {
			return guarded(r.Body, c)
		}
		return c
	}
	w.text("---Defines the rules. V calls one.\nlocal function grammar(V, rule, inline, apart)\n")
	for rules := range slices.Chunk(w.p.Rules, maxDefinitions) {
		if len(w.p.Rules) > maxDefinitions {
			w.text("  do (function()\n")
		}
		for _, r := range rules {
			w.definition(r, kinds[r.Index])
		}
		if len(w.p.Rules) > maxDefinitions {
			w.text("  end)() end\n")
		}
	}
	w.text("end\n")
	return nil
}

func (w *writer) definition(r *nezir.Rule, k kind) {
	arguments := []string{quote(w.names[r.Index])}
	var c code
	if k == kindApart {
		w.needs["apart"] = true
		arguments, c = append(arguments, w.memoTraits(r.Body)), w.pattern(r.Body)
	} else {
		c = w.body(r)
	}
	w.docOf(r)
	w.text("  " + string(k) + "(" + strings.Join(arguments, ", ") + ", function()")
	if w.column+len(" return ")+c.width+len(" end)") <= lineWidth {
		w.text(" return ")
		w.code(c, "")
		w.text(" end)\n")
		return
	}
	w.text("\n    return ")
	w.code(c, "      ")
	w.text("\n  end)\n")
}

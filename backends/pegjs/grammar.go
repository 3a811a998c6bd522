package pegjs

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A grammar is a translated program.
type grammar struct {
	rules      []*rule         // the start rule comes first
	settings   []string        // the fields that tell the runtime about this grammar
	setup      []string        // the paragraphs that end the initializer
	imports    map[string]bool // the names of the runtime that the code uses
	helpers    map[string]bool // the helperRules that the rules call
	charTables []string        // the declarations of large classes, for the runtime
	split      bool            // the runtime is a module, and not the last rule
	untagged   bool            // a node may have the empty tag
}

func translate(p *nezir.Program, split bool) *grammar {
	p = emit.Reshape(nameTerminals(p, classesOf(p)), nezir.Bounds{Width: maxWidth})
	g := &grammar{split: split, imports: map[string]bool{}, helpers: map[string]bool{}}
	t := &translator{
		grammar: g, shapes: shapesOf(p), classes: classesOf(p), unnoted: findUnnoted(p),
		scope: emit.NewScope(slices.Collect(maps.Keys(helperRules))...), added: map[string]*rule{}, comparing: map[*nezir.Expr]bool{},
	}
	t.own = declareRules(p, t.scope)
	start := &rule{name: t.scope.Claim("start"), body: t.start(p)}
	g.rules = []*rule{start}
	g.settings = []string{"starts: [" + strings.Join(startNames(p), ", ") + "]"}
	if layout := statedLayout(p); len(layout) > 0 {
		g.settings = append(g.settings, "layout: ["+strings.Join(quoteEach(layout), ", ")+"]")
	}
	g.addSetup(cacheCheck, t.declareTables(p))
	var memos []string
	for i, r := range p.Rules {
		own := t.own[i]
		t.origin, g.rules = own.name, append(g.rules, own)
		t.define(own, r.Body)
		if r.Memo {
			memos = append(memos, t.memoize(p, r))
		}
	}
	if t.looksAhead {
		g.addSetup("// Carries edits out of a lookahead, which has no value of its own.\n", []string{"let " + lookaheadVariable + ";"})
	}
	g.addSetup("// What errors call these rules, if they fail at their start.\n", t.names)
	g.addSetup("// Without a memo, these rules can take exponential time.\n", memos)
	if p.Options.NoTree {
		dropArrays(g.rules)
	}
	satisfyChecks(g.rules)
	g.rules = limitNesting(g.rules, t.scope)
	keepApart(start)
	for _, r := range g.rules {
		r.body.walk(g.noteHelper)
	}
	return g
}

// declareRules makes a rule, still without a body, for each of p's.
func declareRules(p *nezir.Program, scope *emit.Scope) []*rule {
	var rules []*rule
	names := scope.Rules(p, nil)
	for i, doc := range emit.Docs(p, names) {
		rules = append(rules, &rule{name: names[i], doc: doc})
	}
	return rules
}

// cacheCheck opens the declarations of symbol tables.
const cacheCheck = `if (typeof peg$resultsCache !== "undefined") throw new Error("Build without --cache, which ignores symbols.");` + "\n"

func (g *grammar) noteHelper(e *expr) {
	if e.kind != kindHelper {
		return
	}
	g.helpers[e.text] = true
	if function := helperRules[e.text]; function != "" {
		g.use(function)
	}
}

func (g *grammar) addSetup(heading string, lines []string) {
	if len(lines) > 0 {
		g.setup = append(g.setup, heading+strings.Join(lines, "\n")+"\n")
	}
}

// dropArrays gives an empty action to each sequence that is the body of a rule or a loop. Without
// one the tools make an array of its values, and those of a recogniser live until the parse ends.
func dropArrays(rules []*rule) {
	drop := func(e *expr) *expr {
		if e.kind != kindSequence {
			return e
		}
		return wrap(kindAction, "", e)
	}
	for _, r := range rules {
		r.body = drop(r.body)
		r.body.walk(func(e *expr) {
			if e.kind == kindSuffix && e.text != "?" {
				e.sub[0] = drop(e.sub[0])
			}
		})
	}
}

// declareTables gives each table a constant, with a capital so that no label hides it.
func (t *translator) declareTables(p *nezir.Program) []string {
	var lines []string
	scope := emit.NewScope()
	for _, table := range p.Tables {
		name := "Counts"
		if table.Name != "" {
			name = "Table_" + emit.Identifier(table.Name)
		}
		name = scope.Claim(name)
		t.tables = append(t.tables, name)
		lines = append(lines, fmt.Sprintf("const %s = %s;", name, t.invoke("newTable")))
	}
	return lines
}

// wrappable returns the function of r, whose body is e, for the initializer to wrap.
// It makes sure that the function is called, and that an owner knows of the wrapper.
func (t *translator) wrappable(r *rule, e *nezir.Expr, purpose string) string {
	r.wrapped = append(r.wrapped, purpose)
	if r.body.kind == kindCall || e.IsSet() {
		// The tools may inline such a rule, unless it has an action.
		r.body = withValueOf(r.body)
	}
	return "peg$parse" + r.name
}

// memoize returns the statement that wraps a rule's function in a memo.
func (t *translator) memoize(p *nezir.Program, r *nezir.Rule) string {
	function := t.wrappable(t.own[r.Index], r.Body, "memoized")
	if !emit.TouchesSymbols(r.Body) {
		return function + " = " + t.invoke("memoized", function) + ";"
	}
	var reads []string
	for _, table := range p.Tables {
		if r.Body.Reads.Has(table) {
			reads = append(reads, t.tables[table.Index])
		}
	}
	return function + " = " + t.invoke("memoizedWithSymbols", function, "["+strings.Join(reads, ", ")+"]") + ";"
}

// start returns the body of the first rule, which makes the result of parse.
func (t *translator) start(p *nezir.Program) *expr {
	var entries []*expr
	for i, s := range p.Starts {
		t.labels = map[string]bool{}
		var items []*expr
		if i == 0 && !t.split {
			items = append(items, helper(runtimeRule))
		}
		if len(p.Starts) > 1 {
			items = append(items, predicate(t.use("startName")+" === "+quoteText(s.Name)))
		}
		if p.Options.NoTree {
			entries = append(entries, action(sequence(append(items, call(t.own[s.Rule.Index]))...), t.invoke("finishMatch")))
			continue
		}
		tree := t.resolved(&nezir.Expr{Op: nezir.OpCall, Rule: s.Rule, Facts: s.Rule.Body.Facts}, "tree")
		entries = append(entries, action(sequence(append(items, tree.items...)...), t.invoke("finishTree", tree.values[0].code)))
	}
	return choice(limitWidth(entries, choice)...)
}

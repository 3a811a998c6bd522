package pegjs

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A grammar is a translated program.
type grammar struct {
	rules []*rule         // the start rule comes first
	setup []string        // the paragraphs that end the initializer
	needs map[string]bool // the parts of the runtime templates
}

func translate(p *nezir.Program) *grammar {
	p, spellings := emit.NameTerminals(p, isUnnamed)
	p = p.Reshape(nezir.Bounds{Width: maxWidth})
	scope := emit.NewScope(helperRules...)
	t := &translator{scope: scope, unnoted: findUnnoted(p), comparing: map[*nezir.Expr]bool{}, helpers: map[string]*rule{}, reserved: map[string]bool{}, needs: map[string]bool{}}
	for _, name := range slices.Concat(strings.Fields(reservedLabels), runtimeNames) {
		t.reserved[name] = true
	}
	for i, name := range scope.Rules(p, nil) {
		t.rules = append(t.rules, &rule{name: name, doc: p.Rules[i].Doc})
	}
	g := &grammar{needs: t.needs}
	g.addSetup("", errorData(p, spellings))
	g.addSetup("", t.declareTables(p))
	t.defineClasses(p)
	g.addSetup("// The members outside ASCII of the classes, as ranges of code points.\n", t.classes.declarations())
	var memos []string
	for i, r := range p.Rules {
		t.origin = t.rules[i].name
		if t.rules[i].body == nil { // or it is the rule of a class
			t.define(t.rules[i], r.Body)
		}
		if p.Options.NoTree && isToken(p, r) && t.rules[i].body.kind == kindSequence {
			// Without actions, every array that a rule returns lives until the parse ends.
			t.rules[i].body = wrap(kindPrefix, "$", t.rules[i].body)
		}
		if r.Memo {
			memos = append(memos, t.memoize(p, r))
		}
	}
	g.addSetup("// What errors call these rules, if they fail at their start.\n", t.names)
	g.addSetup("// Without a memo, these rules can take exponential time.\n", memos)
	if len(p.Starts) > 1 {
		g.addSetup("", []string{"const " + startVariable + " = " + t.invoke("chooseStart", "["+startNames(p)+"]") + ";"})
	}
	g.rules = slices.Concat([]*rule{{name: scope.Claim("start"), body: t.start(p)}}, t.rules, t.added)
	satisfyChecks(g.rules)
	g.rules = limitNesting(g.rules, scope)
	keepApart(g.rules)
	for _, r := range g.rules {
		r.body.walk(func(e *expr) {
			if e.kind == kindHelper {
				g.needs[e.text] = true
			}
		})
	}
	return g
}

func (g *grammar) addSetup(heading string, lines []string) {
	if len(lines) > 0 {
		g.setup = append(g.setup, heading+strings.Join(lines, "\n")+"\n")
	}
}

// isToken reports whether r is a sequence with a loop that is called for a short stretch of text.
func isToken(p *nezir.Program, r *nezir.Rule) bool {
	body := r.Body
	if body.Op == nezir.OpName || body.Op == nezir.OpToken {
		body = body.Sub[0]
	}
	return !r.Recursive && !emit.TouchesSymbols(body) && body.Op == nezir.OpSeq && r != p.Starts[0].Rule &&
		slices.ContainsFunc(body.Sub, func(e *nezir.Expr) bool { return e.Op == nezir.OpStar || e.Op == nezir.OpPlus })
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

// wrappable returns the function of r, whose body is e, and makes sure that it is called.
func (t *translator) wrappable(r *rule, e *nezir.Expr) string {
	if r.body.kind == kindCall || e.IsSet() {
		// The tools may inline such a rule, unless it has an action.
		r.body = withValueOf(r.body)
	}
	return "peg$parse" + r.name
}

// memoize returns the statement that wraps a rule's function in a memo.
func (t *translator) memoize(p *nezir.Program, r *nezir.Rule) string {
	function := t.wrappable(t.rules[r.Index], r.Body)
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

// startVariable holds the name of the chosen start rule, where there are several.
const startVariable = "startName"

// start returns the body of the first rule, which makes the result of parse.
func (t *translator) start(p *nezir.Program) *expr {
	var entries []*expr
	for _, s := range p.Starts {
		var items []*expr
		if len(p.Starts) > 1 {
			items = append(items, predicate(startVariable+" === "+quoteText(s.Name)))
		}
		entry := call(t.rules[s.Rule.Index])
		var result string
		switch shape := s.Rule.Body.Shape(); {
		case p.Options.NoTree:
			result = t.invoke("finishMatch")
		case shape == nezir.ShapeNone:
			result = t.invoke("finishTree", t.invoke("leaf", `""`))
		case shape == nezir.ShapeNode:
			entry, result = wrap(kindLabeled, "tree", entry), t.invoke("finishTree", "tree")
		default:
			entry, result = wrap(kindLabeled, "edits", entry), t.invoke("finishTree", t.invoke("resolve", "edits"))
		}
		entries = append(entries, action(sequence(append(items, entry)...), result))
	}
	return choice(limitWidth(entries, choice)...)
}

package pegjs

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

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
	scope := emit.NewScope(helperRules...)
	t := &translator{reserved: map[string]bool{}, needs: map[string]bool{}}
	for _, name := range slices.Concat(strings.Fields(reservedLabels), runtimeNames) {
		t.reserved[name] = true
	}
	for i, name := range scope.Rules(p, nil) {
		t.rules = append(t.rules, &rule{name: name, doc: p.Rules[i].Doc})
	}
	g := &grammar{needs: t.needs}
	g.addSetup("", t.declareTables(p))
	t.defineClasses(p, scope)
	g.addSetup("// The members outside ASCII of the classes, as ranges of code points.\n", t.classes.declarations())
	var memos []string
	for i, r := range p.Rules {
		if t.rules[i].body == nil { // or it is the rule of a class
			t.rules[i].body = t.body(r.Body)
		}
		if p.Options.NoTree && isToken(p, r) && t.rules[i].body.kind == kindSequence {
			// Without actions, every array that a rule returns lives until the parse ends.
			t.rules[i].body = wrap(kindPrefix, "$", t.rules[i].body)
		}
		if r.Memo {
			memos = append(memos, t.memoize(p, r))
		}
	}
	g.addSetup("// Without a memo, these rules can take exponential time.\n", memos)
	if len(p.Starts) > 1 {
		g.addSetup("", []string{"const " + startVariable + " = " + t.invoke("chooseStart", "["+startNames(p)+"]") + ";"})
	}
	if hasNonASCIILiteral(p) {
		g.addSetup("", []string{t.invoke("decodeExpectedLiterals") + ";"})
	}
	g.rules = slices.Concat([]*rule{{name: scope.Claim("start"), body: t.start(p)}}, t.rules, t.classes.added)
	satisfyChecks(g.rules)
	g.rules = limitNesting(g.rules, scope)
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
	return !r.Recursive && !emit.TouchesSymbols(r.Body) && r.Body.Op == nezir.OpSeq && r != p.Starts[0].Rule &&
		slices.ContainsFunc(r.Body.Sub, func(e *nezir.Expr) bool { return e.Op == nezir.OpStar || e.Op == nezir.OpPlus })
}

// hasNonASCIILiteral reports whether a literal of p has a byte outside ASCII.
func hasNonASCIILiteral(p *nezir.Program) bool {
	found := false
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			found = found || e.Op == nezir.OpLiteral && strings.ContainsFunc(e.Text, func(r rune) bool { return r > unicode.MaxASCII })
		})
	}
	return found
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
		lines = append(lines, fmt.Sprintf("const %s = %s;", name, t.invoke("newTable", quoteText(table.Name))))
	}
	return lines
}

// memoize returns the statement that wraps a rule's function in a memo.
func (t *translator) memoize(p *nezir.Program, r *nezir.Rule) string {
	target := t.rules[r.Index]
	if target.body.kind == kindCall || r.Body.IsSet() {
		// The tools may inline such a rule, unless it has an action.
		target.body = withValueOf(target.body)
	}
	function := "peg$parse" + target.name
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

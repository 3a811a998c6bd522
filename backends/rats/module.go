package rats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// A module is the productions of a program.
//
// The value of a production is its tree edits, and one without edits is void.
// The symbols are a field of the parser, which a production that fails leaves as
// it found them.
type module struct {
	name        string
	program     *nezir.Program
	scope       *emit.Scope
	rules       []*production // by rule index
	productions []*production // in order of output
	tables      []string      // the names of the Java constants, by table index
	position    string        // the name of the production that yields the offset
	terminals   terminals
	explainer   *explainer
	// uses holds the parts of the runtime that the productions need.
	uses      map[string]bool
	constants map[string]bool // the distinct strings that the parser's class will hold
}

// A production is a rule of the program, or a part that Rats! needs on its own.
type production struct {
	name     string
	origin   string // the name of the rule that it is part of
	doc      []string
	hasValue bool // it yields tree edits; otherwise it is void
	public   bool // Java code calls it, so Rats! must not remove it as dead
	memoized bool
	inline   bool   // Rats! may inline it
	body     string // from after the = to before the ;

	locals int // the variables and guards numbered so far
	size   int // the total size of the terminals written so far
}

func newModule(p *nezir.Program, name string) *module {
	// A production becomes one Java method, which must stay under 64 KB.
	p = p.Reshape(nezir.Bounds{Depth: 10, Width: 40, Size: 120})
	m := &module{name: name, program: p, scope: emit.NewScope(), constants: map[string]bool{}}
	needs := emit.NeedsOf(p)
	m.uses = map[string]bool{"tree": !p.Options.NoTree, "symbols": needs.Symbols, "search": needs.Search, "grow": needs.Uses(nezir.OpGrow)}
	for i, name := range m.scope.Rules(p, productionName) {
		r := p.Rules[i]
		m.rules = append(m.rules, &production{name: name, origin: name, doc: r.Doc, hasValue: r.Body.Edits != 0, inline: isSmallClass(r.Body)})
	}
	constants := emit.NewScope()
	for _, t := range p.Tables {
		name := "COUNTS"
		if t.Name != "" {
			name = strings.ToUpper(productionName(emit.Identifier(t.Name))) + "_TABLE"
		}
		m.tables = append(m.tables, constants.Claim(name))
	}
	m.defineCharTables()
	for _, s := range p.Starts {
		m.rules[s.Rule.Index].public = true
	}
	for _, r := range p.Rules {
		m.defineRule(r)
	}
	m.productions = append(m.productions, m.terminals.productions...)
	return m
}

func (m *module) defineRule(r *nezir.Rule) {
	p := m.rules[r.Index]
	m.productions = append(m.productions, p)
	switch {
	case r.Memo && emit.TouchesSymbols(r.Body):
		m.uses["memo"] = true
		body := m.lift(p, r.Body)
		body.public = true
		p.body = m.parserAction(
			"final Call call = new Call("+strconv.Itoa(r.Index)+", yyBase);",
			"yyResult = call.lookUp();",
			"if (yyResult == null) yyResult = call.store(p"+body.name+"(yyBase));")
	case r.Memo && contains(r.Body, isLoop):
		// In a memoized production Rats! turns a loop into recursion.
		p.memoized, m.uses["columns"] = true, true
		p.body = " " + m.lift(p, r.Body).name + " "
	default:
		p.memoized, m.uses["columns"] = r.Memo, m.uses["columns"] || r.Memo
		m.define(p, r.Body)
	}
}

// isSmallClass reports whether e is written as one short class.
func isSmallClass(e *nezir.Expr) bool {
	return e.Op == nezir.OpSet && len(e.Set.Ranges()) <= 2*smallTerminal && e.Set.Complement().Len() > maxExcluded
}

func isLoop(e *nezir.Expr) bool { return e.Op == nezir.OpStar || e.Op == nezir.OpPlus }

// contains reports whether e or anything written inside it passes the test.
func contains(e *nezir.Expr, test func(*nezir.Expr) bool) bool {
	found := false
	e.Walk(func(part *nezir.Expr) { found = found || test(part) })
	return found
}

// add starts a production for e, which is a part of parent.
func (m *module) add(parent *production, e *nezir.Expr) *production {
	p := &production{name: m.scope.Claim(parent.origin), origin: parent.origin, hasValue: e.Edits != 0}
	m.productions = append(m.productions, p)
	return p
}

// lift returns a production that matches e, which is a part of parent.
func (m *module) lift(parent *production, e *nezir.Expr) *production {
	switch e.Op {
	case nezir.OpCall:
		return m.rules[e.Rule.Index]
	case nezir.OpCaseless:
		return m.caseless(e)
	}
	p := m.add(parent, e)
	m.define(p, e)
	return p
}

// define gives p the body e.
func (m *module) define(p *production, e *nezir.Expr) {
	switch {
	case e.Op == nezir.OpMatch:
		m.uses["literal"] = true
		p.body = m.parserAction("yyResult = literal(symbols.latest(" + m.tables[e.Table.Index] + "), yyBase);")
	case e.Op == nezir.OpLiteral && len(e.Text) > maxLiteral:
		m.uses["literal"] = true
		p.body = m.parserAction("yyResult = literal(" + m.bytes(e.Text) + ", yyBase);")
	case e.Op == nezir.OpCaseless:
		p.body = m.caselessBody(e)
	case e.Op == nezir.OpRepeat:
		m.uses["repeat"], m.uses["repeat-edits"] = true, m.uses["repeat-edits"] || p.hasValue
		body := m.lift(p, e.Sub[0])
		body.public = true
		p.body = m.parserAction(
			"final Repeat loop = new Repeat(yyBase);",
			"while (loop.left > 0) loop.add(p"+body.name+"(loop.offset));",
			"yyResult = loop.result();")
	default:
		var alternatives []*sequence
		all := alternativesOf(e)
		for i, a := range all {
			s := m.newSequence(p)
			if len(all) >= minTestedChoice && i < len(all)-1 {
				s.testFirstByte(a)
			}
			s.finish(s.add(a))
			alternatives = append(alternatives, s)
		}
		m.setBody(p, alternatives)
	}
}

// liftIteration returns a production that matches e, the body of a loop, but
// fails if that consumes nothing.
func (m *module) liftIteration(parent *production, e *nezir.Expr) *production {
	p := m.add(parent, e)
	s := m.newSequence(p)
	edits := s.add(e)
	s.predicate(s.offset() + " > yyStart")
	s.needsUndo = s.needsUndo || e.Writes != 0
	s.finish(edits)
	m.setBody(p, []*sequence{s})
	return p
}

// setBody lays out the alternatives of p. One that can fail with the symbols
// changed is followed by another, which puts them back and fails as well.
func (m *module) setBody(p *production, alternatives []*sequence) {
	var all []*sequence
	for _, s := range alternatives {
		all = append(all, s)
		if s.needsUndo {
			m.uses["undo"] = true
			undo := m.newSequence(p)
			undo.fail("undo(saved)")
			undo.finish(nil)
			all = append(all, undo)
		}
	}
	var texts []string
	for _, words := range m.guarded(all) {
		texts = append(texts, wrap(words))
	}
	switch {
	case len(all) > len(alternatives):
		p.body = "\n  { final " + m.name + "Symbols saved = symbols; }\n  ( " + strings.Join(texts, "\n  / ") + "\n  ) "
	case len(texts) > 1:
		p.body = "\n    " + strings.Join(texts, "\n  / ") + "\n  "
	case len(p.name)+len(texts[0]) > 60:
		p.body = "\n    " + texts[0] + " "
	default:
		p.body = " " + texts[0] + " "
	}
}

// wrap joins the words of an alternative, which starts in the fifth column.
func wrap(words []string) string {
	const margin = "    "
	return emit.Filler{Space: " ", Break: "\n" + margin, Width: 99}.Fill(words, len(margin))
}

// parserAction returns a body that matches by Java code. Without a call before
// it, Rats! would not declare yyResult.
func (m *module) parserAction(statements ...string) string {
	return " " + m.pos() + " ^{\n  " + strings.Join(statements, "\n  ") + "\n} "
}

// pos returns the name of the production that yields the current offset.
func (m *module) pos() string {
	if m.position == "" {
		m.position = m.scope.Claim("Offset")
	}
	return m.position
}

// bytes returns a Java string for a text of the grammar.
func (m *module) bytes(text string) string {
	m.constants[text] = true
	return javaBytes(text)
}

// text returns the productions. All but character classes are noinline: what
// Rats! inlines it can miscompile or lose, and choosing it takes exponential time.
func (m *module) text() string {
	var b strings.Builder
	for _, p := range m.productions {
		if p.name == p.origin {
			b.WriteString("\n" + emit.Comment("//", p.doc...))
		}
		if p.public {
			b.WriteString("public ")
		}
		attributes, kind := "transient noinline", "void"
		if p.memoized {
			attributes = "memoized noinline"
		} else if p.inline && !p.public {
			attributes = "transient"
		}
		if p.hasValue {
			kind = m.name + "Edit"
		}
		fmt.Fprintf(&b, "%s %s %s =%s;\n", attributes, kind, p.name, p.body)
	}
	if m.position != "" {
		fmt.Fprintf(&b, "\n// Matches nothing, and yields the current offset.\ntransient noinline Integer %s = { yyValue = yyStart; } ;\n", m.position)
	}
	return b.String()
}

// checkSize refuses a parser that cannot fit one class file: its constant pool,
// or the methods that list the start rules.
func (m *module) checkSize() error {
	// A production has a method and an error message.
	const maxStarts, pool, perProduction, perString, perField = 4000, 64_000, 5, 2, 4
	g, starts := m.program.Grammar, m.program.Starts
	if len(starts) > maxStarts {
		return g.ErrorAt(starts[maxStarts].Rule.Body.Offset, "unsupported", fmt.Sprintf("the target rats takes no more than %d start rules", maxStarts))
	}
	if perProduction*len(m.productions)+perString*len(m.constants)+perField*len(m.terminals.tables) > pool {
		return g.ErrorAt(starts[0].Rule.Body.Offset, "unsupported", fmt.Sprintf(
			"the grammar is too large for one Java class: for the target rats it takes %d productions and %d strings", len(m.productions), len(m.constants)))
	}
	return nil
}

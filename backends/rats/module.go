package rats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends"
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
	options     backends.Options
	program     *nezir.Program
	names       map[string]bool // of the productions so far
	rules       []*production   // by rule index
	productions []*production   // in order of output
	tables      []string        // the names of the Java constants, by table index
	position    string          // the name of the production that yields the offset
	firstSets   firstSets
	terminals   terminals
	helpers     map[helperKey]*production
	spellings   spellings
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
	runtime  bool   // nobody edits it, so the split form has it with the runtime
	labels   string // the comments that make it a name or a token
	// Its body is either Java code, or alternatives that are lists of words.
	code         string
	alternatives [][]string
	prologue     string // an action before all the alternatives

	guards         int         // those numbered so far
	outerVariables *emit.Scope // those that Java may declare outside their alternative
	size           int         // the total size of the terminals written so far
}

// A helperKey is all that makes two helper productions the same.
type helperKey struct {
	hasValue   bool
	definition string
}

func newModule(p *nezir.Program, name string, o backends.Options) *module {
	written := map[string]bool{}
	for _, r := range p.Rules {
		written[r.Name] = true
	}
	// A production becomes one Java method, which must stay under 64 KB.
	p = emit.Reshape(p, nezir.Bounds{Depth: 10, Width: 40, Size: 120})
	m := &module{name: name, options: o, program: p, names: map[string]bool{}, constants: map[string]bool{}, helpers: map[helperKey]*production{}}
	m.spellings, m.firstSets = spellingsOf(p), firstSets{names: map[*production]string{}, scope: emit.NewScope()}
	needs := emit.NeedsOf(p)
	m.uses = map[string]bool{"split": o.Split, "tree": !p.Options.NoTree, "symbols": needs.Symbols, "search": needs.Search, "grow": needs.Uses(nezir.OpGrow)}
	names := emit.NewScope().Rules(p, productionName)
	docs := emit.Docs(p, names)
	for i, name := range names {
		r, origin := p.Rules[i], m.claim(name)
		if !written[r.Name] {
			origin = m.rules[i-1].origin
		}
		m.rules = append(m.rules, &production{name: name, origin: origin, doc: docs[i], hasValue: r.Body.Edits != 0, inline: isSmallClass(r.Body)})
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
	if m.position != "" {
		m.productions = append(m.productions, &production{
			name: m.position, origin: m.position, doc: []string{"Matches nothing, and yields the current offset."},
			runtime: true, code: "{ yyValue = yyStart; }",
		})
	}
	return m
}

func (m *module) defineRule(r *nezir.Rule) {
	p := m.rules[r.Index]
	m.productions = append(m.productions, p)
	switch {
	case r.Memo && emit.TouchesSymbols(r.Body):
		m.uses["memo"] = true
		body := m.liftAs(p, "body", r.Body)
		body.public = true
		p.code = m.parserAction(
			"final Call call = new Call("+strconv.Itoa(r.Index)+", yyBase);",
			"yyResult = call.lookUp();",
			"if (yyResult == null) yyResult = call.store(p"+body.name+"(yyBase));")
	case r.Memo && emit.Contains(r.Body, isLoop):
		// In a memoized production Rats! turns a loop into recursion.
		p.memoized, m.uses["columns"] = true, true
		p.alternatives = [][]string{{m.liftAs(p, "body", r.Body).name}}
	default:
		p.memoized, m.uses["columns"] = r.Memo, m.uses["columns"] || r.Memo
		m.define(p, r.Body)
	}
}

// isSmallClass reports whether e is written as one short class, with at most a call for its longer characters.
func isSmallClass(e *nezir.Expr) bool {
	if isLabelled(e) {
		return isSmallClass(e.Sub[0])
	}
	// Rats! miscompiles a choice in an option, unless its alternatives exclude each other.
	isClass := e.Op == nezir.OpSet || isMixedClass(e) && e.Set == e.Single
	return isClass && len(e.Set.Ranges()) <= 2*smallTerminal && e.Set.Complement().Len() > maxExcluded
}

func isLoop(e *nezir.Expr) bool { return e.Op == nezir.OpStar || e.Op == nezir.OpPlus }

// helper returns a production for a part of parent, which define fills in. If an
// earlier helper reads the same, it returns that one.
func (m *module) helper(parent *production, name string, hasValue bool, define func(*production)) *production {
	p := &production{name: m.claim(name), origin: parent.origin, hasValue: hasValue}
	m.productions = append(m.productions, p)
	define(p)
	key := helperKey{hasValue, p.definition(0)}
	if m.helpers[key] == nil {
		m.helpers[key] = p
	} else {
		delete(m.names, p.name)
		m.productions = slices.DeleteFunc(m.productions, func(other *production) bool { return other == p })
	}
	return m.helpers[key]
}

// claim takes a name for a production or, if that is taken, the name with a number.
func (m *module) claim(name string) string {
	free := name
	for n := 2; m.names[free]; n++ {
		free = name + "_" + strconv.Itoa(n)
	}
	m.names[free] = true
	return free
}

// lift returns a production that matches e, which is a part of parent. outer is
// the expression around e, or nil.
func (m *module) lift(parent *production, outer, e *nezir.Expr) *production {
	return m.liftAs(parent, emit.Purpose(outer, e), e)
}

func (m *module) liftAs(parent *production, purpose string, e *nezir.Expr) *production {
	name := parent.origin + "_" + purpose
	switch e.Op {
	case nezir.OpCall:
		return m.rules[e.Rule.Index]
	case nezir.OpCaseless:
		return m.caseless(e)
	case nezir.OpMatch:
		name = productionName(emit.Identifier(e.Table.Name)) + "_latest"
	}
	return m.helper(parent, name, e.Edits != 0, func(p *production) { m.define(p, e) })
}

// define gives p the body e.
func (m *module) define(p *production, e *nezir.Expr) {
	switch {
	case isLabelled(e):
		p.labels += " " + labelOf(e)
		m.define(p, e.Sub[0])
	case e.Op == nezir.OpIs:
		p.labels += " /* token latest(" + m.tables[e.Table.Index] + ") */"
		s := m.newSequence(p)
		s.finish(s.compareWithLatest(e))
		m.setBody(p, []*sequence{s})
	case e.Op == nezir.OpMatch:
		m.uses["literal"] = true
		p.code = m.parserAction("yyResult = literal(symbols.latest(" + m.tables[e.Table.Index] + "), yyBase);")
	case e.Op == nezir.OpLiteral && len(e.Text) > maxLiteral:
		m.uses["literal"] = true
		p.code = m.parserAction("yyResult = literal(" + m.bytes(e.Text) + ", yyBase);")
	case e.Op == nezir.OpCaseless:
		p.code = m.caselessBody(e)
	case e.Op == nezir.OpRepeat:
		m.uses["repeat"], m.uses["repeat-edits"] = true, m.uses["repeat-edits"] || p.hasValue
		body := m.lift(p, e, e.Sub[0])
		body.public = true
		p.code = m.parserAction(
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

// liftIteration returns a production that matches the body of a loop, but fails if
// that consumes nothing.
func (m *module) liftIteration(parent *production, loop *nezir.Expr) *production {
	e := loop.Sub[0]
	return m.helper(parent, parent.origin+"_"+emit.Purpose(loop, e), e.Edits != 0, func(p *production) {
		s := m.newSequence(p)
		edits := s.add(e)
		s.predicate(s.offset("end") + " > yyStart")
		s.needsUndo = s.needsUndo || e.Writes != 0
		s.finish(edits)
		m.setBody(p, []*sequence{s})
	})
}

// setBody gives p its alternatives. One that can fail with the symbols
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
	p.alternatives = m.guarded(all)
	if len(all) > len(alternatives) {
		p.prologue = "{ final " + m.class("Symbols") + " saved = symbols; }"
	}
}

// parserAction returns a body that matches by Java code. Without a call before
// it, Rats! would not declare yyResult.
func (m *module) parserAction(statements ...string) string {
	if len(statements) == 1 {
		return m.pos() + " ^{ " + statements[0] + " }"
	}
	return m.pos() + " ^{\n  " + strings.Join(statements, "\n  ") + "\n}"
}

// pos returns the name of the production that yields the current offset.
func (m *module) pos() string {
	if m.position == "" {
		m.position = "Offset"
		if m.names[m.position] {
			m.position = "Position"
		}
		m.position = m.claim(m.position)
	}
	return m.position
}

// bytes returns a Java string for a text of the grammar.
func (m *module) bytes(text string) string {
	m.constants[text] = true
	return javaBytes(text)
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
	if perProduction*len(m.productions)+perString*len(m.constants)+perField*(len(m.terminals.tables)+len(m.firstSets.all)) > pool {
		return g.ErrorAt(starts[0].Rule.Body.Offset, "unsupported", fmt.Sprintf(
			"the grammar is too large for one Java class: for the target rats it takes %d productions and %d strings", len(m.productions), len(m.constants)))
	}
	return nil
}

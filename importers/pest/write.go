package pest

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/ucd"
)

// A writer writes a grammar as Nez.
type writer struct {
	*grammar
	names   *nez.Names
	helpers map[string]string // the name of each helper in use, by the name that it asks for
	copied  int               // how many bytes counts have repeated
}

// The helpers that a grammar may need, by the names that they ask for.
const (
	skipRule     = "_"
	starTemplate = "ZeroOrMore"
	plusTemplate = "OneOrMore"
	pairTemplate = "Pair"
	stackTable   = "Stack"
)

func (w *writer) helper(wanted string) string {
	if w.helpers[wanted] == "" {
		w.helpers[wanted] = w.names.Fresh(wanted)
	}
	return w.helpers[wanted]
}

func (w *writer) name(r *rule) string {
	if r.builtin {
		return w.helper(r.name)
	}
	return w.names.Of(r.name)
}

// nodeName names the rule that builds the node of r without linking it.
func (w *writer) nodeName(r *rule) string { return w.helper(w.name(r) + "_node") }

func (g *grammar) write(names *nez.Names) nez.Grammar {
	w := &writer{grammar: g, names: names, helpers: map[string]string{}}
	out := nez.Grammar{Names: names, Header: g.header, Footer: g.footer}
	if g.Err() != nil {
		return out
	}
	for i, r := range g.rules {
		r.spaced = r.spaced || r.builtin && !g.rules[i-1].builtin
		out.Rules = append(out.Rules, w.rule(r)...)
	}
	out.Rules = append(out.Rules, w.helperRules()...)
	return out
}

func (w *writer) rule(r *rule) []nez.Rule {
	body := scope{writer: w, rule: r, quiet: r.alwaysQuiet()}.expr(r.body)
	if r.setsQuiet {
		body = setting("quiet", r.alwaysQuiet(), body)
	}
	if r.setsTight {
		body = setting("tight", r.alwaysTight(), body)
	}
	out := nez.Rule{Name: w.name(r), Doc: r.doc, Trailing: r.trailing, Spaced: r.spaced, At: r.at}
	switch {
	case r.modifier == silent:
		out.Body = body
	case r.asksQuiet:
		out.Body = nez.Use(w.helper(pairTemplate), body, nez.Atom("#"+r.name))
	case r.labelled:
		out.Body = nez.Link("", nez.Atom(w.nodeName(r)))
		return []nez.Rule{out, {Name: w.nodeName(r), Body: nez.Node(r.name, body), At: r.at}}
	default:
		out.Body = nez.Link("", nez.Node(r.name, body))
	}
	return []nez.Rule{out}
}

func setting(condition string, on bool, e nez.Expr) nez.Expr {
	if on {
		return nez.Operator("on "+condition, e)
	}
	return nez.Operator("on !"+condition, e)
}

// helperRules defines the helpers in use.
func (w *writer) helperRules() (rules []nez.Rule) {
	e := nez.Atom("e")
	define := func(wanted, parameters, doc string, body func() nez.Expr) {
		name := w.helpers[wanted]
		if name == "" {
			return
		}
		if parameters != "" {
			name = "<" + name + " " + parameters + ">"
		}
		rules = append(rules, nez.Rule{Name: name, Doc: strings.Split(doc, "\n"), Spaced: true, Body: body()})
	}
	turns := func() nez.Expr { return nez.Seq(e, nez.Star(nez.Seq(nez.Atom(w.helper(skipRule)), e))) }
	if w.extras {
		define(plusTemplate, "e", "e+, skipping between the turns.", turns)
	} else {
		define(plusTemplate, "e", "e+ as pest has it, which skips after the first turn even if it is the last.", func() nez.Expr {
			return nez.Seq(e, nez.Atom(w.helper(skipRule)), nez.Use(w.helper(starTemplate), e))
		})
	}
	define(starTemplate, "e", "e*, skipping between the turns.", func() nez.Expr { return nez.Option(turns()) })
	define(pairTemplate, "e tag", "A node, except inside an atomic rule.", func() nez.Expr {
		return nez.Choice(nez.Seq(nez.Atom("<if quiet>"), e), nez.Seq(nez.Atom("<if !quiet>"), nez.Link("", nez.Node("", nez.Seq(e, nez.Atom("tag"))))))
	})
	doc := "What is skipped between items, outside atomic rules."
	if slices.ContainsFunc(w.rules, func(r *rule) bool { return r.inherits() && !r.runsLoose() && r.body.has(true, (*expr).hasGaps) }) {
		doc += "\nRules that only atomic rules call are written without it."
	}
	define(skipRule, "", doc, w.skipBody)
	return rules
}

func (w *writer) skipBody() nez.Expr {
	body := nez.Star(nez.Atom(w.name(w.trivia[0])))
	if len(w.trivia) == 2 {
		body = nez.Seq(body, nez.Star(nez.Seq(nez.Atom(w.name(w.trivia[1])), body)))
	}
	if slices.ContainsFunc(w.rules, w.asksTight) {
		return nez.Choice(nez.Atom("<if tight>"), body)
	}
	return body
}

// A scope is a place in a rule.
type scope struct {
	*writer
	rule  *rule
	quiet bool // calls must drop their pairs
}

// gap returns what stands between two items.
func (s scope) gap() nez.Expr {
	if s.skips(s.rule) {
		return nez.Atom(s.helper(skipRule))
	}
	return nez.Expr{}
}

func (s scope) expr(e *expr) nez.Expr {
	return nez.Introduced(nez.Commented(s.bare(e), e.after...), e.before...)
}

// bare writes e without its own comments.
func (s scope) bare(e *expr) nez.Expr {
	switch e.op {
	case opLiteral:
		return nez.Literal(e.text)
	case opCaseless:
		return caseless(e.text)
	case opClass:
		return nez.Class{Members: e.members}.Expr()
	case opAny:
		return nez.AnyChar()
	case opStart:
		return nez.Expr{}
	case opEnd:
		return nez.End()
	case opCall:
		return s.call(e)
	case opSeq:
		return s.sequence(e.items)
	case opChoice:
		return s.choice(e.items)
	case opOption:
		return nez.Option(s.expr(e.items[0]))
	case opStar:
		return s.repeat(e.items[0], 0, nez.Unbounded)
	case opPlus:
		if s.skips(s.rule) {
			return nez.Use(s.helper(plusTemplate), s.expr(e.items[0]))
		}
		return s.repeat(e.items[0], 1, nez.Unbounded)
	case opCount:
		return s.repeat(e.items[0], e.least, e.most)
	case opAnd, opNot:
		return s.predicate(e)
	case opTag: // its label is on a call
		return s.expr(e.items[0])
	case opBlock:
		return nez.Operator("block", s.expr(e.items[0]))
	case opPush:
		return nez.Operator("symbol "+s.helper(stackTable), s.expr(e.items[0]))
	case opDrop:
		return nez.Atom("<exists " + s.helper(stackTable) + ">")
	default: // PEEK or POP, whose entry goes when its block ends
		return nez.Seq(nez.Atom("<exists "+s.helper(stackTable)+">"), nez.Atom("<match "+s.helper(stackTable)+">"))
	}
}

func (s scope) call(e *expr) nez.Expr {
	switch callee := e.rule; {
	case e.label != "":
		return nez.Link(e.label, nez.Atom(s.nodeName(callee)))
	case s.quiet && callee.pairs && !callee.insists:
		return nez.Drop(nez.Atom(s.name(callee)))
	default:
		return nez.Atom(s.name(callee))
	}
}

func (s scope) predicate(e *expr) nez.Expr {
	s.quiet = false
	operand := s.expr(e.items[0])
	switch {
	case e.op == opNot:
		return nez.Not(operand)
	case s.yieldsPairs(s.rule, e.items[0]): // Nez's & would keep them
		return nez.And(nez.Drop(operand))
	default:
		return nez.And(operand)
	}
}

func (s scope) sequence(items []*expr) nez.Expr {
	var parts []nez.Expr
	for i := 0; i < len(items); i++ {
		if i > 0 {
			parts = append(parts, s.gap())
		}
		e := items[i]
		if e.op == opNot && i+1 < len(items) && items[i+1].op == opAny && !s.skips(s.rule) && !e.commented() && !items[i+1].commented() {
			if members := classMembers(e.items[0]); members != nil {
				parts = append(parts, nez.Class{Members: members, Negated: true}.Expr())
				i++
				continue
			}
		}
		parts = append(parts, s.expr(e))
	}
	return nez.Seq(parts...)
}

// choice writes a choice of single characters as a class.
func (s scope) choice(items []*expr) nez.Expr {
	if members := classMembers(&expr{op: opChoice, items: items}); members != nil {
		return nez.Class{Members: members}.Expr()
	}
	alternatives := make([]nez.Expr, len(items))
	for i, item := range items {
		alternatives[i] = s.expr(item)
	}
	return nez.Choice(alternatives...)
}

// classMembers returns the class that says all that e says, or nil.
func classMembers(e *expr) (members []nez.Member) {
	switch c, size := utf8.DecodeRuneInString(e.text); {
	case e.commented():
	case e.op == opClass:
		return e.members
	case e.op == opLiteral && size > 0 && size == len(e.text):
		return []nez.Member{{Lo: c, Hi: c}}
	case e.op == opChoice:
		for _, item := range e.items {
			more := classMembers(item)
			if more == nil {
				return nil
			}
			members = append(members, more...)
		}
	}
	return members
}

// repeat writes a repetition as pest unrolls it, with a gap before every turn that
// it tries but the first.
func (s scope) repeat(item *expr, least, most int) nez.Expr {
	e := s.expr(item)
	if most == 1 || !s.skips(s.rule) {
		return nez.Repeat(e, least, most)
	}
	if least > 0 || most != nez.Unbounded {
		if s.copied += len(e.String()); s.copied > nez.MaxSize {
			s.Error(s.rule.at, "limit", "the counts of "+s.rule.name+" make the grammar too large", "give what they repeat a rule of its own")
			return nez.Expr{}
		}
	}
	times := func(n int, parts ...nez.Expr) nez.Expr { return nez.Repeat(nez.Seq(parts...), n, n) }
	switch {
	case most == nez.Unbounded:
		return nez.Seq(times(least, e, s.gap()), nez.Use(s.helper(starTemplate), e))
	case least == 0:
		return nez.Seq(nez.Option(e), times(most-1, s.gap(), nez.Option(e)))
	default:
		return nez.Seq(e, times(least-1, s.gap(), e), times(most-least, s.gap(), nez.Option(e)))
	}
}

// caseless folds only ASCII letters, as pest does. Nez's flag would fold the others too.
func caseless(text string) nez.Expr {
	var parts []nez.Expr
	for text != "" {
		folded := func(r rune) bool { return r >= utf8.RuneSelf && len(ucd.Cases(r)) > 1 }
		rest := strings.TrimLeftFunc(text, func(r rune) bool { return !folded(r) })
		next := strings.TrimLeftFunc(rest, folded)
		parts = append(parts, nez.Caseless(text[:len(text)-len(rest)]), nez.Literal(rest[:len(rest)-len(next)]))
		text = next
	}
	return nez.Seq(parts...)
}

package nezir

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

// A builder turns the syntax tree of one file into the IR. Its offsets count in
// that file until finish moves them to the file's region.
type builder struct {
	*loader
	*module
	found       problems
	defined     map[string]bool // the names of its rules, imported ones included
	quotedRules *speller
	depth       int
	parameters  map[string]int // of the template being built; nil in a rule
	// implied holds the rules that <def> defines. They follow the written ones.
	implied []*Rule
}

// build fills the module from a parsed file, whose imports are bound already. A
// broken part becomes an expression that never matches, so that it causes no
// further errors.
func (b *builder) build(f *syntax.File) {
	b.declare(f)
	var docs [][]string
	b.doc, docs = f.Documentation(b.file.text)
	for i, d := range f.Decls {
		switch {
		case d.Rule != nil:
			b.define(b.definition(d.Rule, docs[i]))
		case d.Example != nil:
			b.exampleDecls = append(b.exampleDecls, d.Example.String())
			for _, name := range d.Example.Rules {
				b.examples = append(b.examples, Example{
					Rule: b.name(name), Text: d.Example.Text, Digest: strings.ToLower(d.Example.Digest),
					Negated: d.Example.Negated, Offset: d.Start,
				})
			}
		}
	}
	slices.SortFunc(b.implied, func(x, y *Rule) int { return x.Offset - y.Offset })
	for _, r := range b.implied {
		switch old := b.rule(r.Name); {
		case old.Body == nil || b.imported[r.Name]:
			b.define(r)
		case equal(old.Body, r.Body):
		case old.Offset < r.Offset:
			b.define(r)
		default:
			b.redefined(old)
		}
	}
	b.checkTemplates(f)
	b.finish()
}

// declare notes the names that the file defines, since they decide what a quoted
// name or a bit pattern means wherever it stands.
func (b *builder) declare(f *syntax.File) {
	b.defined = maps.Clone(b.imported)
	for _, d := range f.Decls {
		if d.Rule != nil {
			b.defined[b.name(d.Rule.Name)] = true
			for _, def := range d.Rule.Defs() {
				b.defined[b.name(def.Argument)] = true
			}
		}
	}
	b.quotedRules = newSpeller(slices.DeleteFunc(slices.Sorted(maps.Keys(b.defined)), func(name string) bool { return name[0] != '"' }))
}

func (b *builder) definition(written *syntax.Rule, doc []string) *Rule {
	r := &Rule{Name: b.name(written.Name), Doc: doc, Offset: written.Name.Pos.Offset, Body: &Expr{Op: OpFail}}
	if syntax.IsTemplate(written.Name) {
		b.enterTemplate(written)
		defer func() { b.parameters = nil }()
	}
	if written.Body != nil {
		r.Body = b.choice(written.Body, r.Offset)
	}
	return r
}

// finish moves the module's offsets and problems to its file's region.
func (b *builder) finish() {
	base := b.file.base
	for _, r := range b.rules {
		r.Offset += base
		r.Body.Walk(func(e *Expr) { e.Offset += base })
	}
	for _, p := range b.found {
		p.offset += base
		b.problems = append(b.problems, p)
	}
}

// define adds a rule or template, or replaces the body of the one with its name.
func (b *builder) define(r *Rule) {
	if b.imported[r.Name] {
		b.found.add(r.Offset, Error, "import", describeName(r.Name)+" is both imported and defined here", "rename one of them, as in import A as B")
		return
	}
	known := b.rule(r.Name)
	if known.Body == nil {
		b.rules = append(b.rules, known)
	} else {
		b.redefined(r)
	}
	*known = *r
}

func (b *builder) redefined(r *Rule) {
	b.found.add(r.Offset, Warning, "redefined-rule", "this definition of "+describeName(r.Name)+" replaces an earlier one", "remove or rename one of them")
	b.found.fixWith(syntax.Site.RemoveDefinition)
}

// rule returns the rule of a name, which has no body until it is defined.
func (b *builder) rule(name string) *Rule {
	if b.scope[name] == nil {
		b.scope[name] = &Rule{Name: name, Index: -1}
	}
	return b.scope[name]
}

// table returns the table that is named after a rule, in whichever file that is defined.
func (b *builder) table(name syntax.Token) *Table {
	b.refuseParameter(name, "table")
	return b.tableOf(b.rule(b.name(name)))
}

func (b *builder) name(t syntax.Token) string {
	if strings.HasPrefix(t.Value, `"`) {
		return `"` + b.unquote(t) + `"`
	}
	return t.Value
}

func (b *builder) unquote(t syntax.Token) string {
	text, found := syntax.Unquote(t)
	b.found.addSyntax(found...)
	return text
}

// broken reports an error and returns a stand-in for the faulty expression.
func (b *builder) broken(offset int, message string, fixers ...syntax.Fixer) *Expr {
	b.found.add(offset, Error, "syntax", message)
	b.found.fixWith(fixers...)
	return &Expr{Op: OpFail, Offset: offset}
}

func (b *builder) older(offset int, old, today string, notes ...string) {
	b.found.add(offset, Warning, "older-spelling", fmt.Sprintf("%s is an older spelling; write %s", old, today), notes...)
	b.found.fixWith(syntax.Site.Update)
}

// choice builds an expression; none at all is the empty one.
func (b *builder) choice(c *syntax.Choice, offset int) *Expr {
	if c == nil {
		return &Expr{Op: OpEmpty, Offset: offset}
	}
	group := func(op Op, parts []*Expr) *Expr {
		if len(parts) == 1 {
			return parts[0]
		}
		return &Expr{Op: op, Offset: parts[0].Offset, Sub: parts}
	}
	alternatives := make([]*Expr, len(c.Alternatives))
	for i, s := range c.Alternatives {
		items := make([]*Expr, len(s.Items))
		for j, item := range s.Items {
			items[j] = b.item(item)
		}
		b.checkDots(s.Items, items)
		alternatives[i] = group(OpSeq, items)
		if len(items) > 1 {
			alternatives[i].Offset = s.Items[0].Pos.Offset
		}
	}
	return group(OpChoice, alternatives)
}

var marks = map[string]Op{"?": OpOption, "*": OpStar, "+": OpPlus, "&": OpAnd, "!": OpNot, "~": OpDrop, "@": OpLink}

func (b *builder) item(item *syntax.Item) *Expr {
	levels := len(item.Prefixes) + len(item.Suffixes)
	if item.Group != nil || item.Operator != nil {
		levels++
	}
	b.depth += levels
	defer func() { b.depth -= levels }()
	if b.depth > syntax.MaxNesting {
		b.found.addSyntax(syntax.TooDeep(item.Pos.Offset))
		return &Expr{Op: OpFail, Offset: item.Pos.Offset}
	}
	var e *Expr
	switch {
	case item.Group != nil:
		e = b.group(item.Group)
	case item.Operator != nil:
		e = b.operator(item.Operator)
	default:
		e = b.atom(item.Atom)
	}
	for _, mark := range item.Suffixes {
		e = b.suffixed(e, mark.Token)
	}
	for _, mark := range slices.Backward(item.Prefixes) {
		e = unary(marks[mark.Token.Value[:1]], e)
		if e.Op == OpNot && e.Sub[0].Spelling == spellsAnyByte {
			e.Spelling = spellsEnd
		}
		if e.Offset = mark.Token.Pos.Offset; e.Op == OpLink {
			b.older(e.Offset, mark.Token.Value+"e", "$(e)")
		}
	}
	return e
}

func (b *builder) suffixed(e *Expr, mark syntax.Token) *Expr {
	if op, plain := marks[mark.Value]; plain {
		return unary(op, e)
	}
	number := func(digits string) uint64 {
		n, _ := strconv.ParseUint(cmp.Or(digits, "0"), 10, 63) // saturates, and Lower refuses that
		return n
	}
	least, most, bounded := strings.Cut(strings.Trim(mark.Value, "*{}"), ",")
	e = unary(OpTimes, e)
	e.N = number(least)
	if bounded {
		e.Op, e.Max = OpBounds, Unbounded
		if most != "" {
			e.Max = number(most)
		}
		if e.N > e.Max {
			return b.broken(mark.Pos.Offset, "the bounds "+mark.Value+" are reversed: the lower one comes first",
				changeTo(mark, "{"+most+","+least+"}"))
		}
	}
	return e
}

func (b *builder) group(g *syntax.Group) *Expr {
	open, offset := g.Open.Value, g.Open.Pos.Offset
	if g.Body == nil && open[0] != '{' {
		return b.broken(offset, "expected an expression in these parentheses (write '' for the empty one)")
	}
	body := b.choice(g.Body, offset)
	e := &Expr{Op: OpFold, Offset: offset, Sub: []*Expr{body}}
	switch {
	case open == "(":
		return body
	case open == "{":
		e.Op = OpNode
	case open == "{@":
		b.older(offset, "{@ e }", "{$ e }")
	case open[0] == '$':
		e.Op, e.Label = OpLink, open[1:len(open)-1]
	default:
		e.Label = open[2:]
	}
	return e
}

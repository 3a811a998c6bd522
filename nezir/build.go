package nezir

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/nezir/internal/syntax"
)

// A builder turns the syntax tree into the IR.
type builder struct {
	g           *Grammar
	found       problems
	defined     map[string]bool
	tables      map[string]*Table
	quotedRules *speller
	depth       int
	// implied holds the rules that <def> defines. They follow the written ones.
	implied []*Rule
}

// build fills g from a parsed file. A broken part becomes an expression that
// never matches, so that it causes no further errors.
func build(g *Grammar, f *syntax.File) problems {
	b := &builder{g: g, defined: map[string]bool{}, tables: map[string]*Table{}}
	for _, d := range f.Decls {
		if d.Rule != nil {
			b.defined[b.name(d.Rule.Name)] = true
			for _, def := range d.Rule.Defs() {
				b.defined[b.name(def.Argument)] = true
			}
		}
	}
	b.quotedRules = newSpeller(slices.DeleteFunc(slices.Sorted(maps.Keys(b.defined)), func(name string) bool { return name[0] != '"' }))
	var docs [][]string
	g.Doc, docs = documentation(g.Source, f)
	for i, d := range f.Decls {
		switch {
		case d.Rule != nil:
			r := &Rule{Name: b.name(d.Rule.Name), Doc: docs[i], Offset: d.Rule.Name.Pos.Offset, Body: &Expr{Op: OpFail}}
			if d.Rule.Body != nil {
				r.Body = b.choice(d.Rule.Body, r.Offset)
			}
			b.define(r)
		case d.Example != nil:
			for _, name := range d.Example.Rules {
				g.Examples = append(g.Examples, Example{
					Rule: b.name(name), Text: d.Example.Text, Digest: strings.ToLower(d.Example.Digest),
					Negated: d.Example.Negated, Offset: d.Start,
				})
			}
		}
	}
	slices.SortFunc(b.implied, func(x, y *Rule) int { return x.Offset - y.Offset })
	for _, r := range b.implied {
		switch old := g.Rule(r.Name); {
		case old == nil:
			b.define(r)
		case equal(old.Body, r.Body):
		case old.Offset < r.Offset:
			b.define(r)
		default:
			b.redefined(old)
		}
	}
	return b.found
}

// define adds a rule, or replaces the body of the one with its name.
func (b *builder) define(r *Rule) {
	known := b.rule(r.Name)
	if known.Body == nil {
		r.Index = len(b.g.Rules)
		b.g.Rules = append(b.g.Rules, known)
	} else {
		r.Index = known.Index
		b.redefined(r)
	}
	*known = *r
}

func (b *builder) redefined(r *Rule) {
	b.found.add(r.Offset, Warning, "redefined-rule", "this definition of "+r.Name+" replaces an earlier one", "remove or rename one of them")
}

// rule returns the rule of a name, which has no body until it is defined.
func (b *builder) rule(name string) *Rule {
	if b.g.byName[name] == nil {
		b.g.byName[name] = &Rule{Name: name, Index: -1}
	}
	return b.g.byName[name]
}

func (b *builder) table(name string) *Table {
	if b.tables[name] == nil {
		b.tables[name] = &Table{Name: name, Index: len(b.g.Tables)}
		b.g.Tables = append(b.g.Tables, b.tables[name])
	}
	return b.tables[name]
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
func (b *builder) broken(offset int, message string) *Expr {
	b.found.add(offset, Error, "syntax", message)
	return &Expr{Op: OpFail, Offset: offset}
}

func (b *builder) older(offset int, old, today string) {
	b.found.add(offset, Warning, "older-spelling", fmt.Sprintf("%s is an older spelling; write %s", old, today))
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
		if op, plain := marks[mark.Token.Value]; plain {
			e = unary(op, e)
		} else {
			e = unary(OpTimes, e)
			e.N, _ = strconv.ParseUint(mark.Token.Value[1:], 10, 64) // saturates, and Lower refuses that
		}
	}
	for _, mark := range slices.Backward(item.Prefixes) {
		e = unary(marks[mark.Token.Value], e)
		if e.Offset = mark.Token.Pos.Offset; e.Op == OpLink {
			b.older(e.Offset, "@e", "$(e)")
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

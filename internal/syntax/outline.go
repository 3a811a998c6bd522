package syntax

import (
	"slices"
	"sort"
	"sync"
)

// An Outline finds the parts of a grammar's text by offset and by name, for
// fixes. It parses the text when a fix first needs more than the bytes.
type Outline struct {
	text  string
	index func() *index
}

// NewOutline returns the outline of a text as [Parse] takes it.
func NewOutline(text string) *Outline {
	return &Outline{text, sync.OnceValue(func() *index { return newIndex(text) })}
}

type index struct {
	*File
	nodes    []*node              // in the order of the text
	mentions map[string][]mention // by CanonicalName, without a template's <
}

// A node is an item, and where it stands.
type node struct {
	*Item
	decl               *Decl
	parent             *node // nil at the top of a rule
	choice             *Choice
	alternative, place int // it is choice.Alternatives[alternative].Items[place]
}

// A Role is a set of the ways in which a name is mentioned.
type Role uint8

// The roles.
const (
	AsCall Role = 1 << iota
	AsTable
	AsCondition
	AsExample
	asTemplate
	asDefinition // of a rule, also by <def>
	asImport
	asParameter // in a template's heading or body
)

type mention struct {
	Token
	role Role
	decl *Decl
	node *node // nil outside an expression
}

func newIndex(text string) *index {
	f, _ := Parse(text)
	x := &index{File: f, mentions: map[string][]mention{}}
	for i := range f.Decls {
		switch d := &f.Decls[i]; {
		case d.Rule != nil:
			parameters := map[string]bool{}
			for _, p := range d.Rule.Parameters {
				parameters[p.Token.Value] = true
				x.mention(p.Token, asParameter, d, nil)
			}
			x.mention(d.Rule.Name, asDefinition, d, nil)
			x.addChoice(d.Rule.Body, d, nil, parameters)
		case d.Import != nil:
			for _, n := range d.Import.Names {
				x.mention(n.Alias, asImport, d, nil)
			}
		case d.Example != nil:
			for _, name := range d.Example.Rules {
				x.mention(name, AsExample, d, nil)
			}
		}
	}
	return x
}

func (x *index) mention(t Token, role Role, d *Decl, n *node) {
	if role == asTemplate {
		t.Value, t.Pos.Offset = t.Value[1:], t.Pos.Offset+1
	}
	key := CanonicalName(t.Value)
	x.mentions[key] = append(x.mentions[key], mention{t, role, d, n})
}

func (x *index) addChoice(c *Choice, d *Decl, parent *node, parameters map[string]bool) {
	if c == nil {
		return
	}
	for i, sequence := range c.Alternatives {
		for j, item := range sequence.Items {
			n := &node{item, d, parent, c, i, j}
			x.nodes = append(x.nodes, n)
			switch {
			case item.Operator != nil:
				x.addOperator(n)
			case parameters[item.Atom.Value]:
				x.mention(item.Atom, asParameter, d, n)
			case item.Atom.Type == Name || item.Atom.Type == Quoted:
				x.mention(item.Atom, AsCall, d, n)
			}
			x.addChoice(n.body(), d, n, parameters)
		}
	}
}

func (x *index) addOperator(n *node) {
	switch o := n.Operator; o.Word.Value {
	case "<symbol", "<is", "<isa", "<match", "<exists", "<local":
		x.mention(o.Argument, AsTable, n.decl, n)
	case "<def":
		x.mention(o.Argument, asDefinition, n.decl, n)
	case "<on", "<with", "<without", "<if":
		x.mention(o.Argument, AsCondition, n.decl, n)
	default:
		if IsTemplate(o.Word) {
			x.mention(o.Word, asTemplate, n.decl, n)
		}
	}
}

// mentionsOf returns the mentions of a name that have one of the roles.
func (o *Outline) mentionsOf(name string, roles Role) (found []mention) {
	for _, m := range o.index().mentions[CanonicalName(name)] {
		if m.role&roles != 0 {
			found = append(found, m)
		}
	}
	return found
}

// between returns the elements of a sorted list whose offset is from start up to end.
func between[T any](list []T, start, end int, offset func(T) int) []T {
	find := func(at int) int { return sort.Search(len(list), func(i int) bool { return offset(list[i]) >= at }) }
	return list[find(start):find(end)]
}

func (o *Outline) commentsIn(start, end int) []Comment {
	return between(o.index().Comments, start, end, func(c Comment) int { return c.Start })
}

func (o *Outline) nodesIn(start, end int) []*node {
	return between(o.index().nodes, start, end, func(n *node) int { return n.Pos.Offset })
}

// holdsDef reports whether a part of the text defines a rule with <def>.
func (o *Outline) holdsDef(start, end int) bool {
	return slices.ContainsFunc(o.nodesIn(start, end), func(n *node) bool { return n.is("<def") })
}

// node returns the innermost item that holds the site, or nil.
func (s Site) node() *node {
	before := s.nodesIn(0, s.At+1)
	if len(before) == 0 {
		return nil
	}
	n := before[len(before)-1]
	for n != nil && n.End() <= s.At {
		n = n.parent
	}
	return n
}

// decl returns the declaration that holds the site, or nil.
func (s Site) decl() *Decl {
	before := between(s.index().Decls, 0, s.At+1, func(d Decl) int { return d.Start })
	if n := len(before); n > 0 && s.At < before[n-1].End {
		return &before[n-1]
	}
	return nil
}

// brackets returns the first and last token of the item without its prefixes and suffixes.
func (n *node) brackets() (first, last Token) {
	switch {
	case n.Group != nil:
		return n.Group.Open, n.Group.Close
	case n.Operator != nil:
		return n.Operator.Word, n.Operator.Close
	}
	return n.Atom, n.Atom
}

func (n *node) body() *Choice {
	switch {
	case n.Group != nil:
		return n.Group.Body
	case n.Operator != nil:
		return n.Operator.Body
	}
	return nil
}

// is reports whether there is an item, and it opens with the given bracket or operator.
func (n *node) is(open string) bool {
	if n == nil {
		return false
	}
	first, _ := n.brackets()
	return first.Value == open
}

func (n *node) isTemplateUse() bool {
	return n != nil && n.Operator != nil && IsTemplate(n.Operator.Word)
}

func (n *node) siblings() []*Item { return n.choice.Alternatives[n.alternative].Items }

// isAlone reports whether the item is all that its brackets or its rule hold.
func (n *node) isAlone() bool { return len(n.choice.Alternatives) == 1 && len(n.siblings()) == 1 }

// admitsSequence reports whether several items can take the item's place without parentheses.
func (n *node) admitsSequence() bool {
	return len(n.Prefixes)+len(n.Suffixes) == 0 && !n.parent.isTemplateUse()
}

// enclosing returns the parentheses that start with the item, or nil.
func (n *node) enclosing() *node {
	if n.alternative == 0 && n.place == 0 && n.parent.is("(") {
		return n.parent
	}
	return nil
}

func (s *Sequence) extent() (start, end int) {
	return s.Items[0].Pos.Offset, s.Items[len(s.Items)-1].End()
}

func (c *Choice) extent() (start, end int) {
	start, _ = c.Alternatives[0].extent()
	_, end = c.Alternatives[len(c.Alternatives)-1].extent()
	return start, end
}

func (d *Decl) hasParameter(name string) bool {
	return d.Rule != nil && slices.ContainsFunc(d.Rule.Parameters, func(p ParameterName) bool { return p.Token.Value == name })
}

package syntax

import (
	"slices"
	"strings"
)

// Update writes the older spelling at the site as it is written today.
func (s Site) Update() []Fix {
	n := s.node()
	if n == nil {
		return nil
	}
	if i := slices.IndexFunc(n.Prefixes, func(p PrefixMark) bool { return p.Token.Pos.Offset == s.At }); i >= 0 {
		return s.updateLink(n, i)
	}
	first, _ := n.brackets()
	switch first.Value {
	case "{@":
		return s.fix("Write {$ e }", replaceToken(first, "{$"))
	case "<with":
		return s.fix("Write <on C e>", replaceToken(first, "<on"))
	case "<without":
		negation := insert(n.Operator.Argument.Pos.Offset, "!")
		if n.Operator.Negated {
			at := s.nextToken(End(first))
			negation = Splice{at, at + 1, ""}
		}
		return s.fix("Write <on> with the opposite condition", replaceToken(first, "<on"), negation)
	case "<indent":
		if n.decl.hasParameter("Indent") {
			return nil
		}
		return s.fix("Write <match Indent>", replaceToken(first, "<match Indent"))
	case "<def":
		return s.updateDef(n)
	}
	return Respell("Write #"+first.Value[1:], s.At, s.At+1, "#")(s)
}

// updateLink rewrites the @ that is the i'th prefix of an item.
func (s Site) updateLink(n *node, i int) []Fix {
	const title = "Write $(e)"
	open := Splice{s.At, s.blanksAfter(End(n.Prefixes[i].Token)), "$("}
	if n.is("(") && n.Group.Open.Pos.Offset == open.End && len(n.Suffixes) == 0 {
		open.End++
		return s.fix(title, open)
	}
	return s.fix(title, open, insert(n.End(), ")"))
}

// updateDef moves the body of <def A e> to a rule after the one that holds it, or
// leaves it out if it repeats the other definitions of A. Where those differ their
// order counts, and that is left to the formatter.
func (s Site) updateDef(n *node) []Fix {
	o := n.Operator
	name, start, end := o.Argument.Value, End(o.Argument), o.Close.Pos.Offset
	if s.holdsDef(start, end) {
		return nil
	}
	spelling := func(c *Choice) string {
		from, to := c.extent()
		return s.text[from:to]
	}
	definitions := s.mentionsOf(name, asDefinition)
	for _, m := range definitions {
		body := m.decl.Rule.Body
		if m.node != nil {
			body = m.node.body()
		}
		if spelling(body) != spelling(o.Body) {
			return nil
		}
	}
	word := replaceToken(o.Word, "<symbol")
	if len(definitions) > 1 {
		return s.fix("Write <symbol "+name+">", word, s.cut(s.blanksAfter(start), end))
	}
	at := s.afterTrailingComments(n.decl.End)
	rule := "\n" + name + " = " + strings.Trim(s.text[start:end], blank+"\n")
	if !s.isLineEnd(s.blanksAfter(at)) {
		rule += "\n"
	}
	return s.fix("Write <symbol "+name+"> and a rule "+name, word, Splice{start, end, ""}, insert(at, rule))
}

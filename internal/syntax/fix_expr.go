package syntax

import (
	"slices"
	"strings"
)

// These fixes reshape an expression. The IR places an expression at its first
// token inside any parentheses, so they start from that item and work outwards.

// item returns the item that is the expression at the site, suffixes aside, or
// nil. Of the sequences and choices that start at the site, the expression is or
// holds the given number.
func (s Site) item(lists int) *node {
	n := s.node()
	if lists > 0 && n.isTemplateUse() {
		return nil // one of the lists may be the template's body
	}
	for ; n != nil && lists > 0; n = n.enclosing() {
		lists -= min(len(n.siblings())-1, 1) + min(len(n.choice.Alternatives)-1, 1)
	}
	if lists < 0 {
		return nil
	}
	return n
}

// linked puts an item in a link, and leaves its suffixes outside.
func (n *node) linked() []Splice {
	first, last := n.brackets()
	if n.is("(") {
		return []Splice{replaceToken(first, "$(")}
	}
	return []Splice{insert(first.Pos.Offset, "$("), insert(End(last), ")")}
}

// Link links the call, operator or node at the site.
func (s Site) Link() []Fix {
	if n := s.node(); n != nil {
		return s.fix("Link the node with $(...)", n.linked()...)
	}
	return nil
}

// LinkTurns turns the loop e* at the site into { $(e)* }. For lists, see [Site.item].
func (s Site) LinkTurns(lists int) []Fix {
	n := s.item(lists)
	if n == nil || len(n.Prefixes) > 0 || len(n.Suffixes) != 1 {
		return nil
	}
	return s.fix("Link the node of each turn inside a new node",
		slices.Concat([]Splice{insert(n.Pos.Offset, "{ ")}, n.linked(), []Splice{insert(n.End(), " }")})...)
}

// Drop puts ~ before the expression at the site. For lists, see [Site.item].
func (s Site) Drop(lists int) []Fix {
	if n := s.item(lists); n != nil {
		return s.fix("Drop the node on purpose with ~", insert(n.Pos.Offset, "~"))
	}
	return nil
}

// unwrapped removes the brackets of an item, of which the first ends at open. It
// leaves parentheses where the body would otherwise bind differently.
func (o *Outline) unwrapped(n *node, open int) []Splice {
	first, last := n.brackets()
	if n.body() == nil || len(o.commentsIn(first.Pos.Offset, open)) > 0 {
		return nil
	}
	start, end := o.blanksAfter(open), o.blanksBefore(last.Pos.Offset)
	alternatives := n.body().Alternatives
	inner := alternatives[0].Items[0]
	var bare bool
	switch {
	case n.parent.is("<scan"): // a bit pattern would become its mask
	case len(alternatives) > 1:
		bare = n.admitsSequence() && len(n.siblings()) == 1
	case len(alternatives[0].Items) > 1:
		bare = n.admitsSequence()
	case inner.Operator != nil && inner.Operator.Argument.Value != "": // the same fix may unwrap that too
		bare = n.admitsSequence() && len(n.siblings()) == 1
	default:
		bare = len(n.Suffixes) == 0 || len(inner.Prefixes) == 0 && inner.End() == end
	}
	if bare {
		return []Splice{{first.Pos.Offset, start, ""}, {end, End(last), ""}}
	}
	return []Splice{{first.Pos.Offset, start, "("}, {end, End(last), ")"}}
}

// RemoveBraces leaves the body of the node at the site.
func (s Site) RemoveBraces() []Fix {
	if n := s.node(); n.is("{") {
		return s.fix("Remove the braces", s.unwrapped(n, End(n.Group.Open))...)
	}
	return nil
}

// RemoveOn leaves the body of each <on> that sets the condition at the site.
func (s Site) RemoveOn() []Fix {
	var splices []Splice
	for _, m := range s.mentionsOf(s.name(), AsCondition) {
		unwrapped := s.unwrapped(m.node, End(m.Token))
		if unwrapped == nil {
			return nil
		}
		splices = append(splices, unwrapped...)
	}
	return s.fix("Remove each <on "+s.name()+">", splices...)
}

// MergeLoop turns the (e?)*, (e*)*, (e?)+ or (e*)+ at the site into e*.
func (s Site) MergeLoop() []Fix {
	var splices []Splice
	var inner Token // the suffix before, if nothing but parentheses came between
	loops := 0
	for n := s.node(); n != nil; n = n.enclosing() {
		for i, mark := range n.Suffixes {
			if outer := mark.Token; (inner.Value == "?" || inner.Value == "*") && (outer.Value == "*" || outer.Value == "+") {
				loops, splices = loops+1, []Splice{replaceToken(inner, ""), replaceToken(outer, "*")}
				if i == 0 {
					splices = append(splices, s.unwrapped(n, End(n.Group.Open))...)
				}
			}
			inner = mark.Token
		}
		if !n.isAlone() || len(n.Prefixes) > 0 {
			inner = Token{}
		}
	}
	if loops != 1 {
		return nil // several start here, and the site does not tell which is meant
	}
	return s.fix("Merge the two suffixes into one *", splices...)
}

// alternative returns the choice whose i'th alternative is at the site. It is nil
// unless it is written with count of them, which templates may have changed.
func (s Site) alternative(i, count int) *Choice {
	n := s.node()
	for n != nil && n.alternative == 0 {
		n = n.enclosing()
	}
	if n == nil || n.place > 0 || n.alternative != i || len(n.choice.Alternatives) != count {
		return nil
	}
	return n.choice
}

// RemoveAlternative removes the alternative at the site, the i'th of count.
func (s Site) RemoveAlternative(i, count int) []Fix {
	c := s.alternative(i, count)
	if c == nil || s.holdsDef(c.Alternatives[i].extent()) {
		return nil
	}
	_, previous := c.Alternatives[i-1].extent()
	_, end := c.Alternatives[i].extent()
	return s.fix("Remove this alternative", s.cut(s.nextToken(previous), end))
}

// MoveAlternative puts the alternative at the site, the i'th of count, before an
// earlier one. If it has its lines to itself, the comment that ends them goes with it.
func (s Site) MoveAlternative(i, count, before int) []Fix {
	c := s.alternative(i, count)
	if c == nil || s.holdsDef(c.Alternatives[i].extent()) {
		return nil
	}
	target, _ := c.Alternatives[before].extent()
	_, previous := c.Alternatives[i-1].extent()
	start, end := c.Alternatives[i].extent()
	slash, separator := s.nextToken(previous), " / "
	switch lineStart := s.blanksBefore(slash); {
	case len(s.commentsIn(slash, start)) > 0:
		start = s.blanksAfter(slash + 1)
	case s.isLineStart(lineStart):
		separator = "\n" + s.text[lineStart:start]
		if after := s.afterTrailingComments(end); s.isLineEnd(s.blanksAfter(after)) {
			end = after
		}
	case strings.Contains(s.text[slash:start], "\n"):
		separator = " " + s.text[slash:start]
	}
	return s.fix("Move this alternative forward", insert(target, s.text[start:end]+separator), s.erase(slash, end))
}

package syntax

import (
	"slices"
)

// These fixes reshape an expression. The IR places an expression at its first
// token inside any parentheses, so they start from that item and work outwards.

// item returns the item that is the expression at the site, suffixes aside, or nil.
// Nested expressions share an offset: in ((A B) / C) the call, the sequence and the
// choice are all at A. Lists tells which is meant, by counting the sequences and
// choices to pass on the way out: here 0, 1 and 2.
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

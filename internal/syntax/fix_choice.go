package syntax

import "strings"

// These fixes move or remove an alternative.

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
// earlier one. Both keep their comments.
func (s Site) MoveAlternative(i, count, before int) []Fix {
	c := s.alternative(i, count)
	if c == nil || s.holdsDef(c.Alternatives[i].extent()) {
		return nil
	}
	moved, target := s.locate(c, i), s.locate(c, before)
	text := s.text[moved.start:moved.end]
	if !moved.opensLine {
		return s.fix(moveTitle, insert(target.start, text+" / "), s.cut(moved.slash, moved.start), s.erase(moved.start, moved.end))
	}

	// It had a line of its own, so it gets one, in the same style.
	margin, above := s.text[moved.line:moved.start], s.text[moved.above:moved.line]
	start, end := moved.start, moved.end
	splices := []Splice{{moved.above, moved.line, ""}}
	switch next := s.blanksAfter(end); {
	case moved.slash >= moved.line: // slashes start the lines
		start = moved.slash
	case next == s.nextToken(end) && strings.HasPrefix(s.text[next:], "/"): // they end them
		text, end = text+" /", next+len("/")
	default: // the slash of the line before is the one to spare
		text += " /"
		splices = append(splices, s.erase(moved.slash, moved.slash+len("/")))
	}
	if after := s.afterTrailingComments(end); s.isLineEnd(s.blanksAfter(after)) {
		text, end = text+s.text[end:after], after
	}
	text += "\n" + s.text[target.above:target.line] + margin
	if target.opensLine {
		splices = append(splices, Splice{target.above, target.line, above})
	} else if above != "" {
		text = strings.TrimLeft(above, blank) + strings.Replace(margin, "/", " ", 1) + text
	}
	return s.fix(moveTitle, append(splices, insert(target.start, text), s.erase(start, end))...)
}

const moveTitle = "Move this alternative forward"

// An alternativeText is where an alternative stands among lines and comments.
type alternativeText struct {
	start, end int // with the /* comments */ that stand beside it on its line
	slash      int // the one before it, or -1
	// If it opens a line, after any slash, line is where that starts, and above
	// where the lines of comments over it do. Otherwise both are 0.
	opensLine   bool
	above, line int
}

func (o *Outline) locate(c *Choice, i int) alternativeText {
	a := alternativeText{slash: -1}
	a.start, a.end = c.Alternatives[i].extent()
	if i > 0 {
		_, previous := c.Alternatives[i-1].extent()
		a.slash = o.nextToken(previous)
	}
	earlier := o.commentsIn(0, a.start)
	last := func() Comment { return earlier[len(earlier)-1] }
	for ; len(earlier) > 0 && last().End() == o.blanksBefore(a.start); earlier = earlier[:len(earlier)-1] {
		a.start = last().Start
	}
	if after := o.afterTrailingComments(a.end); !o.isLineEnd(o.blanksAfter(after)) {
		a.end = after
	}
	line := o.blanksBefore(a.start)
	if i > 0 && line == a.slash+len("/") {
		line = o.blanksBefore(a.slash)
	}
	if !o.isLineStart(line) {
		return a
	}
	a.opensLine, a.above, a.line = true, line, line
	for ; len(earlier) > 0 && o.blanksAfter(last().End())+len("\n") == a.above; earlier = earlier[:len(earlier)-1] {
		start := o.blanksBefore(last().Start)
		if !o.isLineStart(start) {
			break
		}
		a.above = start
	}
	return a
}

package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A shape is an item or a rule's body, ready to be laid out: its spelling is
// settled, its comments are attached and its width is known.
type shape struct {
	open, close  string   // an atom has only open
	padded       bool     // a blank follows open
	head         []remark // the comments after open
	alternatives [][]*shape
	after        []remark // the comments that follow it
	width        int      // on one line; more than lineWidth if it holds a remark
}

// A remark is a comment that ends its line.
type remark struct {
	text    string
	ownLine bool
}

// A shaper makes shapes in the order of the text, and deals out the comments.
// One that stands inside an item, as in ! /* here */ A, moves after it.
type shaper struct {
	text     string
	comments []Comment // those not yet dealt out
	last     int       // where the latest item or comment ends
}

func (s *shaper) startsLine(c Comment) bool {
	return c.Start > s.last && strings.Contains(s.text[s.last:c.Start], "\n")
}

// plainLines drops the carriage returns that end the lines of a comment or a
// template. Each reading of the file would otherwise take one more of them.
func plainLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, "\r")
	}
	return strings.Join(lines, "\n")
}

func (s *shaper) take() remark {
	c := s.comments[0]
	r := remark{strings.TrimRight(plainLines(c.Text), blank+"\r"), s.startsLine(c)}
	s.comments, s.last = s.comments[1:], max(s.last, c.Start+len(c.Text))
	return r
}

// before takes the comments before an offset. If an item starts there, those
// that lead up to it on its line are returned apart, to stay in front of it.
func (s *shaper) before(offset int, isItem bool) (remarks []remark, lead string) {
	n := 0
	for n < len(s.comments) && s.comments[n].Start < offset {
		n++
	}
	loose := n
	for ; isItem && loose > 0; loose-- {
		c := s.comments[loose-1]
		if strings.Contains(c.Text, "\n") || strings.Trim(s.text[c.Start+len(c.Text):offset], blank) != "" {
			break
		}
		offset = c.Start
	}
	var b strings.Builder
	for i := range n {
		if r := s.take(); i < loose {
			remarks = append(remarks, r)
		} else {
			b.WriteString(r.text + " ")
		}
	}
	return remarks, b.String()
}

// choice shapes c and the comments up to its closing bracket, if end is not 0.
func (s *shaper) choice(c *Choice, end int) *shape {
	whole := &shape{width: len(" /")*(len(c.Alternatives)-1) - 1}
	slot := &whole.head
	attach := func(remarks []remark) {
		if *slot = remarks; len(remarks) > 0 {
			whole.width += lineWidth + 1
		}
	}
	for _, sequence := range c.Alternatives {
		items := make([]*shape, len(sequence.Items))
		for i, item := range sequence.Items {
			remarks, lead := s.before(item.Pos.Offset, true)
			attach(remarks)
			items[i] = s.item(item)
			items[i].surround(lead, "")
			slot = &items[i].after
			whole.width += 1 + items[i].width
		}
		whole.alternatives = append(whole.alternatives, items)
	}
	remarks, _ := s.before(end, false)
	attach(remarks)
	return whole
}

func (sh *shape) surround(open, close string) {
	sh.open, sh.close = open+sh.open, sh.close+close
	sh.width += utf8.RuneCountInString(open + close)
}

func (s *shaper) item(item *Item) *shape {
	prefixes, sh := item.Prefixes, &shape{}
	switch g := item.Group; {
	case g != nil:
		open := strings.Replace(g.Open.Value, "{@", "{$", 1)
		if n := len(prefixes) - 1; open == "(" && n >= 0 && prefixes[n].Token.Value == "@" && len(item.Suffixes) == 0 {
			prefixes, open = prefixes[:n], "$("
		}
		if open[0] == '{' {
			sh = s.brackets(open, true, g.Body, " }", g.Open, g.Close)
		} else {
			sh = s.brackets(open, false, g.Body, ")", g.Open, g.Close)
		}
	case item.Operator != nil:
		sh = s.operator(item.Operator)
	case item.Atom.Type == Tag:
		sh.surround("#"+item.Atom.Value[1:], "")
	default:
		sh.surround(item.Atom.Value, "")
	}
	var suffixes strings.Builder
	for _, mark := range item.Suffixes {
		suffixes.WriteString(mark.Token.Value)
	}
	sh.surround("", suffixes.String())
	for _, mark := range slices.Backward(prefixes) {
		if mark.Token.Value == "@" {
			// It becomes brackets, and must be laid out as they will be next time.
			sh = &shape{alternatives: [][]*shape{{sh}}, width: sh.width}
			sh.surround("$(", ")")
		} else {
			sh.surround(mark.Token.Value, "")
		}
	}
	s.last = max(s.last, item.End())
	return sh
}

func (s *shaper) operator(o *Operator) *shape {
	open, body := o.Word.Value, o.Body
	switch open {
	case "<with":
		open = "<on"
	case "<def":
		open, body = "<symbol", nil
	}
	last := o.Word
	switch {
	case o.Negated:
		open, last = open+" !"+o.Argument.Value, o.Argument
	case o.Argument.Value != "":
		open, last = open+" "+o.Argument.Value, o.Argument
	}
	return s.brackets(open, true, body, ">", last, o.Close)
}

// brackets shapes a body, which may be nil, that stands between two tokens.
func (s *shaper) brackets(open string, padded bool, body *Choice, close string, from, to Token) *shape {
	sh := &shape{}
	if body != nil {
		s.last = max(s.last, End(from))
		sh = s.choice(body, to.Pos.Offset)
		if sh.padded = padded; padded {
			sh.width++
		}
	}
	sh.surround(open, close)
	return sh
}

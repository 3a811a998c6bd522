package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// A box is an item or a rule's body, ready to be laid out: its spelling is
// settled, its comments are attached and its width is known.
type box struct {
	open, close  string        // an atom has only open
	padded       bool          // a blank follows open
	head         []lineComment // the comments after open
	alternatives [][]*box
	after        []lineComment // the comments that follow it
	width        int           // on one line; more than lineWidth if it holds a comment
}

// A lineComment is a comment that ends its line.
type lineComment struct {
	text    string
	ownLine bool
}

// A boxBuilder makes boxes in the order of the text, and deals out the comments.
// One that stands inside an item, as in ! /* here */ A, moves after it.
type boxBuilder struct {
	text     string
	comments []Comment // those not yet dealt out
	last     int       // where the latest item or comment ends
}

func (s *boxBuilder) startsLine(c Comment) bool {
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

func (s *boxBuilder) take() lineComment {
	c := s.comments[0]
	r := lineComment{strings.TrimRight(plainLines(c.Text), blank+"\r"), s.startsLine(c)}
	s.comments, s.last = s.comments[1:], max(s.last, c.End())
	return r
}

// before takes the comments before an offset. If an item starts there, those
// that lead up to it on its line are returned apart, to stay in front of it.
func (s *boxBuilder) before(offset int, isItem bool) (comments []lineComment, lead string) {
	n := 0
	for n < len(s.comments) && s.comments[n].Start < offset {
		n++
	}
	loose := n
	for ; isItem && loose > 0; loose-- {
		c := s.comments[loose-1]
		if strings.Contains(c.Text, "\n") || strings.Trim(s.text[c.End():offset], blank) != "" {
			break
		}
		offset = c.Start
	}
	var b strings.Builder
	for i := range n {
		if r := s.take(); i < loose {
			comments = append(comments, r)
		} else {
			b.WriteString(r.text + " ")
		}
	}
	return comments, b.String()
}

// choice makes a box of c and the comments up to its closing bracket, if end is not 0.
func (s *boxBuilder) choice(c *Choice, end int) *box {
	whole := &box{width: len(" /")*(len(c.Alternatives)-1) - 1}
	slot := &whole.head
	attach := func(comments []lineComment) {
		if *slot = comments; len(comments) > 0 {
			whole.width += lineWidth + 1
		}
	}
	for _, sequence := range c.Alternatives {
		items := make([]*box, len(sequence.Items))
		for i, item := range sequence.Items {
			comments, lead := s.before(item.Pos.Offset, true)
			attach(comments)
			items[i] = s.item(item)
			items[i].surround(lead, "")
			slot = &items[i].after
			whole.width += 1 + items[i].width
		}
		whole.alternatives = append(whole.alternatives, items)
	}
	comments, _ := s.before(end, false)
	attach(comments)
	return whole
}

func (bx *box) surround(open, close string) {
	bx.open, bx.close = open+bx.open, bx.close+close
	bx.width += utf8.RuneCountInString(open + close)
}

func (s *boxBuilder) item(item *Item) *box {
	prefixes, bx := item.Prefixes, &box{}
	switch g := item.Group; {
	case g != nil:
		open := strings.Replace(g.Open.Value, "{@", "{$", 1)
		if n := len(prefixes) - 1; open == "(" && n >= 0 && prefixes[n].Token.Value[0] == '@' && len(item.Suffixes) == 0 {
			prefixes, open = prefixes[:n], "$("
		}
		if open[0] == '{' {
			bx = s.brackets(open, true, g.Body, " }", g.Open, g.Close)
		} else {
			bx = s.brackets(open, false, g.Body, ")", g.Open, g.Close)
		}
	case item.Operator != nil:
		bx = s.operator(item.Operator)
	case item.Atom.Type == Tag:
		bx.surround("#"+item.Atom.Value[1:], "")
	default:
		bx.surround(item.Atom.Value, "")
	}
	var suffixes strings.Builder
	for _, mark := range item.Suffixes {
		suffixes.WriteString(mark.Token.Value)
	}
	bx.surround("", suffixes.String())
	for _, mark := range slices.Backward(prefixes) {
		if mark.Token.Value[0] == '@' {
			// It becomes brackets, and must be laid out as they will be next time.
			bx = &box{alternatives: [][]*box{{bx}}, width: bx.width}
			bx.surround("$(", ")")
		} else {
			bx.surround(mark.Token.Value, "")
		}
	}
	s.last = max(s.last, item.End())
	return bx
}

func (s *boxBuilder) operator(o *Operator) *box {
	open, body := o.Word.Value, o.Body
	negated := o.Negated
	switch open {
	case "<indent":
		open = "<match Indent"
	case "<without":
		open, negated = "<on", !negated
	case "<with":
		open = "<on"
	case "<def":
		open, body = "<symbol", nil
	}
	last := o.Word
	switch {
	case negated:
		open, last = open+" !"+o.Argument.Value, o.Argument
	case o.Argument.Value != "":
		open, last = open+" "+o.Argument.Value, o.Argument
	}
	return s.brackets(open, true, body, ">", last, o.Close)
}

// brackets makes a box of a body, which may be nil, that stands between two tokens.
func (s *boxBuilder) brackets(open string, padded bool, body *Choice, close string, from, to Token) *box {
	bx := &box{}
	if body != nil {
		s.last = max(s.last, End(from))
		bx = s.choice(body, to.Pos.Offset)
		if bx.padded = padded; padded {
			bx.width++
		}
	}
	bx.surround(open, close)
	return bx
}

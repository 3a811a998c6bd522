package syntax

import (
	"strings"
	"unicode/utf8"
)

const (
	lineWidth  = 100
	ruleIndent = 4
	// maxIndent keeps the output of a deeply nested rule linear in its size.
	maxIndent = 60
)

// A printer lays out boxes. What fits on a line stays on one; otherwise a
// choice gets a line for each alternative, and a sequence is filled like text.
type printer struct {
	boxBuilder
	out    strings.Builder
	column int
	ended  bool // the line ends in a // comment
}

func (p *printer) write(text string) {
	p.out.WriteString(text)
	p.column += utf8.RuneCountInString(text)
}

func (p *printer) newline(indent int) {
	p.column, p.ended = min(indent, maxIndent), false
	p.out.WriteString("\n" + strings.Repeat(" ", p.column))
}

func (p *printer) comment(r lineComment, indent int) {
	if r.ownLine || p.ended {
		p.newline(indent)
	} else if p.column > 0 {
		p.write(" ")
	}
	p.write(r.text)
	p.ended = strings.HasPrefix(r.text, "//")
}

func (p *printer) lineComments(comments []lineComment, indent int) {
	for _, r := range comments {
		p.comment(r, indent)
	}
}

func (p *printer) rule(heading string, body *box) {
	p.write(heading)
	if p.column+len(" = ")+body.width <= lineWidth {
		p.write(" = ")
		p.flat(body)
		return
	}
	p.lineComments(body.head, ruleIndent)
	p.newline(ruleIndent)
	p.write("= ")
	p.alternatives(body, ruleIndent, 0)
}

func (p *printer) flat(bx *box) {
	p.write(bx.open)
	if bx.padded {
		p.write(" ")
	}
	for i, items := range bx.alternatives {
		if i > 0 {
			p.write(" / ")
		}
		for j, item := range items {
			if j > 0 {
				p.write(" ")
			}
			p.flat(item)
		}
	}
	p.write(bx.close)
}

// alternatives writes the first where the line stands, and each other after a
// slash in the given column. It reports whether a comment came last.
func (p *printer) alternatives(bx *box, indent, tail int) (commented bool) {
	for i, items := range bx.alternatives {
		if i > 0 {
			p.newline(indent)
			p.write("/ ")
		}
		p.sequence(items, indent+2, tail)
		after := items[len(items)-1].after
		commented = len(after) > 0
		if i+1 < len(bx.alternatives) {
			p.lineComments(after, indent)
		} else {
			p.lineComments(after, indent+2)
		}
	}
	return commented
}

// sequence writes items, but not the comments after the last. Closing brackets
// will take tail more columns.
func (p *printer) sequence(items []*box, indent, tail int) {
	for i, item := range items {
		room := lineWidth
		if i+1 == len(items) {
			room -= tail
		}
		if i > 0 {
			after := items[i-1].after
			p.lineComments(after, indent)
			if len(after) > 0 || p.column+1+item.width > room {
				p.newline(indent)
			} else {
				p.write(" ")
			}
		}
		if p.column+item.width <= room || item.alternatives == nil {
			p.flat(item)
		} else {
			p.broken(item, indent, lineWidth-room)
		}
	}
}

// broken writes brackets whose content needs several lines:
//
//	{ a b       ( a       $label(
//	  c }       / b           a
//	            )           / b
//	                      )
func (p *printer) broken(bx *box, indent, tail int) {
	aligned := p.column == indent && len(bx.open) == 1
	isChoice := len(bx.alternatives) > 1
	p.write(bx.open)
	p.lineComments(bx.head, indent+2)
	slash := indent
	switch {
	case isChoice && (!aligned || bx.head != nil):
		slash += 2
		p.newline(slash + 2)
	case bx.head != nil:
		p.newline(indent + 2)
	case isChoice || bx.padded:
		p.write(" ")
	}
	tail += len(bx.close)
	if isChoice {
		tail = 0
	}
	if commented := p.alternatives(bx, slash, tail); commented || isChoice {
		p.newline(indent)
		p.write(strings.TrimPrefix(bx.close, " "))
	} else {
		p.write(bx.close)
	}
}

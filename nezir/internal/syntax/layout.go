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

// A printer lays out shapes. What fits on a line stays on one; otherwise a
// choice gets a line for each alternative, and a sequence is filled like text.
type printer struct {
	shaper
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

func (p *printer) comment(r remark, indent int) {
	if r.ownLine || p.ended {
		p.newline(indent)
	} else if p.column > 0 {
		p.write(" ")
	}
	p.write(r.text)
	p.ended = strings.HasPrefix(r.text, "//")
}

func (p *printer) remarks(remarks []remark, indent int) {
	for _, r := range remarks {
		p.comment(r, indent)
	}
}

func (p *printer) rule(heading string, body *shape) {
	if p.write(heading); p.column+len(" = ")+body.width <= lineWidth {
		p.write(" = ")
		p.flat(body)
		return
	}
	p.remarks(body.head, ruleIndent)
	p.newline(ruleIndent)
	p.write("= ")
	p.alternatives(body, ruleIndent, 0)
}

func (p *printer) flat(sh *shape) {
	if p.write(sh.open); sh.padded {
		p.write(" ")
	}
	for i, items := range sh.alternatives {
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
	p.write(sh.close)
}

// alternatives writes the first where the line stands, and each other after a
// slash in the given column. It reports whether a comment came last.
func (p *printer) alternatives(sh *shape, indent, tail int) (commented bool) {
	for i, items := range sh.alternatives {
		if i > 0 {
			p.newline(indent)
			p.write("/ ")
		}
		p.sequence(items, indent+2, tail)
		after := items[len(items)-1].after
		if commented = len(after) > 0; i+1 < len(sh.alternatives) {
			p.remarks(after, indent)
		} else {
			p.remarks(after, indent+2)
		}
	}
	return commented
}

// sequence writes items, but not the comments after the last. Closing brackets
// will take tail more columns.
func (p *printer) sequence(items []*shape, indent, tail int) {
	for i, item := range items {
		room := lineWidth
		if i+1 == len(items) {
			room -= tail
		}
		if i > 0 {
			after := items[i-1].after
			if p.remarks(after, indent); len(after) > 0 || p.column+1+item.width > room {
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
func (p *printer) broken(sh *shape, indent, tail int) {
	aligned := p.column == indent && len(sh.open) == 1
	isChoice := len(sh.alternatives) > 1
	p.write(sh.open)
	p.remarks(sh.head, indent+2)
	slash := indent
	switch {
	case isChoice && (!aligned || sh.head != nil):
		slash += 2
		p.newline(slash + 2)
	case sh.head != nil:
		p.newline(indent + 2)
	case isChoice || sh.padded:
		p.write(" ")
	}
	if tail += len(sh.close); isChoice {
		tail = 0
	}
	if commented := p.alternatives(sh, slash, tail); commented || isChoice {
		p.newline(indent)
		p.write(strings.TrimPrefix(sh.close, " "))
	} else {
		p.write(sh.close)
	}
}

package tree

import (
	"fmt"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
)

const dotHead = "digraph tree {\n  ordering=out;\n  node [shape=box];\n"

// A dotPrinter prints a Graphviz graph, numbering nodes in document order.
type dotPrinter struct {
	count   int
	parents []int
	scratch []byte
}

func (p *dotPrinter) append(b []byte, s Step) []byte {
	if s.Leaving {
		return b
	}
	id := p.count
	p.count++
	p.parents = append(p.parents[:s.Depth], id)

	p.scratch = appendTag(p.scratch[:0], s.Tag())
	if s.Len() == 0 {
		p.scratch = appendQuoted(append(p.scratch, '\n'), s.Text())
	}
	b = append(appendDotLabel(fmt.Appendf(b, "  n%d", id), p.scratch), ";\n"...)
	if s.Depth == 0 {
		return b
	}
	b = fmt.Appendf(b, "  n%d -> n%d", p.parents[s.Depth-1], id)
	if label := s.Label(); label != "" {
		b = appendDotLabel(b, source.AppendEscaped(p.scratch[:0], label, ""))
	}
	return append(b, ";\n"...)
}

func appendDotLabel(b, text []byte) []byte {
	const maxPiece = 4096 // Graphviz cannot scan a string of 16 KiB, but joins shorter ones
	b = append(b, ` [label="`...)
	piece := len(b)
	for _, c := range text {
		if len(b)-piece >= maxPiece && utf8.RuneStart(c) {
			b = append(b, `" + "`...)
			piece = len(b)
		}
		switch c {
		case '"', '\\':
			b = append(b, '\\', c)
		case '\n':
			b = append(b, `\n`...)
		case '&': // labels may hold HTML entities
			b = append(b, "&amp;"...)
		default:
			b = append(b, c)
		}
	}
	return append(b, `"]`...)
}

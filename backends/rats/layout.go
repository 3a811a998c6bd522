package rats

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

const (
	lineWidth = 120
	margin    = "    " // before an alternative
)

// text returns the productions of the runtime, or else the others, with their comments.
func (m *module) text(runtime bool) string {
	var b strings.Builder
	for _, p := range m.productions {
		if p.runtime != runtime {
			continue
		}
		if p.name == p.origin {
			b.WriteString("\n" + emit.Comment("//", p.doc...))
		}
		b.WriteString(m.declaration(p))
	}
	return b.String()
}

// declaration spells a production. All but character classes are noinline: what
// Rats! inlines it can miscompile or lose, and choosing it takes exponential time.
func (m *module) declaration(p *production) string {
	attributes, kind := "transient noinline", "void"
	if p.memoized {
		attributes = "memoized noinline"
	} else if p.inline && !p.public {
		attributes = "transient"
	}
	if p.public {
		attributes = "public " + attributes
	}
	if p.hasValue {
		kind = m.class("Edit")
	} else if p.name == m.position {
		kind = "Integer"
	}
	head := attributes + " " + kind + " " + p.name
	return head + p.definition(len(head)) + "\n"
}

// definition spells what follows the name of p, which ends at the column.
func (p *production) definition(column int) string {
	head := p.labels + " ="
	var flat, wrapped []string
	for _, words := range p.alternatives {
		flat = append(flat, strings.Join(words, " "))
		wrapped = append(wrapped, emit.Filler{Space: " ", Break: "\n" + margin, Width: lineWidth - len(" ;")}.Fill(words, len(margin)))
	}
	line := head + " " + p.code + strings.Join(flat, " / ") + " ;"
	switch {
	case p.prologue != "":
		return head + "\n  " + p.prologue + "\n  ( " + strings.Join(wrapped, "\n  / ") + "\n  ) ;"
	case column+len(line) <= lineWidth || strings.Contains(p.code, "\n"):
		return line
	}
	return head + "\n" + margin + p.code + strings.Join(wrapped, "\n  / ") + " ;"
}

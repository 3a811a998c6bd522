package lpeg

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// maxFewRanges is the size up to which a table becomes a pattern of bytes, which
// is faster than a callback but is copied to each use.
const maxFewRanges = 24

// charTables are the characters outside ASCII of a program's classes. The module
// holds each as a pattern in CHARS.
type charTables struct {
	*emit.CharTables
	fields []string // by index
}

func charTablesOf(p *nezir.Program) *charTables {
	t, scope := &charTables{CharTables: emit.CharTablesOf(p)}, emit.NewScope(keywords...)
	for _, table := range t.All {
		t.fields = append(t.fields, "CHARS."+scope.Claim(table.Name))
	}
	return t
}

// class returns the pattern of an OpClass, as one terminal. It leaves out the
// bytes that are known not to come next.
func (t *charTables) class(e *nezir.Expr, excluded nezir.ByteSet) code {
	c := atom(t.fields[t.Of(e).Index], 1)
	switch set := e.Set.Minus(excluded); {
	case set.IsEmpty():
	case emit.BytesFirst(e):
		c = sum(unlisted(set), c)
	default:
		c = sum(c, unlisted(set))
	}
	c = around("charClass("+quote(e.Expected())+", ", c, ")", precAtom)
	c.values++
	return c
}

// analysisCost estimates the steps that LPeg's analyses spend on e, without its parts.
func analysisCost(e *nezir.Expr) int { return 1 + min(len(e.Chars), maxFewRanges) }

// charTables defines the fields of CHARS.
func (w *writer) charTables() {
	if len(w.tables.All) == 0 {
		return
	}
	w.text("---The members outside ASCII of the classes below, as code points in hexadecimal.\nlocal CHARS = {}\n")
	for _, table := range w.tables.All {
		helper := "chars"
		if len(table.Chars) > maxFewRanges {
			helper = "manyChars"
		}
		w.needs[helper] = true
		if len(table.Spelling) < lineWidth {
			w.text(emit.Comment("--", table.Spelling))
		}
		w.text(w.tables.fields[table.Index] + " = " + helper)
		ranges := emit.HexRanges(table.Chars)
		if line := quote(strings.Join(ranges, " ")); w.column+len(line) <= lineWidth {
			w.text(line + "\n")
		} else {
			w.text("[[\n  " + emit.Filler{Space: " ", Break: "\n  ", Width: lineWidth}.Fill(ranges, 2) + "\n]]\n")
		}
	}
	w.text("\n")
}

package rats

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Rats! has no hook for a terminal that fails. So after a rejection the runtime
// interprets the text of the module, in which comments stand for names and tokens.
// The item of a terminal comes from its own text, and so follows an edit.

func isLabelled(e *nezir.Expr) bool { return e.Op == nezir.OpName || e.Op == nezir.OpToken }

func labelOf(e *nezir.Expr) string {
	if e.Op == nezir.OpName {
		return label("name", e.Expected())
	}
	return label("token", e.Expected())
}

var commentEnd = regexp.MustCompile(`\*(\\*/)`)

// label returns the comment for a name or token. The runtime takes out the backslash
// that keeps an item from ending it.
func label(kind, item string) string {
	return "/* " + kind + " '" + commentEnd.ReplaceAllString(item, `*\$1`) + "' */"
}

// spellings holds the items of the classes that a rejection can report.
type spellings struct {
	noted map[place]bool
	items map[string]string // by the text in the module
}

// A place identifies a class, its copies, and the parts that it is written in.
type place struct {
	offset   int
	spelling string
}

// spellingsOf finds the classes of p that a rejection can report. A class with long
// characters is reported by its first part, that of the single bytes; if it has no
// such part, or bytes besides, it is put in a token.
func spellingsOf(p *nezir.Program) spellings {
	s := spellings{map[place]bool{}, map[string]string{}}
	emit.WalkNoted(p, func(e *nezir.Expr) {
		switch {
		case e.Op == nezir.OpClass && (e.Set.IsEmpty() || !emit.BytesFirst(e)):
			class := *e
			*e = nezir.Expr{Op: nezir.OpToken, Offset: e.Offset, Text: e.Expected(), Sub: []*nezir.Expr{&class}, Facts: e.Facts}
		case e.Op == nezir.OpClass || e.Op == nezir.OpSet:
			s.noted[place{e.Offset, e.Spelling}] = true
		}
	})
	return s
}

func (s spellings) isNoted(class *nezir.Expr) bool {
	return s.noted[place{class.Offset, class.Spelling}]
}

// claim gives a text the item of a class. It reports false if the text has another.
func (s spellings) claim(text string, class *nezir.Expr) bool {
	if !s.isNoted(class) {
		return true
	}
	if _, taken := s.items[text]; !taken {
		s.items[text] = class.Expected()
	}
	return s.items[text] == class.Expected()
}

// errorData is what NezErrors.java takes from the module. All but File are lists of
// Java strings.
type errorData struct{ File, Starts, Layout, Spellings, Runtime, Copy string }

func (m *module) errorData(starts []string) errorData {
	var pairs []string
	for _, text := range slices.Sorted(maps.Keys(m.spellings.items)) {
		if item := m.spellings.items[text]; item != text {
			pairs = append(pairs, text, item)
		}
	}
	bare := func(runtime bool) string {
		var b strings.Builder
		for _, p := range m.productions {
			if p.runtime == runtime {
				b.WriteString(m.declaration(p))
			}
		}
		return pieces(b.String())
	}
	entries := func(texts []string) string { return pieces(strings.Join(texts, "\n")) }
	return errorData{m.name + ".rats", entries(starts), entries(m.program.Grammar.Layout()), entries(pairs), bare(true), bare(false)}
}

// pieces spells a text as Java strings that each fit a constant, with a line of
// source for each of its own.
func pieces(text string) string {
	const maxLine = 200
	var b strings.Builder
	size := 0
	for line := range strings.Lines(text) {
		for part := range slices.Chunk([]rune(line), maxLine) {
			switch size += len(part); {
			case b.Len() == 0:
				b.WriteString("\n      ")
			case size > maxConstant/2: // a character may take two chars
				b.WriteString(",\n      ")
				size = len(part)
			default:
				b.WriteString("\n          + ")
			}
			b.WriteString(sourceString(string(part)))
		}
	}
	return b.String()
}

// sourceString spells a printable text for a Java file, which Rats! does not read.
func sourceString(text string) string {
	var b strings.Builder
	for _, r := range text {
		quoted := javaText(string(r))
		if strings.ContainsRune("\n\\{}", r) {
			quoted = strconv.Quote(string(r))
		}
		b.WriteString(quoted[1 : len(quoted)-1])
	}
	return `"` + b.String() + `"`
}

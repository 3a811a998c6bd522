package nezir

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/nezir/internal/syntax"
)

// These warn of text that is valid Nez, but means something else in the
// notation that its author probably had in mind. The IR no longer shows it.

func (b *builder) checkClass(t syntax.Token, ranges []syntax.Range) {
	if members, found := strings.CutPrefix(t.Value, "[^"); found && len(ranges) > 1 {
		b.found.add(t.Pos.Offset+1, Warning, "regex-habit", "^ does not negate a class: it is one of its members",
			"write !["+shorten(members)+" . for any other byte; if you do mean ^, put it last")
	}
	meant := slices.ContainsFunc(ranges, func(r syntax.Range) bool { return r.Lo.Value == '\\' && !r.Lo.Stray })
	for i, r := range ranges {
		if !r.Hi.Stray || i+1 == len(ranges) {
			continue
		}
		next := ranges[i+1].Lo.Value
		fix := `leave out the backslash, or write \\ if you do mean one`
		switch class := syntax.Shorthand(next); {
		case class != "":
			fix = "write " + class + ` for \` + string(next)
		case next == 'x' || next == 'u':
			fix = `write \xHH or \uXXXX with all its hex digits`
		case strings.ContainsRune("0abep", next):
			fix = `list the characters that you mean, as \xHH or \uXXXX if need be`
		case meant:
			continue
		}
		b.found.add(r.Hi.Offset, Warning, "regex-habit",
			`\`+string(next)+" is no escape in a class: the backslash is a member, and so is "+string(next), fix)
	}
}

// checkDots looks for 'a'..'z' in a sequence, given as written and as built.
func (b *builder) checkDots(written []*syntax.Item, built []*Expr) {
	isChar := func(e *Expr) bool { return e.Op == OpLiteral && utf8.RuneCountInString(e.Text) == 1 }
	for i := 0; i+3 < len(built); i++ {
		lo, hi := built[i], built[i+3]
		if !isChar(lo) || !isChar(hi) || lo.Text >= hi.Text {
			continue
		}
		if string(b.g.Source[written[i].End():written[i+3].Pos.Offset]) == ".." {
			from, _ := utf8.DecodeRuneInString(lo.Text)
			to, _ := utf8.DecodeRuneInString(hi.Text)
			b.found.add(written[i].End(), Warning, "regex-habit", ".. is no range: it matches any two bytes",
				"write "+spellClass(ByteSet{}, []CharRange{{from, to}}))
		}
	}
}

package docpage

import (
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

// outerComments returns the comment of each declaration, by the offset at which that
// starts. It leaves out those inside a declaration: they are about a part of it, and
// the page shows them in its text.
func outerComments(text []byte) map[int][]string {
	f, _ := syntax.Parse(string(text))
	var outer []syntax.Comment
	decls := f.Decls
	for _, c := range f.Comments {
		for len(decls) > 0 && decls[0].End <= c.Start {
			decls = decls[1:]
		}
		if len(decls) == 0 || c.Start < decls[0].Start {
			outer = append(outer, c)
		}
	}
	f.Comments = outer
	_, docs := f.Documentation(text)
	comments := map[int][]string{}
	for i, d := range f.Decls {
		comments[d.Start] = docs[i]
	}
	return comments
}

// A paragraph is a part of a comment.
type paragraph struct {
	Text       string
	IsVerbatim bool // its lines are indented or aligned, as those of a table are
}

// paragraphs splits a comment at its empty lines and rulers. In prose, a line that
// is long enough to have been wrapped is joined with the next.
func paragraphs(lines []string) []paragraph {
	var text strings.Builder
	for _, line := range lines {
		if !isRuler(line) {
			text.WriteString(line)
		}
		text.WriteByte('\n')
	}
	var list []paragraph
	for block := range strings.SplitSeq(text.String(), "\n\n") {
		block = strings.Trim(block, "\n")
		switch {
		case block == "":
		case isLaidOut(block):
			list = append(list, paragraph{block, true})
		default:
			list = append(list, paragraph{Text: unwrap(block)})
		}
	}
	return list
}

func isRuler(line string) bool { return len(line) >= 8 && strings.Trim(line, "-=*/#") == "" }

func isLaidOut(block string) bool {
	return strings.Contains(block, "\t") || strings.Contains(block, "   ") || strings.Contains("\n"+block, "\n  ")
}

func unwrap(block string) string {
	const shortestWrapped = 60
	var b strings.Builder
	previous := ""
	for line := range strings.SplitSeq(block, "\n") {
		switch startsItem := strings.HasPrefix(line, "- ") || strings.HasPrefix(line, "* "); {
		case previous == "":
		case len(previous) < shortestWrapped || startsItem:
			b.WriteByte('\n')
		default:
			b.WriteByte(' ')
		}
		b.WriteString(line)
		previous = line
	}
	return b.String()
}

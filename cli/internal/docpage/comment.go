package docpage

import "strings"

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

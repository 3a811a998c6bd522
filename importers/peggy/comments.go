package peggy

import (
	"regexp"
	"slices"
	"strings"
)

var hasBlankLine = regexp.MustCompile(`\n[ \t]*\n`).MatchString

// takeComments returns the lines of the comments not yet placed that start before an offset.
func (r *reader) takeComments(before int) []string {
	var lines []string
	for end := 0; len(r.comments) > 0 && r.comments[0].Pos.Offset < before; r.comments = r.comments[1:] {
		c := r.comments[0]
		if len(lines) > 0 && hasBlankLine(r.file.Text[end:c.Pos.Offset]) {
			lines = append(lines, "")
		}
		lines, end = append(lines, commentLines(c.Value)...), endOf(c)
	}
	return lines
}

// commentsBetween takes the comments before an item at an offset. From the first that
// starts a line they stand above it; the others stand after the item before.
func (r *reader) commentsBetween(offset int) (after, above []string) {
	split := offset
	for _, c := range r.comments {
		if c.Pos.Offset >= offset || strings.HasSuffix(strings.TrimRight(r.file.Text[:c.Pos.Offset], " \t"), "\n") {
			split = min(offset, c.Pos.Offset)
			break
		}
	}
	after = r.takeComments(split)
	return after, r.takeComments(offset)
}

// docStart returns the start of the comments that stand right above an offset.
func (r *reader) docStart(offset int) int {
	for _, c := range slices.Backward(r.comments) {
		if c.Pos.Offset > offset {
			continue
		}
		if gap := r.file.Text[endOf(c):offset]; hasBlankLine(gap) || strings.TrimSpace(gap) != "" {
			break
		}
		offset = c.Pos.Offset
	}
	return offset
}

// commentLines strips a comment of its delimiters, and of the stars down its side.
func commentLines(comment string) []string {
	if line, ok := strings.CutPrefix(comment, "//"); ok {
		return []string{strings.TrimPrefix(line, " ")}
	}
	lines := strings.Split(strings.Trim(comment[2:len(comment)-2], "*"), "\n")
	starred := !slices.ContainsFunc(lines[1:], func(line string) bool {
		line = strings.TrimSpace(line)
		return line != "" && line[0] != '*'
	})
	for i := 1; starred && i < len(lines); i++ {
		lines[i] = strings.TrimPrefix(strings.TrimSpace(lines[i]), "*")
	}
	return dedent(strings.Join(lines, "\n"))
}

// dedent returns the lines of a text that starts in the middle of a line, without
// their common indentation and the blank lines around them.
func dedent(text string) []string {
	lines := strings.Split(strings.ReplaceAll(strings.TrimRight(text, " \t\n"), "\t", "    "), "\n")
	common := len(strings.Join(lines, ""))
	for _, line := range lines[1:] {
		if rest := strings.TrimLeft(line, " "); rest != "" {
			common = min(common, len(line)-len(rest))
		}
	}
	lines[0] = strings.TrimSpace(lines[0])
	for i := 1; i < len(lines); i++ {
		lines[i] = lines[i][min(common, len(lines[i])):]
	}
	for len(lines) > 1 && lines[0] == "" {
		lines = lines[1:]
	}
	return lines
}

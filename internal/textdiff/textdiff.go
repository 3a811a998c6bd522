// Package textdiff shows how two texts differ.
package textdiff

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/neztrans/neztrans/internal/source"
)

// margin is the number of unchanged lines shown around a change.
const margin = 3

// A line is a line of a diff.
type line struct {
	mark          byte // ' ', '-' or '+'
	text          string
	before, after int // how many lines of each text precede it
}

// Unified returns a unified diff that is safe to show on a terminal, or "" if
// the texts are equal.
func Unified(beforeName, afterName, before, after string) string {
	if before == after {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "--- %s\n+++ %s\n", source.Printable(beforeName), source.Printable(afterName))
	changed := func(l line) bool { return l.mark != ' ' }
	for lines := compare(before, after); ; {
		first := slices.IndexFunc(lines, changed)
		if first < 0 {
			return b.String()
		}
		last := first
		for i := first; i < len(lines) && i <= last+2*margin+1; i++ {
			if changed(lines[i]) {
				last = i
			}
		}
		end := min(last+1+margin, len(lines))
		writeHunk(&b, lines[max(first-margin, 0):end])
		lines = lines[end:]
	}
}

// compare diffs the texts with a character standing for each distinct line.
func compare(before, after string) []line {
	a, b := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	codes := map[string]rune{}
	encode := func(lines []string) []rune {
		runes := make([]rune, len(lines))
		for i, text := range lines {
			if _, ok := codes[text]; !ok {
				code := rune(len(codes))
				if code >= 0xD800 {
					code += 0x800 // surrogates are not characters
				}
				codes[text] = code
			}
			runes[i] = codes[text]
		}
		return runes
	}
	var lines []line
	var i, j int
	for _, d := range diffmatchpatch.New().DiffMainRunes(encode(a), encode(b), false) {
		for range d.Text {
			switch d.Type {
			case diffmatchpatch.DiffDelete:
				lines = append(lines, line{'-', a[i], i, j})
				i++
			case diffmatchpatch.DiffInsert:
				lines = append(lines, line{'+', b[j], i, j})
				j++
			default:
				lines = append(lines, line{' ', a[i], i, j})
				i, j = i+1, j+1
			}
		}
	}
	return lines
}

func writeHunk(b *strings.Builder, lines []line) {
	span := func(preceding int, other byte) string {
		count := 0
		for _, l := range lines {
			if l.mark != other {
				count++
			}
		}
		return fmt.Sprintf("%d,%d", preceding+min(count, 1), count)
	}
	fmt.Fprintf(b, "@@ -%s +%s @@\n", span(lines[0].before, '+'), span(lines[0].after, '-'))
	for _, l := range lines {
		text, ended := strings.CutSuffix(l.text, "\n")
		fmt.Fprintf(b, "%c%s\n", l.mark, source.Printable(text))
		if !ended {
			b.WriteString("\\ No newline at end of file\n")
		}
	}
}

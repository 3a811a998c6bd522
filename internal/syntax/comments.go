package syntax

import (
	"bytes"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
)

// Documentation deals out a file's comments. A declaration gets those before
// it, inside it and on its last line; the file gets those that open it, up to
// the first blank line.
func (f *File) Documentation(text []byte) (header []string, docs [][]string) {
	comments := f.Comments
	if len(f.Decls) == 0 {
		return nil, nil
	}
	for i, c := range comments {
		if c.Start > f.Decls[0].Start {
			break
		}
		next := f.Decls[0].Start
		if i+1 < len(comments) {
			next = min(next, comments[i+1].Start)
		}
		if bytes.Count(text[c.End():next], []byte("\n")) > 1 {
			header, comments = commentLines(comments[:i+1]), comments[i+1:]
			break
		}
	}
	docs = make([][]string, len(f.Decls))
	for i, d := range f.Decls {
		end := len(text)
		if i+1 < len(f.Decls) {
			end = f.Decls[i+1].Start
		}
		if rest := bytes.IndexByte(text[d.End:end], '\n'); rest >= 0 {
			end = d.End + rest
		}
		n := 0
		for n < len(comments) && comments[n].Start < end {
			n++
		}
		docs[i], comments = commentLines(comments[:n]), comments[n:]
	}
	return header, docs
}

// commentLines returns the text of comments, without their decoration.
func commentLines(comments []Comment) []string {
	var lines []string
	for _, c := range comments {
		body, block := strings.CutPrefix(c.Text, "/*")
		if block {
			body = strings.TrimSpace(strings.Trim(strings.TrimSuffix(body, "*/"), "*"))
		} else {
			body = c.Text[len("//"):]
		}
		for line := range strings.SplitSeq(body, "\n") {
			if rest, starred := strings.CutPrefix(strings.TrimLeft(line, " \t"), "*"); block && starred {
				line = rest
			}
			line = strings.TrimRight(strings.TrimPrefix(line, " "), " \t\r")
			if line != "" || len(lines) > 0 {
				lines = append(lines, source.Printable(line))
			}
		}
	}
	for len(lines) > 0 && lines[len(lines)-1] == "" {
		lines = lines[:len(lines)-1]
	}
	return lines
}

package syntax

import (
	"cmp"
	"slices"
	"strings"
)

// A Fix is a change to the text that mends a problem.
type Fix struct {
	Title   string
	Splices []Splice // in order of position; they do not overlap
}

// A Splice replaces the bytes from Start up to End.
type Splice struct {
	Start, End int
	Text       string
}

// A Fixer works out the fixes of a problem, the likeliest first. It runs only if
// they are asked for, and returns none where no edit is sure to be well-formed.
type Fixer func(Site) []Fix

// A Site is the place of a problem.
type Site struct {
	*Outline
	At int
}

// Replace is the Fixer that puts other tokens in place of those from start up to end.
func Replace(title string, start, end int, text string) Fixer {
	return func(s Site) []Fix { return s.fix(title, Splice{start, end, text}) }
}

// Respell is like [Replace] for a part of a token, so it never adds a blank.
func Respell(title string, start, end int, text string) Fixer {
	return func(Site) []Fix { return []Fix{{title, []Splice{{start, end, text}}}} }
}

// Either offers the fixes of each of the fixers that is not nil.
func Either(fixers ...Fixer) Fixer {
	return func(s Site) (fixes []Fix) {
		for _, f := range fixers {
			if f != nil {
				fixes = append(fixes, f(s)...)
			}
		}
		return fixes
	}
}

func insert(at int, text string) Splice { return Splice{at, at, text} }

func replaceToken(t Token, text string) Splice { return Splice{t.Pos.Offset, End(t), text} }

// fix returns the one fix made of splices that lie between tokens, or none if
// there are no splices. It adds a blank wherever two tokens would run together.
func (o *Outline) fix(title string, splices ...Splice) []Fix {
	if len(splices) == 0 {
		return nil
	}
	slices.SortStableFunc(splices, func(a, b Splice) int { return cmp.Compare(a.Start, b.Start) })
	var merged []Splice
	for _, s := range splices {
		if n := len(merged) - 1; n >= 0 && s.Start <= merged[n].End {
			merged[n].End = max(merged[n].End, s.End)
			merged[n].Text += gap(merged[n].Text, s.Text) + s.Text
		} else {
			merged = append(merged, s)
		}
	}
	for i, s := range merged {
		before, after := o.text[:s.Start], o.text[s.End:]
		if s.Text == "" {
			merged[i].Text = gap(before, after)
		} else {
			merged[i].Text = gap(before, s.Text) + s.Text + gap(s.Text, after)
		}
	}
	return []Fix{{title, merged}}
}

// gap returns a blank if the end of left and the start of right might be read as one token.
func gap(left, right string) string {
	if left == "" || right == "" {
		return ""
	}
	for _, pair := range [][2]string{
		{nameChars + "$", nameChars + "$("}, // names, tags and the labels of folds
		{`'"]`, "i"}, {"/", "/*"}, {"*", digits}, {"{", "@"}, {"@", "["},
	} {
		if strings.IndexByte(pair[0], left[len(left)-1]) >= 0 && strings.IndexByte(pair[1], right[0]) >= 0 {
			return " "
		}
	}
	return ""
}

// blanksBefore returns where the blanks that end at an offset start.
func (o *Outline) blanksBefore(at int) int { return len(strings.TrimRight(o.text[:at], blank)) }

// blanksAfter returns where the blanks that start at an offset end.
func (o *Outline) blanksAfter(at int) int {
	return len(o.text) - len(strings.TrimLeft(o.text[at:], blank))
}

func (o *Outline) isLineStart(at int) bool { return at == 0 || o.text[at-1] == '\n' }

func (o *Outline) isLineEnd(at int) bool { return at == len(o.text) || o.text[at] == '\n' }

// nextToken returns where the first token at or after an offset starts.
func (o *Outline) nextToken(at int) int {
	s := scanner{text: o.text, at: at}
	s.skipSpace()
	return s.at
}

// afterTrailingComments passes over the comments that follow an offset on its line.
func (o *Outline) afterTrailingComments(at int) int {
	for _, c := range o.commentsIn(at, len(o.text)) {
		if c.Start != o.blanksAfter(at) {
			break
		}
		at = c.End()
	}
	return at
}

// cut removes the tokens from start up to end, and keeps the comments among them.
func (o *Outline) cut(start, end int) Splice {
	comments := o.commentsIn(start, end)
	if len(comments) == 0 {
		return o.erase(start, end)
	}
	var kept strings.Builder
	for i, c := range comments {
		kept.WriteString(c.Text)
		if i+1 < len(comments) || strings.HasPrefix(c.Text, "//") && !o.isLineEnd(o.blanksAfter(end)) {
			kept.WriteString("\n")
		}
	}
	return Splice{start, end, kept.String()}
}

// erase removes the text from start up to end, with the space that it leaves idle.
func (o *Outline) erase(start, end int) Splice {
	left, right := o.blanksBefore(start), o.blanksAfter(end)
	switch {
	case !o.isLineStart(left):
		return Splice{left, end, ""}
	case !o.isLineEnd(right):
		return Splice{start, right, ""}
	}
	right = min(right+1, len(o.text))
	if (left == 0 || o.isLineStart(left-1)) && strings.HasPrefix(o.text[right:], "\n") {
		right++ // one of the two empty lines around it
	}
	return Splice{left, right, ""}
}

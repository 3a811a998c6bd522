package tree

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/source"
)

// A Difference is the first place where two results disagree.
type Difference struct {
	// Path leads from the root to the nodes that differ, as in
	// "#Add/1:$right=#Int", with children counted from 0. It is empty unless the
	// difference is in the trees.
	Path      string
	Want, Got Node   // the nodes at Path
	Message   string // such as "tag is #Int, want #Float"
}

func (d *Difference) String() string {
	if d.Path == "" {
		return d.Message
	}
	return "at " + d.Path + ": " + d.Message
}

// Compare returns nil if the two results have the same verdict, length and
// tree. Rejections must be the same too, if both say what was expected. A failure
// other than Syntax is no verdict, and agrees with nothing.
func Compare(want, got Result) *Difference {
	switch {
	case want.Failure != nil && got.Failure != nil && want.Failure.Kind == Syntax && got.Failure.Kind == Syntax:
		return compareRejections(want.Failure, got.Failure)
	case want.Failure != nil || got.Failure != nil:
		return &Difference{Message: fmt.Sprintf("%s, want %s", verdict(got), verdict(want))}
	case want.Consumed != got.Consumed:
		return &Difference{Message: fmt.Sprintf("consumed %d bytes, want %d", got.Consumed, want.Consumed)}
	case want.Root.IsZero() && got.Root.IsZero():
		return nil
	case got.Root.IsZero():
		return &Difference{Message: "no tree, want one"}
	case want.Root.IsZero():
		return &Difference{Message: "a tree, want none"}
	}
	return compareTrees(want.Root, got.Root)
}

func compareRejections(want, got *Failure) *Difference {
	var message string
	switch {
	case want.Expected == nil || got.Expected == nil:
		return nil
	case want.Offset != got.Offset:
		message = fmt.Sprintf("the error is at offset %d, want %d", got.Offset, want.Offset)
	case want.Line != got.Line || want.Column != got.Column:
		message = fmt.Sprintf("the error is at line %d, column %d, want %d and %d", got.Line, got.Column, want.Line, want.Column)
	case !slices.Equal(want.Expected, got.Expected):
		i := 0
		for i < min(len(want.Expected), len(got.Expected)) && want.Expected[i] == got.Expected[i] {
			i++
		}
		itemAt := func(items []string) string { return append(slices.Clip(items[i:]), "absent")[0] }
		message = fmt.Sprintf("the error's expected item %d is %s, want %s", i+1, itemAt(got.Expected), itemAt(want.Expected))
	case want.Found != got.Found:
		message = fmt.Sprintf("the error found %s, want %s", source.Quote(got.Found), source.Quote(want.Found))
	case want.Message != got.Message:
		message = fmt.Sprintf("the error says %s, want %s", source.Quote(got.Message), source.Quote(want.Message))
	default:
		return nil
	}
	return &Difference{Message: message}
}

func verdict(r Result) string {
	switch f := r.Failure; {
	case f == nil:
		return "accepted"
	case f.Kind != Syntax:
		return fmt.Sprintf("%s (%s)", f.Kind, f.Message)
	case f.Line > 0:
		return fmt.Sprintf("rejected at %d:%d", f.Line, f.Column)
	default:
		return "rejected"
	}
}

// A pair is the nodes at one place in two trees.
type pair struct {
	want, got Node
	index     int
}

func compareTrees(want, got Node) *Difference {
	var path []pair
	for s := range want.Walk() {
		if s.Leaving {
			continue
		}
		p := pair{s.Node, got, s.Index}
		if s.Depth > 0 {
			p.got = path[s.Depth-1].got.Child(s.Index)
		}
		path = append(path[:s.Depth], p)
		if message := p.differ(); message != "" {
			return &Difference{Path: spellPath(path), Want: p.want, Got: p.got, Message: message}
		}
	}
	return nil
}

// differ compares the nodes, but not their children.
func (p pair) differ() string {
	want, got := p.want, p.got
	switch w, g := want.cell, got.cell; {
	case want.Tag() != got.Tag():
		return fmt.Sprintf("tag is %s, want %s", appendTag(nil, got.Tag()), appendTag(nil, want.Tag()))
	case want.Label() != got.Label():
		return fmt.Sprintf("label is %s, want %s", source.Quote(got.Label()), source.Quote(want.Label()))
	case w.Count != g.Count:
		return fmt.Sprintf("number of children is %d, want %d", g.Count, w.Count)
	case w.Start != g.Start || w.End != g.End:
		return fmt.Sprintf("span is %d-%d, want %d-%d", g.Start, g.End, w.Start, w.End)
	case !bytes.Equal(want.Text(), got.Text()):
		return fmt.Sprintf("text is %s, want %s", quoteStart(got.Text()), quoteStart(want.Text()))
	}
	return ""
}

func quoteStart(text []byte) string {
	const most = 80
	if len(text) > most {
		return string(appendQuoted(nil, text[:most])) + "..."
	}
	return string(appendQuoted(nil, text))
}

// spellPath leaves out the middle of a long path.
func spellPath(path []pair) string {
	const ends = 10
	parts := []string{string(appendTag(nil, path[0].want.Tag()))}
	for i := 1; i < len(path); i++ {
		if skipped := len(path) - 2*ends; i == ends && skipped > 1 {
			parts = append(parts, fmt.Sprintf("(%d more)", skipped))
			i += skipped
		}
		n := path[i].want
		parts = append(parts, fmt.Sprintf("%d:%s", path[i].index, appendTag(appendLabel(nil, n.Label()), n.Tag())))
	}
	return strings.Join(parts, "/")
}

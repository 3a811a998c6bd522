package docpage

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/examples"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

// How long examples may run.
const (
	timeForEach = 2 * time.Second
	timeForAll  = 30 * time.Second
)

// How much of an example is shown.
const (
	maxTextBytes    = 2000
	maxMessageChars = 300
	maxLeafChars    = 60
	maxNodes        = 40
	maxLevels       = 12
)

// On a screen, what would keep a reader from the next diagram is collapsed.
const (
	maxOpenNodes = 6  // of a tree
	maxOpenRows  = 16 // of all the examples of a rule
	rowColumns   = 90 // at about which a line of text wraps
)

// An exampleList is the examples of a rule, in order.
type exampleList struct {
	Open, Collapsed []example
	HiddenFailures  int // among the collapsed
	rows            int // that they would all take
}

func (l *exampleList) add(x example) {
	l.rows += x.rows()
	if l.rows <= maxOpenRows {
		l.Open = append(l.Open, x)
		return
	}
	l.Collapsed = append(l.Collapsed, x)
	if x.Class == "failed" {
		l.HiddenFailures++
	}
}

type example struct {
	Class           string // for the style sheet
	Verdict         string
	Note            string
	Lines           []string // of the text, each with its line end; none if it is empty
	Omitted         int      // bytes of the text
	Tree            *node
	IsTreeCollapsed bool
	treeRows        int
}

// rows estimates the height of an example on a laptop, in lines. Its text stands
// beside its verdict and tree, and the margins take a line.
func (x example) rows() int {
	text := 0
	for _, line := range x.Lines {
		text += 1 + source.Width(line)/rowColumns
	}
	return max(text, 1+x.treeRows) + 1
}

type node struct {
	Label, Tag string
	Text       string // of a leaf, in quotes
	Children   []*node
	Omitted    int // children after those
}

// runExamples returns the outcome of each example. Those for which the time did
// not suffice have no result.
func runExamples(ctx context.Context, g *engine.Grammar, limit time.Duration) ([]examples.Outcome, error) {
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	outcomes, err := examples.Run(limited, g.Grammar, host.Config{Timeout: timeForEach}, func(starts []string) (host.Parser, error) {
		forExamples := *g
		forExamples.Options.Starts = starts
		return forExamples.VM()
	})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return outcomes, nil
	}
	return outcomes, err
}

func describeExample(o examples.Outcome) example {
	text, rest := cut(o.Text, maxTextBytes)
	visible := strings.TrimRight(text, " ")
	x := example{Omitted: len(rest)}
	if text != "" {
		x.Lines = strings.SplitAfter(printableLines(visible)+strings.Repeat("␣", len(text)-len(visible)), "\n")
	}
	failure, root := o.Result.Failure, o.Result.Root
	switch {
	case failure != nil && failure.Kind == tree.Timeout:
		x.Class, x.Verdict, x.Note = "failed", "Fails", fmt.Sprintf("no result after %v", timeForEach)
	case o.Failed:
		x.Class, x.Verdict, x.Note = "failed", "Fails", strings.TrimSuffix(o.Message, "; the tree is")
	case failure == nil && root.IsZero(): // no result at all
		x.Class, x.Verdict, x.Note = "skipped", "Not run", "the time for examples was used up"
	case o.Negated && failure != nil:
		x.Class, x.Verdict, x.Note = "rejected", "Must not match", failure.Message
	case o.Negated:
		x.Class, x.Verdict, x.Note = "rejected", "Must not match", fmt.Sprintf("the match ends after %d of %d bytes", o.Result.Consumed, len(o.Text))
	default:
		x.Class, x.Verdict, x.Note = "matched", "Matches", o.Message
	}
	x.Note = source.Printable(source.Shorten(x.Note, maxMessageChars))
	if !root.IsZero() && x.Class != "rejected" {
		budget := maxNodes
		x.Tree = describeNode(root, 1, &budget)
		x.treeRows = maxNodes - budget
		if x.treeRows > maxOpenNodes {
			x.IsTreeCollapsed, x.treeRows = true, 1
		}
	}
	return x
}

// cut splits text after at most limit bytes, between characters.
func cut(text string, limit int) (head, rest string) {
	if len(text) <= limit {
		return text, ""
	}
	end := limit
	for end > limit-utf8.UTFMax+1 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end], text[end:]
}

// describeNode returns as much of a tree as the limits allow. The budget counts
// the nodes that may still be shown.
func describeNode(n tree.Node, level int, budget *int) *node {
	*budget--
	shown := &node{Label: shortName(n.Label()), Tag: shortName(n.Tag())}
	if n.Len() == 0 {
		shown.Text = source.Quote(source.Shorten(string(n.Text()), maxLeafChars))
	}
	for i := 0; i < n.Len() && *budget > 0 && level < maxLevels; i++ {
		shown.Children = append(shown.Children, describeNode(n.Child(i), level+1, budget))
	}
	shown.Omitted = n.Len() - len(shown.Children)
	return shown
}

package docpage

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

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
	maxMessageBytes = 300
	maxLeafBytes    = 60
	maxNodes        = 40
	maxLevels       = 12
)

type example struct {
	Class   string // for the style sheet
	Verdict string
	Note    string
	Text    string
	Omitted int // bytes of the text
	Tree    *node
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
	x := example{Text: printableLines(visible) + strings.Repeat("␣", len(text)-len(visible)), Omitted: len(rest)}
	failure, root := o.Result.Failure, o.Result.Root
	switch {
	case failure != nil && failure.Kind == tree.Timeout:
		x.Class, x.Verdict, x.Note = "failed", "Fails", fmt.Sprintf("no result after %v", timeForEach)
	case o.Failed:
		x.Class, x.Verdict, x.Note = "failed", "Fails", strings.TrimSuffix(o.Message, "; the tree is")
	case failure == nil && root.IsZero():
		x.Class, x.Verdict, x.Note = "skipped", "Not run", "the time for examples was used up"
	case o.Negated && failure != nil:
		x.Class, x.Verdict, x.Note = "rejected", "Must not match", failure.Message
	case o.Negated:
		x.Class, x.Verdict, x.Note = "rejected", "Must not match", fmt.Sprintf("the match ends after %d of %d bytes", o.Result.Consumed, len(o.Text))
	default:
		x.Class, x.Verdict, x.Note = "matched", "Matches", o.Message
	}
	x.Note = source.Printable(shorten(x.Note, maxMessageBytes))
	if !root.IsZero() && x.Class != "rejected" {
		budget := maxNodes
		x.Tree = describeNode(root, 1, &budget)
	}
	return x
}

// describeNode returns the start of a tree, and takes its nodes from the budget.
func describeNode(n tree.Node, level int, budget *int) *node {
	*budget--
	shown := &node{Label: shortName(n.Label()), Tag: shortName(n.Tag())}
	if n.Len() == 0 {
		shown.Text = source.Quote(shorten(string(n.Text()), maxLeafBytes))
	}
	for i := 0; i < n.Len() && *budget > 0 && level < maxLevels; i++ {
		shown.Children = append(shown.Children, describeNode(n.Child(i), level+1, budget))
	}
	shown.Omitted = n.Len() - len(shown.Children)
	return shown
}

// Package examples runs the examples that a grammar holds.
package examples

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// An Outcome is what became of an example.
type Outcome struct {
	nezir.Example
	Result  tree.Result // of a prefix match; zero if the rule could not run
	Digest  string      // of the tree, if there is one
	Failed  bool
	Message string // why it failed, or else a note, or ""
	Detail  string // lines that show the message's cause
}

// Starts returns the rules that g's examples can start from, and the reason
// why each of the others cannot.
func Starts(g *nezir.Grammar) (starts []string, refused map[string]error) {
	refused = map[string]error{}
	seen := map[string]bool{}
	for _, e := range g.Examples {
		if seen[e.Rule] {
			continue
		}
		seen[e.Rule] = true
		if err := g.CheckStart(e.Rule); err != nil {
			refused[e.Rule] = err
		} else {
			starts = append(starts, e.Rule)
		}
	}
	return starts, refused
}

// Run returns the outcome of each of g's examples. If any can run, it calls
// open for an engine with their start rules.
func Run(ctx context.Context, g *nezir.Grammar, c host.Config, open func(starts []string) (host.Parser, error)) ([]Outcome, error) {
	starts, refused := Starts(g)
	outcomes := make([]Outcome, len(g.Examples))
	var inputs []host.Input
	var runnable []*Outcome
	for i, e := range g.Examples {
		outcomes[i].Example = e
		if err := refused[e.Rule]; err != nil {
			outcomes[i].fail("the rule cannot run", err.Error())
			continue
		}
		line := g.Position(e.Offset).Line
		inputs = append(inputs, host.Input{Name: fmt.Sprintf("the example at line %d", line), Start: e.Rule, Data: []byte(e.Text)})
		runnable = append(runnable, &outcomes[i])
	}
	if len(inputs) == 0 {
		return outcomes, nil
	}
	e, err := open(starts)
	if err != nil {
		return nil, err
	}
	c.Prefix = true
	return outcomes, e.Each(ctx, inputs, c, func(i int, r tree.Result) error {
		digest, err := digestWithin(ctx, r.Root, c.Timeout)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil {
			r = tree.Result{Failure: &tree.Failure{Kind: tree.Timeout, Message: fmt.Sprintf("its tree is too large to read in %v", c.Timeout)}}
		}
		runnable[i].record(r, digest)
		return nil
	})
}

// digestWithin returns the digest of a tree, or "" for none. A limit of 0 is no limit.
func digestWithin(ctx context.Context, root tree.Node, limit time.Duration) (string, error) {
	if root.IsZero() {
		return "", nil
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	return tree.DigestContext(ctx, root)
}

func (o *Outcome) fail(message, detail string) { o.Failed, o.Message, o.Detail = true, message, detail }

// record sets the outcome from the result of a prefix match.
func (o *Outcome) record(r tree.Result, digest string) {
	o.Result, o.Digest = r, digest
	text := []byte(o.Text)
	// A blank at the end of an example is part of its text, and cannot be seen.
	hint := ""
	if strings.TrimRightFunc(o.Text, input.IsBlank) != o.Text {
		hint = " (the text ends with a blank)"
	}
	switch f := r.Failure; {
	case f != nil && f.Kind != tree.Syntax:
		o.fail(fmt.Sprintf("no verdict (%s)", f.Kind), f.Message)
	case o.Negated:
		if f == nil && r.Consumed == len(text) {
			o.fail("it matches, but should not", o.tree())
		}
	case f != nil:
		line, column := source.Position(text, f.Offset)
		message := input.Message(text, f)
		if message == f.Message {
			message += hint
		}
		o.fail(fmt.Sprintf("no match at %d:%d of the text: %s", line, column, message), source.Excerpt(text, f.Offset))
	case !strings.HasPrefix(o.Digest, o.Example.Digest):
		want := o.Example.Digest
		o.fail(fmt.Sprintf("the digest is ~%.*s, not ~%s%s; the tree is", max(len(want), 6), o.Digest, want, hint), o.tree())
	case r.Consumed < len(text):
		o.Message = fmt.Sprintf("text is left over after %d of %d bytes%s", r.Consumed, len(text), hint)
		o.Detail = source.Excerpt(text, r.Consumed)
	}
}

// maxTreeText is about how many bytes of a tree a failure shows.
const maxTreeText = 1 << 20

func (o *Outcome) tree() string {
	var b treeText
	if o.Result.Root.IsZero() || tree.AST.Write(&b, o.Result.Root) == nil {
		return b.String()
	}
	text := b.String()
	return text[:strings.LastIndexByte(text, '\n')+1] + "...\n"
}

// A treeText refuses further writes once it holds maxTreeText bytes.
type treeText struct{ strings.Builder }

func (t *treeText) Write(b []byte) (int, error) {
	if t.Len() >= maxTreeText {
		return 0, io.ErrShortWrite
	}
	return t.Builder.Write(b)
}

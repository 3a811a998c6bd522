package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/parallel"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
)

// A VM is the [Parser] that runs in this process, on all cores. Unlike a
// driver, it has no time-out unless it is given one.
type VM struct {
	Parser   *govm.Parser
	Tree     bool          // build trees
	MaxDepth int           // 0 means the VM's default
	Observer govm.Observer // for one Parse at a time
}

var errNoParser = errors.New("the VM has no Parser; use govm.Compile")

// Parse parses one input.
func (m VM) Parse(ctx context.Context, in Input, c Config) (Result, error) {
	if m.Parser == nil {
		return Result{}, errNoParser
	}
	limited := ctx
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, c.Timeout)
		defer cancel()
	}
	r, err := m.run(limited, in.Data, govm.Config{Start: in.Start, Prefix: c.Prefix, MaxDepth: m.MaxDepth, Observer: m.Observer})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		message := fmt.Sprintf("%s timed out on %s: no result after %v", govm.Backend{}.Name(), source.Printable(cmp.Or(in.Name, "an input")), c.Timeout)
		return Result{Failure: &tree.Failure{Kind: tree.Timeout, Message: message}}, nil
	}
	return r, err
}

func (m VM) run(ctx context.Context, input []byte, c govm.Config) (r Result, err error) {
	if m.Tree {
		var root govm.Node
		root, r.Consumed, err = m.Parser.Parse(ctx, input, c)
		r.Root = tree.Node(root)
	} else {
		r.Consumed, err = m.Parser.Match(ctx, input, c)
	}
	e, refused := errors.AsType[*govm.Error](err)
	if !refused {
		return r, err
	}
	r.Failure = &tree.Failure{Kind: tree.Syntax, Offset: e.Offset, Line: e.Line, Column: e.Column, Message: e.Message}
	r.Failure.Expected, r.Failure.Found, r.Failure.Opener, r.Failure.OpenedAt = e.Expected, e.Found, e.Opener, e.OpenedAt
	if e.Limit {
		r.Failure.Kind = tree.Limit
	}
	return r, nil
}

// Each passes the result of each input to yield, in order, until that fails.
func (m VM) Each(ctx context.Context, inputs []Input, c Config, yield func(int, Result) error) error {
	if m.Parser == nil {
		return errNoParser
	}
	if yield == nil {
		return errNoYield
	}
	type outcome struct {
		result Result
		err    error
	}
	return parallel.Ordered(ctx, len(inputs),
		func(i int) int64 { return int64(len(inputs[i].Data)) },
		func(ctx context.Context, i int) outcome {
			r, err := m.Parse(ctx, inputs[i], c)
			return outcome{r, err}
		},
		func(i int, o outcome) error {
			if o.err != nil {
				return o.err
			}
			return yield(i, o.result)
		})
}

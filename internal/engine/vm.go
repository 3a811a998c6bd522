package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/parallel"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/internal/vm"
)

// A VM is the Engine that parses in this process, on all cores. Unlike a
// driver, it has no time-out unless it is given one.
type VM struct {
	Parser   *vm.Parser
	Tree     bool
	MaxDepth int         // 0 means the VM's default
	Observer vm.Observer // for one Parse at a time
}

// Parse parses one input.
func (m VM) Parse(ctx context.Context, in host.Input, c host.Config) (tree.Result, error) {
	limited := ctx
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, c.Timeout)
		defer cancel()
	}
	r, err := m.Parser.Run(limited, in.Data, vm.Config{
		Start: in.Start, Prefix: c.Prefix, Tree: m.Tree, MaxDepth: m.MaxDepth, Observer: m.Observer,
	})
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		message := fmt.Sprintf("%s timed out on %s: no result after %v", VMName, source.Printable(cmp.Or(in.Name, "an input")), c.Timeout)
		return tree.Result{Failure: &tree.Failure{Kind: host.Timeout, Message: message}}, nil
	}
	return r, err
}

// Each passes the result of each input to yield, in order, until that fails.
func (m VM) Each(ctx context.Context, inputs []host.Input, c host.Config, yield func(int, tree.Result) error) error {
	type outcome struct {
		result tree.Result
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

// Run returns the result of each input.
func (m VM) Run(ctx context.Context, inputs []host.Input, c host.Config) ([]tree.Result, error) {
	results := make([]tree.Result, len(inputs))
	err := m.Each(ctx, inputs, c, func(i int, r tree.Result) error {
		results[i] = r
		return nil
	})
	return results, err
}

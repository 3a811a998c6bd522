package vm

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/tree"
)

// An engine is a program with the machines that have run it before.
type engine struct {
	*program
	// spare is the first idle machine. Unlike the pool, it outlasts garbage
	// collections, so a parser in steady use allocates nothing.
	spare atomic.Pointer[machine]
	idle  sync.Pool
}

func (e *engine) take() *machine {
	if m := e.spare.Swap(nil); m != nil {
		return m
	}
	if m, found := e.idle.Get().(*machine); found {
		return m
	}
	return &machine{program: e.program}
}

func (e *engine) put(m *machine) {
	m.release()
	if !e.spare.CompareAndSwap(nil, m) {
		e.idle.Put(m)
	}
}

type outcome struct {
	end      int
	root     tree.Node
	stopped  *halt
	expected expectations
}

func (e *engine) run(ctx context.Context, input []byte, c Config) (o outcome, err error) {
	start := 0
	if c.Start != "" {
		start = slices.IndexFunc(e.starts, func(s entry) bool { return s.name == c.Start })
		if start < 0 {
			return o, errors.New(source.Printable(c.Start + " is not one of the parser's start rules"))
		}
	}
	m := e.take()
	m.input, m.prefix, m.maxDepth, m.observer = input, c.Prefix, c.MaxDepth, c.Observer
	if c.Tree {
		m.tree = &tree.Tree{Input: input, Names: e.names}
	}
	if ctx.Done() != nil {
		defer m.interruptWith(ctx)()
	}
	o.end, o.stopped, err = m.start(ctx, e.starts[start].pc)
	if err != nil || o.stopped != nil {
		return o, err
	}
	if c.Tree && o.end >= 0 {
		o.root = m.tree.Root(m.edits[0])
	}
	o.expected, m.expectations = m.expectations, expectations{}
	e.put(m)
	return o, nil
}

// interruptWith makes the machine look at its context once that has ended. A
// late interruption does no harm to its next parse, which has another context.
func (m *machine) interruptWith(ctx context.Context) (stop func() bool) {
	return context.AfterFunc(ctx, func() { m.room.Store(0) })
}

// Package trace follows the VM through a parse, to show what a grammar does
// and where it wastes time.
package trace

import (
	"context"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
)

// A Watcher follows one parse after another.
type Watcher interface {
	govm.Observer
	Begin(in host.Input)
	End() error
}

// An Engine parses one input at a time, and reports to its watchers. The VM must
// have been compiled with nezir.Options.Watch.
type Engine struct {
	VM       host.VM
	Watchers []Watcher
}

// Each passes the result of each input to yield, until that fails.
func (e Engine) Each(ctx context.Context, inputs []host.Input, c host.Config, yield func(int, tree.Result) error) error {
	e.VM.Observer = multiObserver(e.Watchers)
	for i, in := range inputs {
		for _, w := range e.Watchers {
			w.Begin(in)
		}
		result, err := e.VM.Parse(ctx, in, c)
		for _, w := range e.Watchers {
			if failed := w.End(); err == nil {
				err = failed
			}
		}
		if err == nil {
			err = yield(i, result)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A multiObserver passes each event to all its watchers.
type multiObserver []Watcher

func (m multiObserver) Enter(site, offset int) {
	for _, w := range m {
		w.Enter(site, offset)
	}
}

func (m multiObserver) Leave(site, offset int, matched bool) {
	for _, w := range m {
		w.Leave(site, offset, matched)
	}
}

func (m multiObserver) Symbol(change govm.SymbolChange) {
	for _, w := range m {
		w.Symbol(change)
	}
}

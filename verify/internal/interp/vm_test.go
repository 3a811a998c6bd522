package interp

import (
	"fmt"
	"maps"
	"testing"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// events is the distinct events of a run. A memo changes how often they happen,
// but not which do.
type events map[Event]bool

func (e events) Enter(site, offset int) { e[Event{site, Entered, offset}] = true }

func (e events) Symbol(govm.SymbolChange) {}

func (e events) Leave(site, offset int, matched bool) {
	if matched {
		e[Event{site, Matched, offset}] = true
	} else {
		e[Event{Site: site, Kind: Failed}] = true // where it gave up is the VM's to say
	}
}

func TestVMWatching(t *testing.T) {
	eachSample(t, 500, func(s sample) error {
		o := nezir.Options{On: s.on, Watch: true}
		lowered, err := s.grammar.Lower(o)
		if err != nil {
			return err
		}
		p, err := govm.Compile(s.grammar, o)
		if err != nil {
			return err
		}
		return s.agrees(true, func(input []byte) (tree.Result, error) {
			want, got := events{}, events{}
			_, err := Run(lowered.Starts[0].Rule, input, Config{Prefix: true, Watch: func(e Event) {
				if e.Kind == Failed {
					e.Offset = 0
				}
				want[e] = true
			}})
			if err != nil {
				return tree.Result{}, err
			}
			result, err := host.VM{Parser: p, Tree: true, Observer: got}.Parse(t.Context(), host.Input{Data: input}, host.Config{Prefix: true})
			if err == nil && !maps.Equal(got, want) {
				err = fmt.Errorf("the events differ:\n got %v\nwant %v", got, want)
			}
			return result, err
		})
	})
}

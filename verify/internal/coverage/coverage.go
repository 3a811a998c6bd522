// Package coverage counts the rules and alternatives of a grammar that inputs
// reach. One is reached when it matches, even if the parser then backtracks.
// Those that no start rule can lead to are not counted.
package coverage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

// A Meter runs inputs and keeps count. It is for one goroutine at a time.
type Meter struct {
	parser  *govm.Parser
	program *nezir.Program
	live    []bool // by site: some rule of the program watches it
	reached []bool

	Unfinished int // the inputs of Add that met a limit of the VM, or whose context ended
}

// New returns a meter for the start rules and conditions of o.
func New(g *nezir.Grammar, o nezir.Options) (*Meter, error) {
	o.Watch, o.NoTree, o.Extended = true, true, true
	p, err := g.Lower(o)
	if err != nil {
		return nil, err
	}
	parser, err := govm.Compile(g, o)
	if err != nil {
		return nil, err
	}
	m := &Meter{parser: parser, program: p, live: make([]bool, len(p.Sites)), reached: make([]bool, len(p.Sites))}
	for _, rule := range p.Rules {
		rule.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpWatch {
				m.live[e.N] = true
			}
		})
	}
	return m, nil
}

// Program returns the watched program, whose sites the meter counts.
func (m *Meter) Program() *nezir.Program { return m.program }

// Add runs an input from a start rule, "" for the first, and counts what it
// reaches, whether or not it matches.
func (m *Meter) Add(ctx context.Context, start string, input []byte) error {
	trial, err := m.Try(ctx, start, input)
	m.Keep(trial)
	if err != nil || trial.Failure != nil && trial.Failure.Limit {
		m.Unfinished++
	}
	return err
}

// A Trial is a run that has not been counted.
type Trial struct {
	Failure *govm.Error // nil if the whole input matched; it has no position
	New     []int       // the sites that no counted input had reached
}

// Try runs an input as Add does, but leaves it to Keep to count it.
func (m *Meter) Try(ctx context.Context, start string, input []byte) (Trial, error) {
	o := observer{reached: slices.Clone(m.reached)}
	_, err := m.parser.Match(ctx, input, govm.Config{Start: start, VerdictOnly: true, Observer: &o})
	if failure, refused := errors.AsType[*govm.Error](err); refused {
		return Trial{failure, o.fresh}, nil
	}
	return Trial{nil, o.fresh}, err
}

// Keep counts a trial.
func (m *Meter) Keep(t Trial) {
	for _, site := range t.New {
		m.reached[site] = true
	}
}

// Reached reports whether a counted input has reached a site of the program.
func (m *Meter) Reached(site int) bool { return m.reached[site] }

// Missed returns the rules and alternatives not reached, in the grammar's order.
func (m *Meter) Missed() []nezir.Site {
	var missed []nezir.Site
	for i, site := range m.program.Sites {
		if m.live[i] && !m.reached[i] {
			missed = append(missed, site)
		}
	}
	slices.SortStableFunc(missed, func(a, b nezir.Site) int { return cmp.Compare(a.Offset, b.Offset) })
	return missed
}

// A Summary says how much of a grammar was reached.
type Summary struct {
	Rules        Share `json:"rules"`
	Alternatives Share `json:"alternatives"`
}

// A Share is a part of a whole.
type Share struct {
	Reached int `json:"reached"`
	Total   int `json:"total"`
}

// Summary returns the counts so far.
func (m *Meter) Summary() Summary {
	var s Summary
	for i, site := range m.program.Sites {
		share := &s.Rules
		if site.Alternative > 0 {
			share = &s.Alternatives
		}
		if m.live[i] {
			share.Total++
		}
		if m.reached[i] {
			share.Reached++
		}
	}
	return s
}

// Percent rounds down, so that 100 means all.
func (s Share) Percent() int {
	if s.Total == 0 {
		return 100
	}
	return 100 * s.Reached / s.Total
}

// String reads as in "9 of 10 rules (90%) and 3 of 4 alternatives (75%)".
func (s Summary) String() string {
	spell := func(s Share, what string) string {
		return fmt.Sprintf("%d of %d %s (%d%%)", s.Reached, s.Total, what, s.Percent())
	}
	if s.Alternatives.Total == 0 {
		return spell(s.Rules, "rules")
	}
	return spell(s.Rules, "rules") + " and " + spell(s.Alternatives, "alternatives")
}

// An observer notes the sites that match for the first time.
type observer struct {
	reached []bool
	fresh   []int
}

func (o *observer) Enter(int, int) {}

func (o *observer) Symbol(govm.SymbolChange) {}

func (o *observer) Leave(site, _ int, matched bool) {
	if matched && !o.reached[site] {
		o.reached[site], o.fresh = true, append(o.fresh, site)
	}
}

// Package generate derives inputs from a grammar: ones that it accepts, and near
// misses that it rejects. The same grammar and seed give the same inputs.
//
// Each derivation is sent along a route to a rule or alternative that no input
// has reached yet, and is random elsewhere within a budget of bytes. The VM checks
// every result.
package generate

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/coverage"
)

const (
	// DefaultMaxSize and LargestMaxSize bound an input, in bytes.
	DefaultMaxSize = 1 << 10
	LargestMaxSize = 1 << 16

	triesPerGoal   = 40      // after so many, a site is taken to be out of reach
	maxSteps       = 250_000 // of a derivation, each of which takes room on the Go stack
	maxFailedTries = 2000    // in a row; after so many, the grammar is taken to have no new input
)

// Config says what to generate.
type Config struct {
	Start   string   // "" means the first rule
	On      []string // the conditions that start as true
	Seed    uint64
	MaxSize int // 0 means DefaultMaxSize
}

// A Generator makes inputs, none of them twice. It is for one goroutine at a time.
type Generator struct {
	analysis *analysis
	meter    *coverage.Meter
	rng      *rand.Rand
	maxSize  int
	seen     map[string]bool
}

// New returns a generator for a grammar.
func New(g *nezir.Grammar, c Config) (*Generator, error) {
	o := nezir.Options{On: c.On}
	if c.Start != "" {
		o.Starts = []string{c.Start}
	}
	meter, err := coverage.New(g, o)
	if err != nil {
		return nil, err
	}
	return &Generator{
		analysis: analyze(meter.Program().Starts[0].Rule),
		meter:    meter,
		rng:      rand.New(rand.NewPCG(c.Seed, 0x6e657a)),
		maxSize:  cmp.Or(c.MaxSize, DefaultMaxSize),
		seen:     map[string]bool{},
	}, nil
}

// Start returns the name of the start rule.
func (g *Generator) Start() string { return g.meter.Program().Starts[0].Name }

// Meter counts what the inputs so far have reached.
func (g *Generator) Meter() *coverage.Meter { return g.meter }

// Valid returns n inputs that match as a whole, or as many as it can find.
func (g *Generator) Valid(ctx context.Context, n int) ([][]byte, error) {
	return g.collect(ctx, n, func(text []byte) ([]byte, *coverage.Trial, error) {
		trial, err := g.meter.Try(ctx, "", text)
		if trial.Failure != nil {
			return nil, nil, err
		}
		return text, &trial, err
	})
}

// Invalid returns n inputs that are rejected, each at most a small change away
// from a derivation, or as many as it can find.
func (g *Generator) Invalid(ctx context.Context, n int) ([][]byte, error) {
	const mutations = 8
	return g.collect(ctx, n, func(text []byte) ([]byte, *coverage.Trial, error) {
		// The derivation itself may fail, say on a keyword in place of a name.
		for i, near := 0, text; i <= mutations; i, near = i+1, g.mutate(text) {
			trial, err := g.meter.Try(ctx, "", near)
			if err != nil {
				return nil, nil, err
			}
			if f := trial.Failure; f != nil && !f.Limit && len(near) <= g.maxSize && !g.seen[string(near)] {
				return near, &trial, nil
			}
		}
		return nil, nil, nil
	})
}

// An inputFunc makes an input from a derived text. A nil trial means that it could not.
type inputFunc func(text []byte) ([]byte, *coverage.Trial, error)

func (g *Generator) collect(ctx context.Context, n int, makeInput inputFunc) ([][]byte, error) {
	var inputs [][]byte
	goals := g.newGoals()
	for failed := 0; len(inputs) < n && failed < maxFailedTries; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		goal, misses, steering := goals.next()
		failed++
		if steering && failed == maxFailedTries {
			goals.queue, failed = nil, 0 // a large grammar may hold any number of sites out of reach
		}
		text, ok := g.derive(goal, misses)
		if !ok && failed < maxFailedTries/2 {
			continue // after many failures, go on with the empty text
		}
		text, trial, err := makeInput(text)
		if err != nil {
			return nil, err
		}
		if trial == nil || g.seen[string(text)] || steering && len(trial.New) == 0 {
			continue
		}
		g.seen[string(text)] = true
		g.meter.Keep(*trial)
		inputs, failed = append(inputs, text), 0
	}
	return inputs, nil
}

// derive tries once for a text that passes through the goal, if there is one.
// The more often the goal has been missed, the shorter the text, as short ones fail less.
func (g *Generator) derive(goal *nezir.Expr, misses int) ([]byte, bool) {
	smallest := g.analysis.cost(g.analysis.start.Body)
	least, calls := smallest/byteCost, smallest%byteCost
	if least > cost(g.maxSize) {
		return nil, false
	}
	u := g.rng.Float64()
	bytes := u * u * float64(g.maxSize) / float64(1+g.rng.IntN(misses+1))
	d := deriver{
		analysis:     g.analysis,
		rng:          g.rng,
		maxSize:      g.maxSize,
		steps:        int(min(2000+40*cost(bytes)+8*(least+calls), maxSteps)),
		backtracks:   200 + 30*misses,
		optionChance: 0.05 + 0.6*g.rng.Float64()/float64(1+misses/4),
		isNew:        func(site int) bool { return !g.meter.Reached(site) },
	}
	var r route
	if goal != nil {
		r = g.analysis.routeTo(goal, g.rng.IntN(2+misses/2), g.rng)
		d.declares = goal.Reads
	}
	return d.run(r, cost(bytes)*byteCost)
}

// goals hands out the sites to aim for.
type goals struct {
	*Generator
	queue []*nezir.Expr // those still to be reached
	tries map[uint64]int
}

func (g *Generator) newGoals() *goals {
	// Rules come first, since reaching one may reach many of its alternatives.
	var rules, alternatives []*nezir.Expr
	for _, i := range g.rng.Perm(len(g.analysis.watches)) {
		if watch := g.analysis.watches[i]; g.meter.Program().Sites[watch.N].Alternative == 0 {
			rules = append(rules, watch)
		} else {
			alternatives = append(alternatives, watch)
		}
	}
	return &goals{g, append(rules, alternatives...), map[uint64]int{}}
}

// next returns a site that is yet to be reached, and how often it has been
// tried. When none is left it is no longer steering, and any site will do.
func (q *goals) next() (goal *nezir.Expr, misses int, steering bool) {
	const triesInARow = 8
	for len(q.queue) > 0 {
		goal = q.queue[0]
		misses = q.tries[goal.N]
		if q.meter.Reached(int(goal.N)) || misses >= triesPerGoal {
			q.queue = q.queue[1:]
			continue
		}
		q.tries[goal.N]++
		if q.tries[goal.N]%triesInARow == 0 {
			q.queue = append(q.queue[1:], goal)
		}
		return goal, misses, true
	}
	if len(q.analysis.watches) == 0 {
		return nil, 0, false
	}
	return pick(q.rng, q.analysis.watches), 0, false
}

package verify

import (
	"context"
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/generate"
)

// The usual and the highest value of GeneratorConfig.MaxSize.
const (
	DefaultMaxSize = generate.DefaultMaxSize
	LargestMaxSize = generate.LargestMaxSize
)

// GeneratorConfig says what inputs to generate.
type GeneratorConfig struct {
	Seed    uint64 // the same seed gives the same inputs
	MaxSize int    // in bytes; 0 means DefaultMaxSize
}

// A Generator derives inputs from a grammar, none of them twice, steering toward
// what no earlier one has reached. It is for one goroutine at a time.
type Generator struct{ generator *generate.Generator }

// NewGenerator returns a generator for the first start rule of o, under its conditions.
func NewGenerator(g *nezir.Grammar, o nezir.Options, c GeneratorConfig) (*Generator, error) {
	if c.MaxSize < 0 || c.MaxSize > LargestMaxSize {
		return nil, fmt.Errorf("the generator's MaxSize is %d, and must be from 0 to %d", c.MaxSize, LargestMaxSize)
	}
	config := generate.Config{On: o.On, Seed: c.Seed, MaxSize: c.MaxSize}
	if len(o.Starts) > 0 {
		config.Start = o.Starts[0]
	}
	generator, err := generate.New(g, config)
	if err != nil {
		return nil, err
	}
	return &Generator{generator}, nil
}

// Valid returns n inputs that match as a whole, or as many as it can find.
func (g *Generator) Valid(ctx context.Context, n int) ([][]byte, error) {
	if g.isZero() {
		return nil, errZeroGenerator
	}
	return g.generator.Valid(ctx, n)
}

// Invalid returns n near misses, which are rejected, or as many as it can find.
func (g *Generator) Invalid(ctx context.Context, n int) ([][]byte, error) {
	if g.isZero() {
		return nil, errZeroGenerator
	}
	return g.generator.Invalid(ctx, n)
}

// Coverage returns what the generated inputs reach.
func (g *Generator) Coverage() *Coverage {
	if g.isZero() {
		return &Coverage{}
	}
	return &Coverage{g.generator.Meter()}
}

var errZeroGenerator = errors.New("the Generator has no grammar; use NewGenerator")

func (g *Generator) isZero() bool { return g == nil || g.generator == nil }

package verify

import (
	"context"
	"errors"

	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/internal/coverage"
)

// Coverage counts the rules and alternatives that inputs reach. One is reached
// when it matches, even if the parser then backtracks. It is for one goroutine
// at a time.
type Coverage struct{ meter *coverage.Meter }

// NewCoverage starts counting what the start rules of o can lead to.
func NewCoverage(g *nezir.Grammar, o nezir.Options) (*Coverage, error) {
	meter, err := coverage.New(g, o)
	if err != nil {
		return nil, err
	}
	return &Coverage{meter}, nil
}

// Add runs an input from a start rule, "" for the first, and counts what it
// reaches, whether or not it matches.
func (c *Coverage) Add(ctx context.Context, start string, input []byte) error {
	if c.isZero() {
		return errors.New("the Coverage has no grammar; use NewCoverage")
	}
	return c.meter.Add(ctx, start, input)
}

// Unfinished returns how many inputs count only in part, because Add met a limit
// of the VM or its context ended. Counting takes more stack and time than a plain parse.
func (c *Coverage) Unfinished() int {
	if c.isZero() {
		return 0
	}
	return c.meter.Unfinished
}

// Missed returns the rules and alternatives not reached, in the grammar's order.
func (c *Coverage) Missed() []nezir.Site {
	if c.isZero() {
		return nil
	}
	return c.meter.Missed()
}

// String reads as in "9 of 10 rules (90%) and 3 of 4 alternatives (75%)".
func (c *Coverage) String() string {
	if c.isZero() {
		return "no rules"
	}
	return c.meter.Summary().String()
}

func (c *Coverage) isZero() bool { return c == nil || c.meter == nil }

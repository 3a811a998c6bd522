package main

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// How many processes each side of a contest gets for one input.
const (
	warmTurns = 2
	coldTurns = 5
)

// A side is one of the parsers in a harness.
type side struct{ harness, parser string }

// buildsGrammarTree tells the parsers whose tree must have as many nodes as the VM's.
func (s side) buildsGrammarTree() bool { return strings.HasSuffix(s.parser, "_tree") }

// warmBudget is longer where a just-in-time compiler must first do its work.
func (b *bench) warmBudget(s side) time.Duration {
	if slices.Contains([]string{"pegjs", "rats", "js", "jsvm", "acorn"}, s.harness) {
		return 6 * b.budget
	}
	return b.budget
}

// A result holds the speeds of both sides of a contest in MB/s, one for each input.
type result struct{ ours, theirs []float64 }

func (r result) ratios() []float64 {
	ratios := make([]float64, len(r.ours))
	for i := range ratios {
		ratios[i] = r.ours[i] / r.theirs[i]
	}
	return ratios
}

func (b *bench) raceWarm(c contest) (result, error) { return b.race(c, warmTurns, b.warmBudget) }

// raceCold needs harnesses that, given no time, report their first parse: those of Go and C.
func (b *bench) raceCold(c contest) (result, error) {
	return b.race(c, coldTurns, func(side) time.Duration { return 0 })
}

// race runs the two sides in turns, so that they meet the same noise, and keeps the best speed of each.
func (b *bench) race(c contest, turns int, budget func(side) time.Duration) (result, error) {
	var r result
	for _, input := range c.inputs {
		best := [2]float64{math.Inf(1), math.Inf(1)}
		var nodes [2]int
		for range turns {
			for i, s := range []side{c.ours, c.theirs} {
				seconds, count, err := b.timeParse(s, input, budget(s))
				if err != nil {
					return r, err
				}
				best[i], nodes[i] = min(best[i], seconds), count
			}
		}
		if c.checkNodes != nil {
			if err := c.checkNodes(nodes[0], nodes[1]); err != nil {
				return r, err
			}
		}
		megabytes := float64(len(input.data)) / 1e6
		r.ours, r.theirs = append(r.ours, megabytes/best[0]), append(r.theirs, megabytes/best[1])
	}
	return r, nil
}

// invocation returns the folder and the command that run a side on an input.
func (b *bench) invocation(s side, input sample, budget time.Duration) (dir string, words []string) {
	dir = filepath.Join(b.scratch, s.harness)
	words = []string{filepath.Join(dir, "harness")}
	if s.parser != "" { // a harness of one parser takes no name
		words = append(words, s.parser)
	}
	return dir, append(words, input.path, fmt.Sprint(budget.Seconds()))
}

func (b *bench) timeParse(s side, input sample, budget time.Duration) (seconds float64, nodes int, err error) {
	dir, words := b.invocation(s, input, budget)
	out, err := b.output(dir, words...)
	if err != nil {
		return 0, 0, err
	}
	if _, err := fmt.Sscan(string(out), &seconds, &nodes); err != nil {
		return 0, 0, fmt.Errorf("%v prints %q: %w", words, out, err)
	}
	if s.buildsGrammarTree() && nodes != input.nodes {
		return 0, 0, fmt.Errorf("%s on %s builds %d nodes for %s, not %d", s.parser, s.harness, nodes, input.name, input.nodes)
	}
	return seconds, nodes, nil
}

// memoryRatios returns, for each input, the peak memory of our side's process
// over that of the peer's, when each parses as few times as its harness allows.
func (b *bench) memoryRatios(c contest) ([]float64, error) {
	var ratios []float64
	for _, input := range c.inputs {
		var peaks [2]float64
		for i, s := range []side{c.ours, c.theirs} {
			dir, words := b.invocation(s, input, 0)
			cmd, err := command(dir, words...)
			if err != nil {
				return nil, err
			}
			u, _, err := b.metered(cmd)
			if err != nil {
				return nil, err
			}
			peaks[i] = u.memory
		}
		ratios = append(ratios, peaks[0]/peaks[1])
	}
	return ratios, nil
}

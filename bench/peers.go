package main

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"runtime"
	"time"
)

// race runs the works in turns, so that they meet the same noise, and returns
// the best time of each in seconds.
func (b *bench) race(works ...func() error) ([]float64, error) {
	best := make([]float64, len(works))
	for i := range best {
		best[i] = math.Inf(1)
	}
	deadline := time.Now().Add(b.budget * time.Duration(len(works)))
	for round := 0; round < 3 || time.Now().Before(deadline); round++ {
		for i, work := range works {
			runtime.GC()
			start := time.Now()
			if err := errors.Join(work(), b.ctx.Err()); err != nil {
				return nil, err
			}
			best[i] = min(best[i], time.Since(start).Seconds())
		}
	}
	return best, nil
}

// takeTurns times a parser and its peer on s one after the other, several times
// over, and returns the best time of each. It is race for those that need a
// process of their own.
func takeTurns(s sample, timeOurs, timePeer timer) (ours, theirs float64, err error) {
	const turns = 3
	ours, theirs = math.Inf(1), math.Inf(1)
	for range turns {
		own, err := timeOurs(s)
		if err != nil {
			return 0, 0, err
		}
		other, err := timePeer(s)
		if err != nil {
			return 0, 0, err
		}
		ours, theirs = min(ours, own), min(theirs, other)
	}
	return ours, theirs, nil
}

func (s sample) jsonValid() error {
	if !json.Valid(s.data) {
		return errors.New("json.Valid rejects the input")
	}
	return nil
}

func (s sample) jsonUnmarshal() error {
	var value any
	return json.Unmarshal(s.data, &value)
}

func (s sample) xmlTokens() error {
	for decoder := xml.NewDecoder(bytes.NewReader(s.data)); ; {
		if _, err := decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// acorn returns the best time of a warm acorn on s.
func (b *bench) acorn(s sample) (float64, error) {
	module, err := nodeModule("acorn")
	if err != nil {
		return 0, err
	}
	seconds, _, err := b.timed(".", s, "node", "bench/testdata/acorn.js", module)
	return seconds, err
}

package randgram

import (
	"math/rand/v2"
	"slices"
)

const (
	maxInput    = 40
	sampleSteps = 400
	alphabet    = "aaaabbbcc012\x00\xc3\xa9"
)

// newInputs guesses at matches of a rule, and damages some of them.
func newInputs(rng *rand.Rand, start *rule, n int) [][]byte {
	var inputs [][]byte
	seen := map[string]bool{}
	for try := 0; try < 4*n && len(inputs) < n; try++ {
		s := sampler{rng: rng, steps: sampleSteps, symbols: map[*rule][]string{}}
		s.sample(start.body)
		input := s.out[:min(len(s.out), maxInput)]
		at, letter := rng.IntN(len(input)+1), alphabet[rng.IntN(len(alphabet))]
		switch rng.IntN(8) {
		case 0:
			input = input[:at]
		case 1:
			input = slices.Insert(input, at, letter)
		case 2:
			input = slices.Replace(input, at, min(at+1, len(input)), letter)
		case 3:
			input = append(input, letter)
		}
		if !seen[string(input)] {
			seen[string(input)] = true
			inputs = append(inputs, input)
		}
	}
	return inputs
}

// A sampler writes what an expression might match, blind to predicates, scopes
// and the order of choices.
type sampler struct {
	rng     *rand.Rand
	steps   int // how many are left
	out     []byte
	symbols map[*rule][]string
	count   int
}

func (s *sampler) sample(e *expr) {
	s.steps--
	if s.steps < 0 {
		return
	}
	switch e.kind {
	case atom:
		if len(e.samples) > 0 {
			s.out = append(s.out, pick(s.rng, e.samples...)...)
		}
	case call:
		s.sample(e.rule.body)
	case seq:
		for _, sub := range e.sub {
			s.sample(sub)
		}
	case choice:
		s.sample(pick(s.rng, e.sub...))
	case loop:
		for range e.least + s.rng.IntN(e.most-e.least+1) {
			s.sample(e.sub[0])
		}
	case look:
	case symbol:
		from := len(s.out)
		s.sample(e.rule.body)
		s.symbols[e.rule] = append(s.symbols[e.rule], string(s.out[from:]))
	case recall:
		if known := s.symbols[e.rule]; len(known) > 0 {
			s.out = append(s.out, pick(s.rng, known[len(known)-1], pick(s.rng, known...))...)
		} else if s.rng.IntN(2) == 0 {
			s.sample(e.rule.body)
		}
	case scan:
		s.count = s.rng.IntN(len(e.samples))
		s.out = append(s.out, e.samples[s.count]...)
	case repeat:
		for range s.count {
			s.sample(e.sub[0])
		}
	}
}

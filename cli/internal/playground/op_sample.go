package playground

import (
	"bytes"
	"context"
	"errors"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/verify"
)

func (w *workspace) sample(r *request) (any, error) {
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	// A short sample is easier to follow, if the grammar has one.
	for _, size := range []int{200, verify.LargestMaxSize} {
		generator, err := verify.NewGenerator(l.grammar, l.options, verify.GeneratorConfig{Seed: r.Seed, MaxSize: size})
		if err != nil {
			return nil, err
		}
		candidates, err := generator.Valid(context.Background(), 12)
		if err != nil {
			return nil, err
		}
		if len(candidates) > 0 {
			best := slices.MaxFunc(candidates, func(a, b []byte) int { return appeal(a) - appeal(b) })
			return newOutput(source.Stem(r.Path)+"-sample.bin", best), nil
		}
	}
	return nil, errors.New("found no input that the start rule accepts")
}

// appeal ranks samples: text before bytes, then the most to read with the fewest
// characters that cannot be seen.
func appeal(sample []byte) int {
	if !source.IsText(sample) {
		return -1 << 30
	}
	visible := bytes.Join(bytes.Fields(sample), nil)
	escapes := len(source.Printable(string(visible))) - len(visible)
	return len(visible) - 10*escapes
}

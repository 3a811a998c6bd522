package lsp

import (
	"context"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
)

// sample returns a short text that a rule matches, if one is found before ctx ends.
func (s *server) sample(ctx context.Context, g *nezir.Grammar, rule string) (best string, found bool) {
	texts := make(chan string, sampleCount)
	s.background(func() {
		defer close(texts)
		s.sampling.Lock()
		defer s.sampling.Unlock()
		generate(ctx, g, rule, texts)
	})
	var enough <-chan time.Time
	for {
		select {
		case text, more := <-texts:
			switch {
			case !more:
				return best, found
			case !found:
				best, found, enough = text, true, time.After(choosingTime)
			case awkwardness(text) < awkwardness(best):
				best = text
			}
		case <-enough:
			return best, found
		case <-ctx.Done():
			return best, found
		}
	}
}

const (
	sampleCount  = 16
	choosingTime = 50 * time.Millisecond // once there is a sample, how long to look for a better one
)

// generate sends up to sampleCount texts. It allows long ones only if there are no short ones.
func generate(ctx context.Context, g *nezir.Grammar, rule string, texts chan<- string) {
	sent := 0
	for _, size := range []int{40, 200} {
		if ctx.Err() != nil || sent > 0 {
			return
		}
		generator, err := verify.NewGenerator(g, nezir.Options{Starts: []string{rule}}, verify.GeneratorConfig{Seed: 1, MaxSize: size})
		for ; err == nil && sent < sampleCount; sent++ {
			inputs, _ := generator.Valid(ctx, 1) // with an error, there is none
			if len(inputs) == 0 {
				break
			}
			texts <- string(inputs[0])
		}
	}
}

// awkwardness is least for a dozen or so characters of plain ASCII.
func awkwardness(text string) int {
	const ideal = 12
	n := utf8.RuneCountInString(text)
	score := max(n-ideal, ideal-n)
	for _, r := range text {
		if r >= utf8.RuneSelf || !unicode.IsPrint(r) {
			score += ideal
		}
	}
	return score
}

// spellSample returns a text as it is if all of it can be seen, and otherwise as a literal.
func spellSample(text string) string {
	if text == "" || text != strings.TrimSpace(text) || source.Printable(text) != text || strings.Contains(text, "\t") {
		return source.Quote(text)
	}
	return text
}

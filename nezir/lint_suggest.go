package nezir

import (
	"strings"

	"github.com/neztrans/neztrans/internal/textdiff"
)

// A speller finds the name that a wrong one was probably meant to be.
type speller struct {
	names  []string
	budget int // comparisons of bytes left, so that a huge grammar cannot stall it
}

func newSpeller(names []string) *speller { return &speller{names, 50_000_000} }

// nearest returns the name most like wrong, if any is near enough, and how near.
func (s *speller) nearest(wrong string) (best string, distance int) {
	plain := func(name string) string { return strings.ToLower(strings.Trim(name, `"`)) }
	distance = min((len(wrong)+2)/3+1, len(wrong))
	for _, name := range s.names {
		if s.budget -= 1 + len(name)*len(wrong); s.budget < 0 {
			break
		}
		if d := textdiff.EditDistance(plain(wrong), plain(name)); d < distance {
			best, distance = name, d
		}
	}
	return best, distance
}

// suggest returns a phrase to end a message with, or "".
func (s *speller) suggest(wrong string) string {
	best, _ := s.nearest(wrong)
	return didYouMean(best)
}

// didYouMean is the phrase of suggest, given the nearest name or "".
func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "; did you mean " + name + "?"
}

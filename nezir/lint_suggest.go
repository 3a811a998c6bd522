package nezir

import "strings"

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
		if d := editDistance(plain(wrong), plain(name)); d < distance {
			best, distance = name, d
		}
	}
	return best, distance
}

// suggest returns a phrase to end a message with, or "".
func (s *speller) suggest(wrong string) string {
	if best, _ := s.nearest(wrong); best != "" {
		return "; did you mean " + best + "?"
	}
	return ""
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			d := old[j]
			if a[i] != b[j] {
				d++
			}
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				d = min(d, older[j-1]+1)
			}
			row[j+1] = min(d, old[j+1]+1, row[j]+1)
		}
	}
	return row[len(b)]
}

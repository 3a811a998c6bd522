package nezir

import "strings"

// A speller finds the name that a wrong one was probably meant to be.
type speller struct {
	names  []string
	budget int // comparisons of bytes left, so that a huge grammar cannot stall it
}

func newSpeller(names []string) *speller { return &speller{names, 50_000_000} }

// suggest returns a phrase to end a message with, or "".
func (s *speller) suggest(wrong string) string {
	best, bound := "", (len(wrong)+2)/3+1
	for _, name := range s.names {
		if s.budget -= 1 + len(name)*len(wrong); s.budget < 0 {
			break
		}
		if d := editDistance(strings.ToLower(strings.Trim(wrong, `"`)), strings.ToLower(strings.Trim(name, `"`))); d < min(bound, len(wrong)) {
			best, bound = name, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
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

package generate

import "slices"

// oddBytes are what hosts tend to treat differently from bytes like any other.
var oddBytes = []string{"\x00", "\r", "\n", " ", "é", "\xc3", "\xff", "\u2028", "😀"}

// mutate returns a copy of text with one small change.
func (g *Generator) mutate(text []byte) []byte {
	from := g.rng.IntN(len(text) + 1)
	next := min(from+1, len(text))
	to := min(from+1+g.rng.IntN(4), len(text))
	other := []byte(pick(g.rng, oddBytes))
	switch n := g.rng.IntN(4); {
	case n == 0:
		other = []byte{byte(' ' + g.rng.IntN('~'-' '+1))}
	case n > 1 && len(g.analysis.literals) > 0:
		other = []byte(pick(g.rng, g.analysis.literals))
	}
	switch g.rng.IntN(8) {
	case 0:
		return slices.Clone(text[:from])
	case 1:
		return slices.Concat(text[:from], text[next:])
	case 2:
		return slices.Concat(text[:from], text[to:])
	case 3:
		return slices.Concat(text[:to], text[from:])
	case 4:
		return slices.Concat(text[:from], text[next:to], text[from:next], text[to:])
	case 5:
		return slices.Concat(text[:from], other, text[next:])
	case 6:
		if from < len(text) { // the neighbour of a byte is often just outside its class
			return slices.Concat(text[:from], []byte{text[from] + byte(2*g.rng.IntN(2)-1)}, text[next:])
		}
	}
	return slices.Concat(text[:from], other, text[from:])
}

package emit

import (
	"slices"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

// The encodings, read in order, must spell each character of the range once.
func TestEncodings(t *testing.T) {
	for _, r := range []nezir.CharRange{
		{Lo: 0x80, Hi: 0xD7FF}, {Lo: 0xE000, Hi: 0x10FFFF}, {Lo: 0xE9, Hi: 0xE9}, {Lo: 0x3B1, Hi: 0x3C9}, {Lo: 0x7C1, Hi: 0x1000}, {Lo: 0xFFC1, Hi: 0x81041},
	} {
		next := r.Lo
		var spell func(prefix []byte, rest []nezir.ByteRange)
		spell = func(prefix []byte, rest []nezir.ByteRange) {
			if len(rest) == 0 {
				if string(prefix) != string(next) {
					t.Fatalf("%x: got %x for %U", r, prefix, next)
				}
				next++
				return
			}
			for b := rest[0].Lo; b <= rest[0].Hi; b++ {
				spell(append(prefix, b), rest[1:])
			}
		}
		sequences := UTF8Sequences([]nezir.CharRange{r})
		slices.SortFunc(sequences, func(a, b []nezir.ByteRange) int {
			return slices.CompareFunc(a, b, func(a, b nezir.ByteRange) int { return int(a.Lo) - int(b.Lo) })
		})
		for _, encoding := range sequences {
			spell(nil, encoding)
		}
		if next != r.Hi+1 {
			t.Errorf("%x: the encodings end before %U", r, next)
		}
	}
}

package nezir_test

import (
	"slices"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestRangesAtTheEdgesOfWords(t *testing.T) {
	if got := (nezir.ByteSet{}).Ranges(); got != nil {
		t.Errorf("the empty set has %v", got)
	}
	edges := []byte{0, 1, 62, 63, 64, 65, 127, 128, 191, 192, 254, 255}
	for i, lo := range edges {
		for _, hi := range edges[i:] {
			r := nezir.ByteRange{Lo: lo, Hi: hi}
			var outside []nezir.ByteRange
			if lo > 0 {
				outside = append(outside, nezir.ByteRange{Hi: lo - 1})
			}
			if hi < 255 {
				outside = append(outside, nezir.ByteRange{Lo: hi + 1, Hi: 255})
			}
			if got := r.Set().Ranges(); !slices.Equal(got, []nezir.ByteRange{r}) {
				t.Errorf("%v has %v", r, got)
			}
			if got := r.Set().Complement().Ranges(); !slices.Equal(got, outside) {
				t.Errorf("the complement of %v has %v", r, got)
			}
		}
	}
}

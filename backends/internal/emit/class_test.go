package emit

import (
	"fmt"
	"slices"
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestCharTables(t *testing.T) {
	g, err := nezir.Load("g.nez", []byte(`Quoted = ^["] Greek <char> [_α-ω]*3  Greek = [α-ω] [é]`))
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(nezir.Options{Extended: true})
	if err != nil {
		t.Fatal(err)
	}
	tables := CharTablesOf(p)
	var got []string
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op == nezir.OpClass {
				got = append(got, fmt.Sprint(tables.Of(e).Name, HexRanges(tables.Of(e).Chars)))
			}
		})
	}
	const all, greek = "Any[80-D7FF E000-10FFFF]", "Quoted[3B1-3C9]"
	if want := []string{all, all, greek, greek, greek, greek, "Greek[E9]"}; !slices.Equal(got, want) || len(tables.All) != 3 {
		t.Errorf("got %q in %d tables, want %q in 3", got, len(tables.All), want)
	}
}

// The encodings, read in order, must spell each character of the range once.
func TestUTF8Sequences(t *testing.T) {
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

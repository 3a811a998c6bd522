package emit

import (
	"testing"

	"github.com/neztrans/neztrans/nezir"
)

func TestSpelling(t *testing.T) {
	filler := Filler{Space: ", ", Break: ",\n  ", Width: 10}
	set := nezir.ByteRange{Lo: 'a', Hi: 'z'}.Set().Union(nezir.ByteRange{Lo: '\t', Hi: '\n'}.Set()).Union(nezir.ByteRange{Lo: ']', Hi: ']'}.Set())
	for _, c := range [][2]string{
		{filler.Fill([]string{"one", "two", "three", "a\nb", "c"}, 2), "one, two,\n  three,\n  a\nb, c"},
		{Comment("  --", "a\u2028b", "", `c\`), "  -- a b\n  --\n  -- c\\ .\n"},
		{Escaper{"]", `\x%02x`}.Class(set), `\t\n\]a-z`},
		{CString("??/\"\x001é"), `"\?\?/\"\0001\303\251"`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

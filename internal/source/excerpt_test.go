package source

import (
	"strings"
	"testing"
)

func TestTheCaretStandsUnderItsPlace(t *testing.T) {
	long := strings.Repeat("a", 100)
	for _, c := range []struct {
		before, after, want string
		column              int
	}{
		{"one\r\nt", "wo\r\nthree", "  two\n   ^", 2},
		{"\ta", "b", "  \tab\n  \t ^", 3},
		{"漢e\u0301", "x", "  漢e\u0301x\n     ^", 4},
		{"\x1b\xff", "\r", `  \x1B\xFF\r` + "\n          ^", 3},
		{long, long, "  ..." + long[:60] + long[:60] + "...\n  " + strings.Repeat(" ", 63) + "^", 101},
	} {
		text := []byte(c.before + c.after)
		_, column := Position(text, len(c.before))
		if got := Excerpt(text, len(c.before)); got != c.want || column != c.column {
			t.Errorf("%q: column %d\n%s\nwant %d\n%s", text, column, got, c.column, c.want)
		}
	}
}

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{"ab": 2, "é": 1, "e\u0301": 1, "名前": 4, "😀": 2, "ｱ": 1} {
		if got := Width(text); got != want {
			t.Errorf("%s takes %d columns, want %d", text, got, want)
		}
	}
}

func TestShorten(t *testing.T) {
	for text, want := range map[string]string{"": "", "abc": "abc", "abcd": "abc…", "é語😀": "é語😀", "\xFF語😀x": "\xFF語😀…"} {
		if got := Shorten(text, 3); got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

package ucd

import (
	"slices"
	"strings"
	"testing"
	"unicode"
)

func has(t *testing.T, name string, r rune) bool {
	t.Helper()
	ranges, _, found := Property(name)
	if !found {
		t.Fatalf("no property %s", name)
	}
	return slices.ContainsFunc(ranges, func(x Range) bool { return x.Lo <= r && r <= x.Hi })
}

func TestProperties(t *testing.T) {
	for name, c := range map[string]struct{ in, out rune }{
		"L": {'語', '1'}, "Lu": {'É', 'é'}, "gc=Nd": {'٣', 'Ⅳ'}, "DECIMAL_NUMBER": {'9', ':'}, "Script=Greek": {'ω', 'w'},
		"Cyrl": {'ё', 'e'}, "XID_Start": {'a', '_'}, "Emoji": {'😀', 'a'}, "white space": {'\u3000', '\u200B'},
		"Sidetic": {0x10940, 0x1093F}, // new in Unicode 17
	} {
		if !has(t, name, c.in) || has(t, name, c.out) {
			t.Errorf("%s should hold %U and not %U", name, c.in, c.out)
		}
	}
	for _, name := range []string{"", "Leter", foldsName, "sc==fold", "scx=Greek"} {
		if _, _, found := Property(name); found {
			t.Errorf("%q is taken for a property", name)
		}
	}
	if !strings.Contains(tables, "Database "+Version+",") {
		t.Errorf("the tables are not those of Unicode %s", Version)
	}
}

// Go's tables are an independent source, and letters stay letters in later versions.
func TestLettersAgreeWithGo(t *testing.T) {
	letters, _, _ := Property("L")
	for _, r := range letters {
		if before := r.Lo - 1; unicode.IsLetter(before) || unicode.IsLetter(r.Hi+1) || unicode.In(r.Lo, unicode.P, unicode.S) {
			t.Errorf("the range %U-%U disagrees with Go's tables", r.Lo, r.Hi)
		}
	}
}

func TestCases(t *testing.T) {
	for r, want := range map[rune]string{'k': "Kk", 'S': "Ss", 'ς': "Σςσ", '\u212A': "\u212A", 'ſ': "ſ", 'ß': "ßẞ", '1': "1"} {
		if got := string(slices.Sorted(slices.Values(Cases(r)))); got != want {
			t.Errorf("%c has the cases %s, want %s", r, got, want)
		}
	}
}

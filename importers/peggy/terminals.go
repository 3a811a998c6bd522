package peggy

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/ucd"
)

// spellTerminals gives each literal and class its Nez text.
func (g *grammar) spellTerminals() {
	g.each(func(_ *rule, e *expr) {
		switch {
		case e.op == opClass:
			e.spelling = spellClass(e.class, e.caseless)
		case e.op != opLiteral:
		case slices.ContainsFunc(e.text, utf16.IsSurrogate):
			g.src.Error(e.at, "utf-16", "the string has a surrogate outside a pair, which has no UTF-8", `write the whole character, as in "\u{1F600}"`)
		case e.caseless:
			if strings.ContainsAny(string(e.text), placeDependent) {
				g.src.Warn(e.at, "caseless", "Peggy's lower case of a sigma or a dotted I depends on its place, so the imported string may match other cases")
			}
			e.spelling = spellCaseless(e.text)
		default:
			e.spelling = nez.Literal(string(e.text))
		}
	})
}

// placeDependent holds the letters that JavaScript does not put in lower case one by one.
const placeDependent = "Σσςİ"

// spellCaseless matches the texts that have the same lower case. Nez's flag allows
// a few more, such as μ for the micro sign, so those letters become classes.
func spellCaseless(text []rune) nez.Expr {
	var parts []nez.Expr
	start := 0
	for i, r := range text {
		var same []nez.Member
		cases := ucd.Cases(r)
		for _, c := range cases {
			if unicode.ToLower(c) == unicode.ToLower(r) {
				same = append(same, nez.Member{Lo: c, Hi: c})
			}
		}
		if len(same) < len(cases) && !strings.ContainsRune(placeDependent, r) {
			parts = append(parts, nez.Caseless(string(text[start:i])), nez.Class{Members: same}.Expr())
			start = i + 1
		}
	}
	return nez.Seq(append(parts, nez.Caseless(string(text[start:])))...)
}

func spellClass(c class, caseless bool) nez.Expr {
	out := nez.Class{Members: c.characters(), Negated: c.negated}
	if c.negated && len(out.Members) == 0 {
		return nez.AnyChar()
	}
	if caseless {
		byPeggy, byNez := otherCases(out.Members, c.unicode)
		if slices.Equal(byPeggy, byNez) {
			out.Caseless = len(byNez) > 0
		} else {
			out.Members = append(out.Members, clip(byPeggy, 0, unicode.MaxRune)...)
		}
	}
	return out.Expr()
}

// asciiCaseSets are the cases of the ASCII letters, with the two other characters
// that fold to them.
var asciiCaseSets = func() [][]rune {
	var sets [][]rune
	for r := 'a'; r <= 'z'; r++ {
		sets = append(sets, []rune{r, unicode.ToUpper(r)})
	}
	sets['k'-'a'] = append(sets['k'-'a'], '\u212A')
	sets['s'-'a'] = append(sets['s'-'a'], '\u017F')
	return sets
}()

// otherCases returns the characters that the flag i adds to a class, in each notation.
// JavaScript compares upper cases, or with the flag u, foldings.
func otherCases(members []nez.Member, flagU bool) (byPeggy, byNez []nez.Member) {
	has := membership(members)
	sets := asciiCaseSets
	if slices.ContainsFunc(members, func(m nez.Member) bool { return m.Hi >= utf8.RuneSelf || m.Property != "" }) {
		sets = slices.Concat(sets, ucd.CaseSets())
	}
	for _, set := range sets {
		for _, r := range set {
			if has(r) {
				continue
			}
			if slices.ContainsFunc(set, func(m rune) bool { return has(m) && (flagU || upperCase(m) == upperCase(r)) }) {
				byPeggy = append(byPeggy, nez.Member{Lo: r, Hi: r})
			}
			if slices.ContainsFunc(ucd.Cases(r), has) {
				byNez = append(byNez, nez.Member{Lo: r, Hi: r})
			}
		}
	}
	return byPeggy, byNez
}

// upperCase is how a regular expression without the flag u compares characters. It
// leaves alone those whose upper case is ASCII, or is two letters.
func upperCase(r rune) rune {
	upper := unicode.ToUpper(r)
	if r >= utf8.RuneSelf && upper < utf8.RuneSelf || unicode.Is(unicode.Greek, r) && unicode.IsTitle(upper) {
		return r
	}
	return upper
}

// membership returns a test for the characters of a class.
func membership(members []nez.Member) func(rune) bool {
	all := slices.Clone(members)
	seen := map[string]bool{"": true}
	for _, m := range members {
		if seen[m.Property] {
			continue
		}
		seen[m.Property] = true
		ranges, _, _ := ucd.Property(propertyEscape.FindStringSubmatch(m.Property)[1])
		gap := rune(0)
		for _, r := range append(slices.Clone(ranges), ucd.Range{Lo: unicode.MaxRune + 1, Hi: unicode.MaxRune + 1}) {
			if strings.HasPrefix(m.Property, `\p`) {
				all = append(all, nez.Member{Lo: r.Lo, Hi: r.Hi})
			} else {
				all = append(all, nez.Member{Lo: gap, Hi: r.Lo - 1})
			}
			gap = r.Hi + 1
		}
	}
	all = clip(all, 0, unicode.MaxRune)
	return func(r rune) bool {
		i, _ := slices.BinarySearchFunc(all, r, func(m nez.Member, r rune) int { return int(m.Hi - r) })
		return i < len(all) && all[i].Lo <= r
	}
}

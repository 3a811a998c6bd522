package emit

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A CharTable is the characters outside ASCII of one or more classes. A target
// writes each table once, and tests a class against it.
type CharTable struct {
	Chars []nezir.CharRange // ascending; neighbours are joined, but surrogates are left out
	// Name is an identifier for it, such as "Letter", and Spelling a class
	// that has it, for a comment.
	Name, Spelling string
	Index          int
}

// HasAll reports whether t holds every character outside ASCII, as that of <char> does.
func (t *CharTable) HasAll() bool {
	return slices.Equal(t.Chars, []nezir.CharRange{{Lo: utf8.RuneSelf, Hi: 0xD7FF}, {Lo: 0xE000, Hi: utf8.MaxRune}})
}

// CharTables holds the tables of a program's classes.
type CharTables struct {
	All     []*CharTable // in order of appearance
	bySlice map[charsID]*CharTable
}

// A charsID identifies a slice of ranges without reading it. All copies of a class
// share one slice, which may be long.
type charsID struct {
	first *nezir.CharRange
	count int
}

func idOf(class *nezir.Expr) charsID { return charsID{&class.Chars[0], len(class.Chars)} }

// CharTablesOf finds the distinct tables of p. Each is named after the rule in
// which it first appears, except that the table of <char> is Any.
func CharTablesOf(p *nezir.Program) *CharTables {
	t := &CharTables{bySlice: map[charsID]*CharTable{}}
	byContent, names := map[string]*CharTable{}, NewScope()
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op != nezir.OpClass || t.Of(e) != nil {
				return
			}
			key := fmt.Sprint(e.Chars)
			if byContent[key] == nil {
				table := &CharTable{joined(e.Chars), Identifier(r.Name), source.Printable(e.String()), len(t.All)}
				if table.HasAll() {
					table.Name, table.Spelling = "Any", "<char>"
				}
				table.Name = names.Claim(table.Name)
				byContent[key], t.All = table, append(t.All, table)
			}
			t.bySlice[idOf(e)] = byContent[key]
		})
	}
	return t
}

// Of returns the table of an OpClass of the program, or of one that shares its Chars.
func (t *CharTables) Of(class *nezir.Expr) *CharTable { return t.bySlice[idOf(class)] }

// BytesFirst reports whether the bytes of an OpClass may be tried before its
// characters, because none of them starts one of those.
func BytesFirst(class *nezir.Expr) bool { return class.Set == class.Single }

func joined(chars []nezir.CharRange) []nezir.CharRange {
	var all []nezir.CharRange
	for _, r := range chars {
		if last := len(all) - 1; last >= 0 && all[last].Hi+1 == r.Lo {
			all[last].Hi = r.Hi
		} else {
			all = append(all, r)
		}
	}
	return all
}

// UTF8Sequences returns disjoint sequences of byte ranges that match the
// encodings of chars. Those with the most lead bytes come first, as the likeliest.
func UTF8Sequences(chars []nezir.CharRange) (sequences [][]nezir.ByteRange) {
	var add func(lo, hi rune)
	add = func(lo, hi rune) {
		if last, split := utf8Split(lo, hi); split {
			add(lo, last)
			add(last+1, hi)
			return
		}
		from, to := utf8.AppendRune(nil, lo), utf8.AppendRune(nil, hi)
		ranges := make([]nezir.ByteRange, len(from))
		for i := range ranges {
			ranges[i] = nezir.ByteRange{Lo: from[i], Hi: to[i]}
		}
		sequences = append(sequences, ranges)
	}
	for _, r := range chars {
		add(r.Lo, r.Hi)
	}
	leads := func(ranges []nezir.ByteRange) int { return ranges[0].Set().Len() }
	slices.SortStableFunc(sequences, func(a, b []nezir.ByteRange) int { return leads(b) - leads(a) })
	return sequences
}

// utf8Split reports whether the characters from lo to hi need more than one
// sequence of byte ranges, and if so, the last character of a first part.
func utf8Split(lo, hi rune) (last rune, split bool) {
	for _, longest := range []rune{0x7FF, 0xFFFF} {
		if lo <= longest && longest < hi {
			return longest, true
		}
	}
	// Once a byte differs, each later one must run over all continuation bytes.
	for tail := rune(0x3F); tail < 1<<(6*(utf8.RuneLen(lo)-1)) && lo&^tail != hi&^tail; tail = tail<<6 | 0x3F {
		switch {
		case lo&tail != 0:
			return lo | tail, true
		case hi&tail != tail:
			return hi&^tail - 1, true
		}
	}
	return 0, false
}

// HexRanges spells each range in hexadecimal, as in B5 and C0-D6.
func HexRanges(chars []nezir.CharRange) []string {
	ranges := make([]string, len(chars))
	for i, r := range chars {
		ranges[i] = fmt.Sprintf("%X", r.Lo)
		if r.Hi > r.Lo {
			ranges[i] += fmt.Sprintf("-%X", r.Hi)
		}
	}
	return ranges
}

// Package ucd holds the Unicode properties and case folding that grammars use.
// Unlike package unicode, it does not change with the version of Go.
package ucd

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

// Version is the version of Unicode.
const Version = "17.0.0"

// Each line of tables is NAME,ALIAS...:NUMBERS. The numbers are in base 36, each
// as its difference from the one before. They are the first and last character
// of each range or, on the line of folds, a character and what it folds to.
//
//go:embed tables.txt
var tables string

const foldsName = "=fold"

// A Range is the characters from Lo to Hi.
type Range struct{ Lo, Hi rune }

type table struct{ name, numbers string }

// byName holds each table under the loose form of each of its names.
var byName = sync.OnceValue(func() map[string]table {
	all := map[string]table{}
	for line := range strings.Lines(tables) {
		if names, numbers, _ := strings.Cut(line, ":"); line[0] != '#' {
			full, _, _ := strings.Cut(names, ",")
			for name := range strings.SplitSeq(names, ",") {
				all[loose(name)] = table{full, numbers}
			}
		}
	}
	return all
})

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

// loose drops what Unicode ignores when it compares names.
func loose(name string) string { return strings.ToLower(separators.Replace(name)) }

func (t table) pairs() []Range {
	var pairs []Range
	var last rune
	for i, field := range strings.Fields(t.numbers) {
		delta, _ := strconv.ParseInt(field, 36, 32) // the file is generated
		last += rune(delta)
		if i%2 == 0 {
			pairs = append(pairs, Range{Lo: last})
		} else {
			pairs[i/2].Hi = last
		}
	}
	return pairs
}

// Property returns the ascending ranges of a general category, a script or a
// binary property, and its full name. A name may be short or long, in any case,
// and may follow "Script=", "sc=", "General_Category=" or "gc=".
func Property(name string) (ranges []Range, fullName string, found bool) {
	key := loose(name)
	if kind, value, qualified := strings.Cut(key, "="); qualified {
		if !slices.Contains([]string{"script", "sc", "generalcategory", "gc"}, kind) {
			return nil, "", false
		}
		key = value
	}
	t, found := byName()[key]
	if !found || t.name == foldsName {
		return nil, "", false
	}
	return t.pairs(), t.name, true
}

// Names returns the full name of every property, in order.
func Names() []string {
	var names []string
	for _, t := range byName() {
		if t.name != foldsName {
			names = append(names, t.name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// CaseSets returns the sets of characters that differ only in case, by simple
// case folding. ASCII and other characters are never in one set.
var CaseSets = sync.OnceValue(func() [][]rune {
	var sets [][]rune
	index := map[rune]int{}
	for _, fold := range byName()[foldsName].pairs() {
		from, to := fold.Lo, fold.Hi
		if from >= utf8.RuneSelf && to < utf8.RuneSelf {
			continue
		}
		i, known := index[to]
		if !known {
			i, sets = len(sets), append(sets, []rune{to})
			index[to] = i
		}
		sets[i] = append(sets[i], from)
	}
	return sets
})

var caseSetOf = sync.OnceValue(func() map[rune][]rune {
	of := map[rune][]rune{}
	for _, set := range CaseSets() {
		for _, r := range set {
			of[r] = set
		}
	}
	return of
})

// Cases returns r in each of its cases. The caller must not change the result.
func Cases(r rune) []rune {
	if set := caseSetOf()[r]; set != nil {
		return set
	}
	return []rune{r}
}

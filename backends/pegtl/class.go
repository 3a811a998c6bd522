package pegtl

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// isLarge reports whether a table is written out and searched. The ranges of a
// small one are the arguments of a rule of PEGTL, which tries each in turn.
func isLarge(t *emit.CharTable) bool { return len(t.Chars) > 8 }

// class returns the rule for an OpClass.
func (g *grammar) class(e *nezir.Expr) term {
	table := g.chars.Of(e)
	if isLarge(table) {
		args := []term{{name: g.combinator("utf8::" + g.charNames[table.Index])}}
		if !e.Set.IsEmpty() {
			args = append(args, g.set(e.Set))
		}
		return g.apply("utf8::in_table", args...)
	}
	chars := g.smallClass(e.Set.Intersect(ascii), table)
	if bytes := e.Set.Minus(ascii); !bytes.IsEmpty() {
		return g.apply("sor", chars, g.set(bytes))
	}
	return chars
}

// excluded spells a set as a rule for each long range, and one for all other members.
func (g *grammar) excluded(s nezir.ByteSet) []term {
	var rules []term
	for _, r := range s.Ranges() {
		if r.Hi-r.Lo > 1 {
			rules, s = append(rules, g.apply("range", character(r.Lo), character(r.Hi))), s.Minus(r.Set())
		}
	}
	if !s.IsEmpty() {
		rules = append(rules, g.apply("one", members(s)...))
	}
	return rules
}

// smallClass picks the shortest rule for UTF-8. Like the runtime's, all of
// PEGTL's refuse what is not well-formed.
func (g *grammar) smallClass(narrow nezir.ByteSet, wide *emit.CharTable) term {
	if wide.HasAll() {
		return g.apply("utf8::any_but", g.excluded(ascii.Minus(narrow))...)
	}
	var ranges []nezir.CharRange
	for _, r := range narrow.Ranges() {
		ranges = append(ranges, nezir.CharRange{Lo: rune(r.Lo), Hi: rune(r.Hi)})
	}
	ranges = append(ranges, wide.Chars...)
	var ends, singles []term
	for _, r := range ranges {
		ends = append(ends, codePoint(r.Lo), codePoint(r.Hi))
		if r.Lo == r.Hi {
			singles = append(singles, codePoint(r.Lo))
		}
	}
	switch {
	case len(singles) == len(ranges):
		return g.apply("utf8::one", singles...)
	case len(ranges) == 1:
		return g.apply("utf8::range", ends...)
	}
	return g.apply("utf8::ranges", ends...)
}

func codePoint(r rune) term {
	if r < utf8.RuneSelf {
		return character(byte(r))
	}
	return term{name: fmt.Sprintf("%#x", r)}
}

func charTableNames(tables *emit.CharTables) []string {
	names, scope := make([]string, len(tables.All)), emit.NewScope()
	for i, t := range tables.All {
		names[i] = claim(scope, identifier(t.Name+"_chars"))
	}
	return names
}

// charTables returns the declarations of the large tables, which precede the rules, and their definitions.
func (g *grammar) charTables() (declarations, definitions string) {
	var names, b strings.Builder
	for i, t := range g.chars.All {
		if !isLarge(t) {
			continue
		}
		var ends []string
		for _, r := range t.Chars {
			ends = append(ends, fmt.Sprintf("%#x, %#x", r.Lo, r.Hi))
		}
		fmt.Fprintf(&names, "extern const char32_t %s[%d];\n", g.charNames[i], 2*len(t.Chars))
		fmt.Fprintf(&b, "\n%sinline constexpr char32_t %s[] = {\n    %s\n};\n",
			emit.Comment("//", "The characters of "+t.Spelling+" outside ASCII."), g.charNames[i], fill(ends, 1))
	}
	return names.String(), b.String()
}

package emit

import (
	"fmt"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// A CharTable is the characters outside ASCII of one or more classes. A target
// writes each table once, and tests a class against it.
type CharTable struct {
	Chars []nezir.CharRange // ascending; neighbours are joined, but surrogates are left out
	// Name is an identifier for it, such as "Letter", and Spelling the first class
	// that has it, for a comment.
	Name, Spelling string
	Index          int
}

// CharTables holds the tables of a program's classes.
type CharTables struct {
	All     []*CharTable // in order of appearance
	byClass map[*nezir.Expr]*CharTable
}

// CharTablesOf finds the distinct tables of p. Each is named after the rule in
// which it first appears.
func CharTablesOf(p *nezir.Program) *CharTables {
	t := &CharTables{byClass: map[*nezir.Expr]*CharTable{}}
	known, names := map[string]*CharTable{}, NewScope()
	for _, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if e.Op != nezir.OpClass {
				return
			}
			key := fmt.Sprint(e.Chars)
			if known[key] == nil {
				known[key] = &CharTable{joined(e.Chars), names.Claim(Identifier(r.Name)), source.Printable(e.String()), len(t.All)}
				t.All = append(t.All, known[key])
			}
			t.byClass[e] = known[key]
		})
	}
	return t
}

// Of returns the table of an OpClass.
func (t *CharTables) Of(class *nezir.Expr) *CharTable { return t.byClass[class] }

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

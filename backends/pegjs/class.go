package pegjs

import (
	"fmt"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// classes gives each distinct OpClass a rule, which fails as a whole under the
// class's spelling.
type classes struct {
	tables *emit.CharTables
	rules  map[classKey]*rule
}

type classKey struct {
	bytes nezir.ByteSet
	chars *emit.CharTable
	item  string
}

func (c *classes) keyOf(e *nezir.Expr) classKey { return classKey{e.Set, c.tables.Of(e), e.Expected()} }

// defineClasses makes the rules of p's classes. A rule of p that is nothing but
// a class serves as that class's rule.
func (t *translator) defineClasses(p *nezir.Program) {
	t.classes = classes{tables: emit.CharTablesOf(p), rules: map[classKey]*rule{}}
	isNew := func(e *nezir.Expr) bool { return e.Op == nezir.OpClass && t.classes.rules[t.classes.keyOf(e)] == nil }
	for i, r := range p.Rules {
		if isNew(r.Body) {
			t.defineClass(t.rules[i], r.Body)
		}
	}
	for i, r := range p.Rules {
		r.Body.Walk(func(e *nezir.Expr) {
			if isNew(e) {
				added := &rule{name: t.scope.Claim(t.rules[i].name + "_char")}
				t.defineClass(added, e)
				t.added = append(t.added, added)
			}
		})
	}
}

func (t *translator) defineClass(r *rule, e *nezir.Expr) {
	t.classes.rules[t.classes.keyOf(e)] = r
	r.display = new(e.Expected())
	chars := sequence(predicate(t.invoke("enterChar", charsConstant(t.classes.tables.Of(e)))), terminal("."))
	switch {
	case e.Set.IsEmpty():
		r.body = chars
	case emit.BytesFirst(e):
		r.body = choice(class(e.Set), chars)
	default:
		r.body = choice(chars, class(e.Set))
	}
}

// charsConstant names a table, with a capital so that no label hides it.
func charsConstant(table *emit.CharTable) string { return "Chars_" + table.Name }

// declarations spells the tables. The initializer runs on every parse, and an
// array of constants costs next to nothing there.
func (c *classes) declarations() []string {
	var all []string
	for _, table := range c.tables.All {
		ranges := make([]string, len(table.Chars))
		for i, r := range table.Chars {
			ranges[i] = fmt.Sprintf("%#x,%#x", r.Lo, r.Hi)
		}
		head, list := "const "+charsConstant(table)+" = [", strings.Join(ranges, ", ")
		if len("  "+head+list+"];") > lineWidth {
			list = "\n  " + emit.Filler{Space: ", ", Break: ",\n  ", Width: lineWidth - 3}.Fill(ranges, 2) + ",\n"
		}
		all = append(all, head+list+"];")
	}
	return all
}

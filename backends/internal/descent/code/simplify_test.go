package code

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func when(c Expr, then ...Stmt) Stmt      { return &If{Cond: c, Then: then} }
func block(name *Name, body ...Stmt) Stmt { return &Block{Name: name, Body: body} }
func do(routine Routine) Stmt             { return Do{&Call{Routine: routine}} }
func ask(routine Routine) Expr            { return &Call{Routine: routine} }

// show prints statements on one line.
func show(list []Stmt) string {
	spell := Notation{And: "&&", Or: "||", Not: "!", Lower: func(e Expr) Expr {
		switch e := e.(type) {
		case Var:
			return [...]Source{Pos: "pos", Fail: "fail"}[e]
		case *Call:
			return Source(e.Routine)
		}
		return Sourcef("%v", e)
	}}.Spell
	var texts []string
	for _, s := range list {
		var text string
		switch s := s.(type) {
		case Let:
			text = s.Local.Name + " = " + spell(s.Value)
		case Set:
			text = spell(s.Var) + " = " + spell(s.Value)
		case Advance:
			text = "pos += " + spell(s.By)
		case Do:
			text = spell(s.Call)
		case Return:
			text = "return " + spell(s.Value)
		case Break:
			text = "break " + s.Name.Text
		case Continue:
			text = "continue " + s.Name.Text
		case *If:
			text = "if " + spell(s.Cond)
		case *Switch:
			text = "switch"
		case *Block:
			text = s.Name.Text
		case *Loop:
			if text = s.Name.Text; s.Cond != nil {
				text += " while " + spell(s.Cond)
			}
		}
		for i, inner := range lists(s) {
			if i == 0 || len(*inner) > 0 {
				text += " {" + show(*inner) + "}"
			}
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, "; ")
}

func TestSimplify(t *testing.T) {
	p, q, x, y := ask("p"), ask("q"), do("x"), do("y")
	outer, inner, unread := &Local{"outer"}, &Local{"inner"}, &Local{"unread"}
	b, loop := &Name{"b"}, &Name{"loop"}
	for _, c := range []struct {
		name string
		body []Stmt
		want string
	}{
		{"dead code", []Stmt{&Hole{[]Stmt{x, Return{Pos}}}, y, Return{Fail}}, "x; return pos"},
		{"early return", []Stmt{block(b, when(p, Break{b}), x, Return{Pos}), Return{Fail}}, "if p {return fail}; x; return pos"},
		{"tests for a block", []Stmt{block(b, when(p, Break{b}), when(q, Break{b}), x), y, Return{Pos}}, "if !p && !q {x}; y; return pos"},
		{
			"a block that would take a copy",
			[]Stmt{block(b, when(p, x, when(q, Break{b})), y), x, Return{Pos}},
			"b {if p {x; if q {break b}}; y}; x; return pos",
		},
		{
			"while",
			[]Stmt{&Loop{Name: loop, Body: []Stmt{when(p, Break{loop}), x, Continue{loop}}}, Return{Pos}},
			"loop while !p {x}; return pos",
		},
		{"tail call", []Stmt{Set{Pos, p}, when(Apply(Pos, Equal, Fail), Return{Fail}), Return{Pos}}, "return p"},
		{"a call before a failure", []Stmt{Set{Pos, p}, Advance{Int(1)}, Return{Fail}}, "pos = p; return fail"},
		{
			"a local that is read until another goes",
			[]Stmt{Let{outer, Pos}, x, Let{inner, Pos}, y, Set{Pos, inner}, Let{unread, Pos}, Set{Pos, outer}, x, Return{Pos}},
			"outer = pos; x; y; pos = outer; x; return pos",
		},
	} {
		if got := show(Simplify(c.body)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

// A generator makes statements that may use the locals and jumps in scope.
type generator struct {
	*rand.Rand
	locals []*Local
	jumps  []Stmt
}

func (g generator) routine() Routine { return Routine(fmt.Sprint("f", g.IntN(1000))) }

func (g generator) inside(jumps ...Stmt) generator {
	g.jumps = slices.Concat(g.jumps, jumps, jumps)
	return g
}

func (g generator) list(depth int) (list []Stmt) {
	kinds := 6
	if depth > 0 {
		kinds = 14
	}
	for range g.IntN(5) {
		var s Stmt
		switch g.IntN(kinds) {
		case 0:
			s = do(g.routine())
		case 1:
			s = []Stmt{Advance{Int(1)}, Set{Pos, ask(g.routine())}}[g.IntN(2)]
		case 2:
			local := &Local{fmt.Sprint("at", len(g.locals))}
			s, g.locals = Let{local, Pos}, append(slices.Clip(g.locals), local)
		case 3:
			s = Set{Pos, g.locals[g.IntN(len(g.locals))]}
		case 4:
			s = when(g.condition(), g.jumps[g.IntN(len(g.jumps))])
		case 5:
			return append(list, g.jumps[g.IntN(len(g.jumps))])
		case 6, 7:
			s = when(g.condition(), g.list(depth-1)...)
		case 8:
			s = &If{g.condition(), g.list(depth - 1), g.list(depth - 1)}
		case 9:
			s = &Switch{Cases: []Case{{Body: g.list(depth - 1)}, {Body: g.list(depth - 1)}}, Default: g.list(depth - 1)}
		case 10:
			name := &Name{"loop"}
			s = &Loop{Name: name, Body: g.inside(Break{name}, Continue{name}).list(depth - 1)}
		default:
			name := &Name{"block"}
			s = block(name, g.inside(Break{name}).list(depth-1)...)
		}
		list = append(list, s)
	}
	return list
}

func (g generator) condition() Expr {
	moved := Apply(Pos, NotEqual, g.locals[g.IntN(len(g.locals))])
	return []Expr{Bool(g.IntN(2) == 0), Apply(Pos, Equal, Fail), moved, ask(Exists), ask(Exists), ask(Exists)}[g.IntN(6)]
}

func randomBody(seed uint64) []Stmt {
	start := &Local{"at0"}
	g := generator{rand.New(rand.NewPCG(seed, 0)), []*Local{start}, []Stmt{Return{Pos}, Return{Fail}}}
	return slices.Concat([]Stmt{Let{start, Pos}}, g.list(4), []Stmt{g.jumps[g.IntN(2)]})
}

// A machine runs statements. Each call with an effect is noted, and changes its world.
type machine struct {
	world, pos, turns int
	locals            map[*Local]int
	calls             []string
}

func (m *machine) draw(n int) int {
	return rand.New(rand.NewPCG(uint64(m.world), uint64(m.pos+1000*len(m.calls)))).IntN(n)
}

func (m *machine) value(e Expr) int {
	switch e := e.(type) {
	case Var:
		return map[Var]int{Pos: m.pos, Fail: -1}[e]
	case *Local:
		return m.locals[e]
	case *Call:
		m.calls = append(m.calls, fmt.Sprint(e.Routine, "@", m.pos))
		return m.draw(4) - 1
	}
	return int(e.(Int))
}

func (m *machine) holds(c Expr) bool {
	switch c := c.(type) {
	case Bool:
		return bool(c)
	case Not:
		return !m.holds(c.X)
	case Binary:
		switch c.Op {
		case And:
			return m.holds(c.X) && m.holds(c.Y)
		case Or:
			return m.holds(c.X) || m.holds(c.Y)
		}
		return (m.value(c.X) == m.value(c.Y)) == (c.Op == Equal)
	}
	return m.draw(2) == 0
}

// run returns the jump that leaves the list, or nil.
func (m *machine) run(list []Stmt) (jump Stmt) {
	for _, s := range list {
		switch s := s.(type) {
		case Let:
			m.locals[s.Local] = m.value(s.Value)
		case Set:
			m.pos = m.value(s.Value)
		case Advance:
			m.pos += m.value(s.By)
		case Do:
			m.value(s.Call)
		case Return:
			return Return{Int(m.value(s.Value))}
		case *If:
			if m.holds(s.Cond) {
				jump = m.run(s.Then)
			} else {
				jump = m.run(s.Else)
			}
		case *Switch:
			jump = m.run(*lists(s)[m.draw(3)])
		case *Block:
			jump = m.run(s.Body)
		case *Loop:
			jump = m.loop(s)
		default:
			return s
		}
		if jump != nil && jump != (Break{nameOf(s)}) {
			return jump
		}
		jump = nil
	}
	return nil
}

var endless Stmt = Return{Unknown}

func (m *machine) loop(s *Loop) Stmt {
	for s.Cond == nil || m.holds(s.Cond) {
		if m.turns++; m.turns > 50 {
			return endless
		}
		if jump := m.run(s.Body); jump != nil && jump != (Continue{s.Name}) {
			return jump
		}
	}
	return nil
}

func outcome(body []Stmt, world int) (result Stmt, calls []string) {
	m := &machine{world: world, locals: map[*Local]int{}}
	result = m.run(body)
	return result, m.calls
}

// complaint returns what a compiler would say of a body, or "".
func complaint(body []Stmt) (text string) {
	read := map[Expr]bool{}
	WalkExprs(body, func(e Expr) { read[e] = true })
	Walk([]Stmt{&Hole{body}}, func(s Stmt) {
		if let, ok := s.(Let); ok && !read[let.Local] {
			text = "an unread local"
		}
		if b, ok := s.(*Block); ok && !Holds(b.Body, Break{b.Name}) {
			text = "an unused label"
		}
		for _, inner := range lists(s) {
			for i := range *inner {
				if !Completes((*inner)[:i]) {
					text = "dead code"
				}
			}
		}
	})
	if Completes(body) {
		return "a missing return"
	}
	return text
}

func TestSimplifyKeepsTheMeaningAndSatisfiesCompilers(t *testing.T) {
	for seed := range uint64(3000) {
		before, after := randomBody(seed), Simplify(randomBody(seed))
		problem := complaint(after)
		for world := range 8 {
			want, wantCalls := outcome(before, world)
			if got, calls := outcome(after, world); want != endless && (got != want || !slices.Equal(calls, wantCalls)) {
				problem = "another meaning"
			}
		}
		if problem != "" {
			t.Fatalf("seed %d gives %s:\n%s\n%s", seed, problem, show(before), show(after))
		}
	}
}

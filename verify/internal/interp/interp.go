// Package interp runs a grammar by walking its expressions, as plainly as the
// language can be put. It is the oracle of the tests and no part of the product.
//
// It never looks at facts or memo marks, and shares only the front end with the
// VM. State is passed by value and never changed, so backtracking has nothing
// to undo.
package interp

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/internal/ucd"
	"github.com/neztrans/neztrans/nezir"
)

// ErrBudget reports a run that took too many steps. Without a memo, some
// grammars need exponential time.
var ErrBudget = errors.New("interp: out of steps")

const defaultSteps = 100_000

// Config says how to run a rule.
type Config struct {
	On     []string    // the conditions that start as true
	Prefix bool        // accept a match that leaves input over
	Tree   bool        // build the tree
	Steps  int         // how many expressions may be tried; 0 means a default
	Watch  func(Event) // if not nil, it is told of each OpWatch
	Layout []string    // that of the grammar, for the error of a rejection
	// VerdictOnly leaves that error out. It is for a Program without Options.Expectations.
	VerdictOnly bool
}

// An Event is a watched site being entered, matching or failing.
type Event struct {
	Site   int
	Kind   EventKind
	Offset int // where the match ends, or else where the site was entered
}

// An EventKind is what happened at a site.
type EventKind string

// The kinds of event.
const (
	Entered EventKind = "entered"
	Matched EventKind = "matched"
	Failed  EventKind = "failed"
)

// Run matches a rule, of a Grammar or of a Program, against the input.
func Run(rule *nezir.Rule, input []byte, c Config) (tree.Result, error) {
	return newMatcher(input, c).run(rule, c)
}

type matcher struct {
	input    []byte
	steps    int // how many are left
	watch    func(Event)
	farthest trace
	// audit, if not nil, sees the outcome of every expression.
	audit func(e *nezir.Expr, from state, got outcome)
}

// A state is all that an expression can see.
type state struct {
	pos     int
	symbols *symbol
	on      []string // the conditions that are true
	// In a step of a left-recursive rule, the call head stands for the match so far.
	head  *nezir.Expr
	soFar *outcome
	// What fails is not noted if quiet is set, and at namedAt it is noted as name.
	quiet   bool
	name    *nezir.Expr
	namedAt int
}

// An outcome is what an expression did. The zero outcome is failure.
type outcome struct {
	ok      bool
	end     int
	symbols *symbol
	edits   []edit
}

// empty is the outcome of matching nothing.
func (s state) empty() outcome { return outcome{ok: true, end: s.pos, symbols: s.symbols} }

// after is the state in which o leaves s.
func (s state) after(o outcome) state {
	s.pos, s.symbols = o.end, o.symbols
	return s
}

// then is o followed by next, which started where o ended.
func (o outcome) then(next outcome) outcome {
	if !next.ok {
		return outcome{}
	}
	next.edits = slices.Concat(o.edits, next.edits)
	return next
}

// withEdits is o with other edits in place of its own.
func (o outcome) withEdits(edits ...edit) outcome {
	o.edits = edits
	return o
}

// onlyIf is o if the test holds, and failure otherwise.
func (o outcome) onlyIf(test bool) outcome {
	if !test {
		return outcome{}
	}
	return o
}

func newMatcher(input []byte, c Config) *matcher {
	m := &matcher{input: input, steps: c.Steps, watch: c.Watch}
	if m.steps == 0 {
		m.steps = defaultSteps
	}
	if m.watch == nil {
		m.watch = func(Event) {}
	}
	return m
}

func (m *matcher) run(rule *nezir.Rule, c Config) (tree.Result, error) {
	got := m.call(rule, state{on: c.On})
	if m.steps < 0 {
		return tree.Result{}, ErrBudget
	}
	if got.ok && !c.Prefix && got.end < len(m.input) {
		m.note(state{pos: got.end}, rejection.EndOfInput)
		got.ok = false
	}
	if !got.ok {
		f := m.failure(c.Layout)
		if c.VerdictOnly {
			f = &tree.Failure{Kind: tree.Syntax}
		}
		return tree.Result{Failure: f}, nil
	}
	result := tree.Result{Consumed: got.end}
	if c.Tree {
		result.Root = store(resolve(got.edits, 0, got.end), m.input)
	}
	return result, nil
}

func (m *matcher) match(e *nezir.Expr, s state) outcome {
	m.steps--
	if m.steps < 0 {
		return outcome{}
	}
	got := m.apply(e, inside(e, s))
	if !got.ok {
		m.note(s, expectedOf(e, s))
	}
	if m.audit != nil && m.steps >= 0 {
		m.audit(e, s, got)
	}
	return got
}

// apply is the meaning of each operator.
func (m *matcher) apply(e *nezir.Expr, s state) outcome {
	//exhaustive:enforce
	switch e.Op {
	case nezir.OpEmpty:
		return s.empty()
	case nezir.OpFail:
		return outcome{}
	case nezir.OpLiteral:
		return m.literal(e.Text, s)
	case nezir.OpSet, nezir.OpClass:
		return m.class(e, s)
	case nezir.OpCall:
		if e == s.head {
			return *s.soFar
		}
		return m.call(e.Rule, s)
	case nezir.OpCaseless:
		return m.caseless(e.Text, s)
	case nezir.OpName, nezir.OpToken:
		return m.match(e.Sub[0], s)
	case nezir.OpSeq:
		all := s.empty()
		for i := 0; i < len(e.Sub) && all.ok; i++ {
			all = all.then(m.match(e.Sub[i], s.after(all)))
		}
		return all
	case nezir.OpChoice:
		for _, sub := range e.Sub {
			if got := m.match(sub, s); got.ok {
				return got
			}
		}
		return outcome{}
	case nezir.OpOption:
		if got := m.match(e.Sub[0], s); got.ok {
			return got
		}
		return s.empty()
	case nezir.OpStar:
		return m.star(e.Sub[0], s)
	case nezir.OpPlus:
		first := m.match(e.Sub[0], s)
		if !first.ok {
			return first
		}
		return first.then(m.star(e.Sub[0], s.after(first)))
	case nezir.OpTimes, nezir.OpBounds:
		return m.counted(e, s)
	case nezir.OpAnd:
		got := m.match(e.Sub[0], s)
		got.end = s.pos
		return got.onlyIf(got.ok)
	case nezir.OpNot:
		return s.empty().onlyIf(!m.match(e.Sub[0], s).ok)
	case nezir.OpOn:
		s.on = slices.DeleteFunc(slices.Clone(s.on), func(c string) bool { return c == e.Text })
		if !e.Negated {
			s.on = append(s.on, e.Text)
		}
		return m.match(e.Sub[0], s)
	case nezir.OpIf:
		return s.empty().onlyIf(slices.Contains(s.on, e.Text) != e.Negated)
	case nezir.OpWatch:
		return m.watched(e, s)
	case nezir.OpDrop, nezir.OpNode, nezir.OpFold, nezir.OpLink, nezir.OpTag, nezir.OpReplace, nezir.OpResolve, nezir.OpGrow:
		return m.applyTree(e, s)
	case nezir.OpSymbol, nezir.OpIs, nezir.OpIsa, nezir.OpMatch, nezir.OpExists, nezir.OpExistsText,
		nezir.OpBlock, nezir.OpLocal, nezir.OpScan, nezir.OpRepeat:
		return m.applySymbols(e, s)
	}
	panic(fmt.Sprintf("interp: %v has no meaning", e.Op))
}

func (m *matcher) literal(text string, s state) outcome {
	got := s.empty()
	got.end += len(text)
	return got.onlyIf(bytes.HasPrefix(m.input[s.pos:], []byte(text)))
}

func (m *matcher) caseless(text string, s state) outcome {
	all := s.empty()
	for text != "" && all.ok {
		r, size := utf8.DecodeRuneInString(text)
		got := m.literal(text[:size], s.after(all))
		for _, other := range ucd.Cases(r) {
			if !got.ok && other != r {
				got = m.literal(string(other), s.after(all))
			}
		}
		all, text = all.then(got), text[size:]
	}
	return all
}

func (m *matcher) counted(e *nezir.Expr, s state) outcome {
	all := s.empty()
	for i := uint64(0); i < e.N && all.ok; i++ {
		all = all.then(m.match(e.Sub[0], s.after(all)))
	}
	if all.ok && e.Max == nezir.Unbounded {
		return all.then(m.star(e.Sub[0], s.after(all)))
	}
	for i := e.N; i < e.Max && all.ok; i++ {
		turn := m.match(e.Sub[0], s.after(all))
		if !turn.ok {
			break
		}
		all = all.then(turn)
	}
	return all
}

func (m *matcher) class(e *nezir.Expr, s state) outcome {
	rest, got := m.input[s.pos:], s.empty()
	if c, size := utf8.DecodeRune(rest); size > 1 {
		for _, r := range e.Chars {
			if r.Lo <= c && c <= r.Hi {
				got.end += size
				return got
			}
		}
	}
	got.end++
	return got.onlyIf(len(rest) > 0 && e.Set.Has(rest[0]))
}

func (m *matcher) star(e *nezir.Expr, s state) outcome {
	all := s.empty()
	for {
		turn := m.match(e, s.after(all))
		if !turn.ok || turn.end == all.end {
			return all
		}
		all = all.then(turn)
	}
}

func (m *matcher) watched(e *nezir.Expr, s state) outcome {
	m.watch(Event{int(e.N), Entered, s.pos})
	got := m.match(e.Sub[0], s)
	if got.ok {
		m.watch(Event{int(e.N), Matched, got.end})
	} else {
		m.watch(Event{int(e.N), Failed, s.pos})
	}
	return got
}

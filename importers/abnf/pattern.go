package abnf

import (
	"fmt"
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

const maxParts = 3000 // of a pattern

// A pattern is a regular expression that means the same as a PEG. Nil is empty.
type pattern struct {
	op      abnf.Op // Seq, Choice, Repeat for any number of times, or Range for one symbol
	items   []*pattern
	symbols symbols
	size    int // about the length of its text
}

// patterns makes each distinct pattern once.
type patterns struct {
	*language
	parts map[string]*pattern
}

func (ps patterns) oneOf(set symbols) *pattern {
	key := fmt.Sprint(set)
	if ps.parts[key] == nil {
		ps.parts[key] = &pattern{op: abnf.Range, symbols: set, size: 2 + 2*len(ps.alphabet.spans(set))}
		if set.has(endOfInput) {
			ps.parts[key].size += 3
		}
	}
	return ps.parts[key]
}

// build leaves out items that are nil.
func (ps patterns) build(op abnf.Op, items ...*pattern) *pattern {
	items = slices.DeleteFunc(items, func(item *pattern) bool { return item == nil })
	switch {
	case len(items) == 0:
		return nil
	case len(items) == 1 && op != abnf.Repeat:
		return items[0]
	case len(items) == 2 && op == abnf.Seq && items[1].op == abnf.Seq && items[1].size < maxInline/2:
		items = append(items[:1], items[1].items...)
	}
	key, size := fmt.Sprint(op), 1
	for _, item := range items {
		key, size = key+fmt.Sprintf(" %p", item), min(size+item.size, 1<<30)
	}
	if ps.parts[key] == nil {
		ps.work += 10
		ps.parts[key] = &pattern{op: op, items: items, size: size}
	}
	return ps.parts[key]
}

// eliminate turns an automaton into a pattern, by removing its states from the
// last to the first. Of the paths that leave a state none is a start of another,
// so ordered choices and greedy loops match them exactly, and with no stack.
// It returns nil if nothing passes, or if the pattern has too many parts.
func (p *prover) eliminate(a automaton) *pattern {
	ps := patterns{p.language, map[string]*pattern{}}
	paths := make([]map[int]*pattern, len(a))
	for from, row := range a {
		edges := map[int]symbols{}
		for c, to := range row {
			set := edges[to]
			set.add(c)
			edges[to] = set
		}
		paths[from] = map[int]*pattern{}
		for to, set := range edges {
			paths[from][to] = ps.oneOf(set)
		}
	}
	for state := len(a) - 1; state >= 0; state-- {
		loop := ps.build(abnf.Repeat, paths[state][state])
		delete(paths[state], state)
		for to, path := range paths[state] {
			paths[state][to] = ps.build(abnf.Seq, loop, path)
		}
		for _, row := range paths[:state] {
			if into := row[state]; into != nil {
				delete(row, state)
				for to, path := range paths[state] {
					row[to] = ps.build(abnf.Choice, row[to], ps.build(abnf.Seq, into, path))
				}
			}
		}
		if len(ps.parts) > maxParts {
			return nil
		}
	}
	return paths[0][pass]
}

// wholeContinuation returns a lookahead for all that can follow n, to the end of
// the input. Each alternative in it holds all that follows it in turn, so it
// backtracks in full, and is short where an automaton has too many states.
// The result is nil if there is a loop, which would take stack for each turn.
func (p *prover) wholeContinuation(n *node) *lookahead {
	ps := patterns{p.language, map[string]*pattern{}}
	known := map[thread]*pattern{{p.empty, p.none, nil}: nil}
	entered, distinct := map[thread]bool{}, map[*pattern]bool{}
	var visit func(thread) bool
	visit = func(t thread) bool {
		if _, done := known[t]; done {
			return true
		}
		if entered[t] || len(entered) > maxParts {
			return false
		}
		entered[t] = true
		var rests []*pattern
		leading := map[*pattern]symbols{}
		for c := range t.first().all() {
			o := p.advance(t, c)
			if o.overflows || slices.ContainsFunc(o.threads, func(next thread) bool { return !visit(next) }) {
				return false
			}
			for _, next := range o.threads {
				set := leading[known[next]]
				if set == nil {
					rests = append(rests, known[next])
				}
				set.add(c)
				leading[known[next]] = set
			}
		}
		for i, rest := range rests {
			rests[i] = ps.build(abnf.Seq, ps.oneOf(leading[rest]), rest)
		}
		known[t] = ps.build(abnf.Choice, rests...)
		distinct[known[t]] = true
		return true
	}
	start := thread{p.empty, p.none, n}
	if !visit(start) || len(ps.parts) > maxParts {
		return nil
	}
	return &lookahead{pattern: known[start], states: len(distinct)}
}

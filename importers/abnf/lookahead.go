package abnf

import (
	"encoding/binary"
	"maps"
	"slices"
)

// A guard must let pass all that can follow its node, and stop what is left of
// every conflict. It is made from a deterministic automaton that reads both side
// by side, and decides as soon as only one is possible. That is mostly after one
// character, and at worst at the end of the input.

const (
	maxStates = 200 // of a guard's automaton
	// A guard that is not proved to be enough is not worth a long text.
	maxUnprovedStates = 12
	// A longer guard than this is compared with the whole continuation.
	shortGuard = 12
)

// A lookahead is &pattern, or !pattern.
type lookahead struct {
	negated bool
	pattern *pattern
	states  int
}

// An automaton gives each state's target for each symbol that can come. It starts in state 0.
type automaton []map[int]int

// Targets that are no states.
const (
	pass = -1 - iota
	stop
)

// guard returns a lookahead to put after n that stops the conflicts, or nil if none is of use.
func (p *prover) guard(n *node, conflicts []thread) *lookahead {
	a, depths := p.separate([]thread{{p.empty, p.none, n}}, conflicts)
	if p.state == proved {
		return p.shortest(a)
	}
	for _, depth := range []int{maxStates, 3, 2} {
		within, _ := slices.BinarySearch(depths, depth)
		if g := p.shortest(a[:min(within, 10*maxUnprovedStates)]); g == nil || g.states <= maxUnprovedStates {
			return g
		}
	}
	return p.shortest(a[:1])
}

// separate builds an automaton that passes the inputs of good, and stops those
// of bad as far as it can. It also returns how many symbols lead to each state.
func (p *prover) separate(good, bad []thread) (a automaton, depths []int) {
	type sides struct{ good, bad []thread }
	ids, numbers := map[string]int{}, map[thread]int{}
	tidy := func(key []byte, threads []thread) ([]byte, []thread) {
		for _, t := range threads {
			if numbers[t] == 0 {
				numbers[t] = len(numbers) + 1
			}
		}
		p.work += 2 * len(threads)
		slices.SortFunc(threads, func(a, b thread) int { return numbers[a] - numbers[b] })
		threads = slices.Compact(threads)
		for _, t := range threads {
			key = binary.AppendUvarint(key, uint64(numbers[t]))
		}
		return append(key, 0), threads
	}
	advance := func(threads []thread, c int) (all []thread, overflows bool) {
		for _, t := range threads {
			o := p.advance(t, c)
			all, overflows = append(all, o.threads...), overflows || o.overflows
		}
		return all, overflows
	}
	states := []sides{{good, bad}}
	depths = []int{0}
	target := func(from, c int) (to int, possible bool) {
		good, goodOverflows := advance(states[from].good, c)
		bad, badOverflows := advance(states[from].bad, c)
		key, good := tidy(nil, good)
		bad = slices.DeleteFunc(bad, func(t thread) bool {
			if !p.lives(t) {
				return true
			}
			_, both := slices.BinarySearchFunc(good, numbers[thread{t.want, p.none, t.at}], func(g thread, n int) int { return numbers[g] - n })
			if both && !p.exhausted() {
				p.doubt(shared)
			}
			return both
		})
		if badOverflows || goodOverflows && len(bad) > 0 {
			p.doubt(tooDeep)
		}
		switch {
		case goodOverflows:
			return pass, true
		case len(bad) == 0:
			return pass, len(good) > 0
		case len(good) == 0:
			return stop, true
		}
		key, bad = tidy(key, bad)
		if ids[string(key)] == 0 {
			if len(states) == 10*maxStates {
				p.doubt(tooLarge)
				return pass, true
			}
			ids[string(key)] = len(states)
			states, depths = append(states, sides{good, bad}), append(depths, depths[from]+1)
		}
		return ids[string(key)], true
	}
	for from := 0; from < len(states); from++ { //nolint:intrange // the slice grows
		var next symbols
		for _, t := range slices.Concat(states[from].good, states[from].bad) {
			next = next.union(t.first())
		}
		row := map[int]int{}
		for c := range next.all() {
			if to, possible := target(from, c); possible {
				row[c] = to
			}
		}
		if p.exhausted() {
			break
		}
		a = append(a, row)
	}
	if p.gaveUp { // There may be conflicts that were not found, so stop all that cannot come next.
		if len(a) == 0 {
			a = automaton{{}}
		}
		next := good[0].first()
		for c := range len(p.alphabet) {
			if _, known := a[0][c]; !next.has(c) {
				a[0][c] = stop
			} else if !known {
				a[0][c] = pass
			}
		}
	}
	return a, depths[:len(a)]
}

// shortest writes an automaton as what it passes or as what it stops, whichever
// is shorter. A target beyond its last state passes.
func (p *prover) shortest(a automaton) *lookahead {
	stops := a.leadingTo(stop)
	if !stops[0] {
		return nil
	}
	trimmed := make(automaton, len(a))
	for from, row := range a {
		trimmed[from] = maps.Clone(row)
		for c, to := range row {
			if to >= len(a) || to >= 0 && !stops[to] {
				trimmed[from][c] = pass
			}
		}
	}
	var best *lookahead
	for _, goal := range []int{pass, stop} {
		m := p.minimal(trimmed, goal)
		if m == nil {
			continue
		}
		if g := (&lookahead{goal == stop, p.eliminate(m), len(m)}); g.pattern != nil && (best == nil || g.pattern.size < best.pattern.size) {
			best = g
		}
	}
	if best == nil {
		p.doubt(tooLarge)
	}
	return best
}

func (a automaton) leadingTo(goal int) []bool {
	leads := make([]bool, len(a))
	for changed := true; changed; {
		changed = false
		for from, row := range slices.Backward(a) {
			for _, to := range row {
				if !leads[from] && (to == goal || to >= 0 && to < len(a) && leads[to]) {
					leads[from], changed = true, true
				}
			}
		}
	}
	return leads
}

// minimal returns the least automaton that passes the inputs which lead a to
// goal, or nil if that passes a limit.
func (p *prover) minimal(a automaton, goal int) automaton {
	leads := a.leadingTo(goal)
	class, limit := make([]int, len(a)), p.work+maxSearch
	for count := 0; ; {
		var m automaton
		refined, ids := make([]int, len(a)), map[string]int{}
		for from, row := range a {
			if from > 0 && !leads[from] {
				continue
			}
			merged := map[int]int{}
			key := binary.AppendUvarint(nil, uint64(class[from]))
			for _, c := range slices.Sorted(maps.Keys(row)) {
				switch to := row[c]; {
				case to == goal:
					merged[c] = pass
				case to >= 0 && leads[to]:
					merged[c] = class[to]
				default:
					continue
				}
				key = binary.AppendVarint(binary.AppendUvarint(key, uint64(c)), int64(merged[c]))
			}
			p.work += 4 + len(row)
			if _, known := ids[string(key)]; !known {
				ids[string(key)], m = len(m), append(m, merged)
			}
			refined[from] = ids[string(key)]
		}
		if len(m) > maxStates || p.work > limit {
			return nil
		}
		if len(m) == count {
			return m
		}
		class, count = refined, len(m)
	}
}

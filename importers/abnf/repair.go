package abnf

import (
	"math"
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// Limits on repairs. Work is counted in steps, so a grammar has the same result on every machine.
const (
	maxWork   = 8_000_000 // for the first pass; see repair for the second
	maxSearch = 2_000_000 // for one search
	// A search that can no longer prove its decision gets less.
	maxVainSearch = 150_000
	minSearch     = 2_000
	maxGrowth     = 20_000 // nodes in copies
)

type repairer struct {
	prover
	starts    []*rule
	splitFrom state // a node in this state or a worse one is open: copies may settle it
	effort    int   // the work that a search may take
	worst     state // of the parts of the decision in hand that are settled
	costly    bool  // a search for the decision in hand gave up
	budget    int   // the value of work at which the pass ends
}

// repair reorders and guards the decisions that the starts reach, and leaves the
// state of each in its node. It may split rules, and returns all there then are.
func repair(rules, starts []*rule) ([]*rule, alphabet) {
	r := &repairer{prover: prover{language: newLanguage(reached(starts...))}, starts: starts, budget: maxWork}
	for _, start := range starts {
		start.start = true
	}
	// Without recursion, enough copies always lead to an exact result, so more is spent on them.
	r.splitFrom = shared
	allowance := maxWork
	if !slices.ContainsFunc(reached(starts...), func(rule *rule) bool { return rule.recursive }) {
		r.splitFrom, allowance = tooLarge, 3*maxWork
	}
	open := r.decideAll()

	// What the uses of a rule cannot agree on, each gets a copy for. If that
	// passes a limit, the result is not exact either way, and the short one is kept.
	saved := map[*rule]*node{}
	for _, rule := range rules {
		saved[rule] = rule.body.clone()
	}
	r.budget = r.work + allowance
	all := slices.Clone(rules)
	for growth := 0; ; open = r.decideAll() {
		copies, size := r.split(open, maxGrowth-growth)
		if size == 0 && (len(open) == 0 && r.splitFrom == tooLarge || r.work <= r.budget) {
			return all, r.alphabet
		}
		all, growth = append(all, copies...), growth+size
		if growth > maxGrowth || r.work > r.budget {
			for rule, body := range saved {
				rule.body = body
			}
			return rules, r.alphabet
		}
	}
}

// decideAll decides the nodes that are unexamined or open, and returns those that are then open.
func (r *repairer) decideAll() (open []*node) {
	var todo []*node
	for _, rule := range r.link(r.starts) {
		rule.body.walk(func(n *node) {
			if (n.op == abnf.Choice || n.op == abnf.Repeat) && (n.state == unexamined || n.state >= r.splitFrom) {
				todo = append(todo, n)
			}
		})
	}
	// The cheap decisions come first, so that the costly ones cannot starve them.
	for _, effort := range []int{maxSearch / 100, maxSearch} {
		for _, n := range todo {
			if effort < maxSearch || n.costly && r.work < r.budget && !r.hopesForCopies(n) {
				r.decide(n, effort)
			}
		}
	}
	return slices.DeleteFunc(todo, func(n *node) bool { return n.state < r.splitFrom })
}

// hopesForCopies reports whether n is better split than searched at length.
func (r *repairer) hopesForCopies(n *node) bool {
	return r.splitFrom == tooLarge && n.state == shared
}

func (r *repairer) decide(n *node, effort int) {
	r.state, r.worst, r.effort, r.costly, r.gaveUp = proved, proved, effort, false, false
	defer func() {
		n.state, n.costly, r.ceiling = r.worst, r.costly, math.MaxInt
		if problem := recover(); problem == (outOfWork{}) {
			n.state, n.costly = tooLarge, true
		} else if problem != nil {
			panic(problem)
		}
	}()
	if n.op == abnf.Choice {
		r.decideChoice(n)
	} else {
		r.decideRepeat(n)
	}
}

// allow starts a search, with the work that it may take. Past the budget that is
// little, then only enough to guard with what can come next, and then none.
func (r *repairer) allow() {
	r.began = r.work
	r.limit = r.work + min(r.effort, max(r.budget-r.work, minSearch))
	r.ceiling = r.limit + r.effort
	switch over := r.work - r.budget; {
	case over > maxWork/2:
		panic(outOfWork{})
	case over > maxWork/4:
		r.limit = 0
	}
}

// live returns the conflicts that stand for some input.
func (r *repairer) live(conflicts []thread) []thread {
	r.allow()
	return slices.DeleteFunc(conflicts, func(t thread) bool { return !r.lives(t) })
}

// protect gives n the guard that its conflicts need, and settles its part of the decision.
func (r *repairer) protect(n *node, conflicts []thread) {
	var guard *lookahead
	if len(conflicts) > 0 || r.gaveUp {
		r.allow()
		guard = r.guard(n, conflicts)
	}
	r.costly, r.gaveUp = r.costly || r.gaveUp, false
	// With only one way to go on, looking ahead for all of it needs no other proof.
	if (r.state == tooLarge && r.effort == maxSearch || guard != nil && guard.states > shortGuard) && r.fork(n) == nil {
		before := r.state
		r.state = proved
		r.allow()
		if whole := r.wholeContinuation(n); whole != nil && (before != proved || whole.states < guard.states) {
			guard, before = whole, proved
		}
		r.state, r.gaveUp = before, false
	}
	r.costly = r.costly || r.state == tooLarge
	n.guard, r.worst, r.state = guard, max(r.worst, r.state), proved
}

// fork returns the nearest node around n, or n itself, that can go on in several ways.
func (r *repairer) fork(n *node) *node {
	for n != nil && len(r.continuations(n)) == 1 {
		n = r.continuations(n)[0].parent
	}
	return n
}

func (r *repairer) decideRepeat(n *node) {
	body := n.items[0]
	var conflicts []thread
	// A body that can be empty is right even where the repetition should stop.
	if !body.term.nullable && body.term.first.meets(n.follow) {
		r.allow()
		last := n.max
		if n.max == abnf.Unbounded {
			last = n.min + 1
		}
		for turn := n.min + 1; turn <= last && !r.exhausted(); turn++ {
			goOn := r.set(r.push(r.empty, body.term, r.afterTurns(n.term, turn)))
			conflicts = append(conflicts, r.conflicts(body.term, thread{r.empty, goOn, n})...)
		}
	}
	r.protect(body, r.live(conflicts))
}

func (r *repairer) decideChoice(n *node) {
	// steals returns the conflicts of a / b.
	steals := func(a, b *node) []thread {
		r.allow()
		if r.work++; !a.term.nullable && !b.term.nullable && !a.term.first.meets(b.term.first) {
			return nil
		}
		return r.live(r.conflicts(a.term, thread{r.push(r.empty, b.term), r.set(r.push(r.empty, a.term)), n}))
	}
	// An alternative may move ahead of others only if it takes none of their
	// inputs, so that an ambiguous input keeps the tree of the earliest.
	overtakes := func(b *node, earlier []*node) bool {
		before, gaveUp := r.state, r.gaveUp
		r.state = proved
		r.allow()
		takes := slices.ContainsFunc(earlier, func(a *node) bool {
			return r.conflicts(b.term, thread{r.push(r.empty, a.term), r.none, n}) != nil || r.state != proved
		})
		r.state, r.gaveUp, r.costly = before, gaveUp, r.costly || r.gaveUp
		return !takes
	}
	// Most choices are settled by their first characters, even when no work is left.
	var seen symbols
	if !slices.ContainsFunc(n.items, func(item *node) bool {
		overlaps := item.term.nullable || item.term.first.meets(seen)
		seen = seen.union(item.term.first)
		return overlaps
	}) {
		return
	}
	moves := 0
	for i := 0; i < len(n.items); i++ {
		var conflicts []thread
		moved := false
		for j := i + 1; j < len(n.items) && !moved; j++ {
			b := n.items[j]
			found := steals(n.items[i], b)
			conflicts = append(conflicts, found...)
			if moved = len(found) > 0 && moves < 8*len(n.items) && overtakes(b, n.items[i:j]); moved {
				n.items = slices.Insert(slices.Delete(n.items, j, j+1), i, b)
			}
		}
		if moved {
			r.state, r.gaveUp, moves, i = proved, false, moves+1, i-1
			continue
		}
		r.protect(n.items[i], conflicts)
	}
}

// split gives each open node fewer continuations, by copying the nearest rule or
// repetition around it that has several. A recursive rule has no end of them,
// and stays. It returns the new rules, and how many nodes it made.
func (r *repairer) split(open []*node, room int) (copies []*rule, size int) {
	var targets []*node
	for _, n := range open {
		if r.work > r.budget {
			return nil, 0
		}
		if n.op == abnf.Repeat {
			n = n.items[0]
		}
		if n = r.fork(n); n != nil && (n.parent != nil || !n.owner.recursive) && !slices.Contains(targets, n) {
			targets = append(targets, n)
		}
	}
	// Repetitions come last, since peeling one moves the node that was a rule's body.
	for _, peeling := range []bool{false, true} {
		for _, n := range targets {
			if size > room || peeling != (n.parent != nil) {
				continue
			}
			nodes := 0
			n.walk(func(*node) { nodes++ })
			if peeling {
				size += nodes
				r.peel(n.parent)
				continue
			}
			original, calls := n.owner, n.owner.calls
			if !original.start {
				calls = calls[1:]
			}
			if size += nodes * len(calls); size > room {
				continue
			}
			for _, call := range calls {
				call.callee = &rule{source: original.source, body: n.uncommented(), copyOf: original.root(), nonEmpty: original.nonEmpty, folds: original.folds}
				copies = append(copies, call.callee)
			}
		}
	}
	return copies, size
}

func (r *rule) root() *rule {
	if r.copyOf != nil {
		return r.copyOf
	}
	return r
}

// peel writes out the first turn of a repetition, in place.
func (r *repairer) peel(n *node) {
	body := n.items[0]
	body.guard = nil
	rest := &node{op: abnf.Repeat, items: []*node{body.uncommented()}, term: r.afterTurns(n.term, 1)}
	rest.min, rest.max = remaining(n.min, n.max, 1)
	if n.min > 0 {
		n.op, n.items, n.state = abnf.Seq, []*node{body, rest}, proved
		return
	}
	turns := &node{op: abnf.Seq, items: []*node{body, rest}, term: r.group(abnf.Seq, body.term, rest.term)}
	n.items, n.max, n.state, n.term = []*node{turns}, 1, unexamined, r.repeat(turns.term, 0, 1)
}

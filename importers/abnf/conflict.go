package abnf

import (
	"slices"

	"github.com/neztrans/neztrans/internal/abnf"
)

// The result is exact if every expression e keeps this promise: where the input
// is e followed by k, and k is what must follow e there up to the end, e succeeds
// and leaves a k. Terminals, calls and sequences keep it if their parts do.
//
// A choice a / b breaks it only on an input that is b k and not a k, yet starts
// with an a. Such an input is a conflict. An option, or a turn of a loop, is a
// choice whose b is empty. This file finds what is left of conflicts after the a.
//
// Every shortcut here may find too many conflicts, but one that may find too few
// calls doubt.

// A continuation is one way to go on after a node: match suffix, and then go on after parent.
type continuation struct {
	suffix *stack
	parent *node // nil after the end of the input
}

// A thread stands for the inputs that match want and none of unless, where both
// go on after the node at in the same way. That way is chosen only once it is
// needed, so one thread covers all the places where a rule is used.
type thread struct {
	want   *stack
	unless *stackSet
	at     *node
}

type move struct {
	thread
	symbol int
}

type outcome struct {
	threads   []thread
	overflows bool // some were left out
}

// A fate tells whether a thread stands for any input.
type fate uint8

const (
	alive fate = iota + 1
	dead
	deadIfShallow // dead, as far as recursion was followed
)

type prover struct {
	*language
	moves map[move]outcome
	fates map[thread]fate

	began, limit int   // the values of work at which the search in hand began, and gives up
	state        state // of the guard in hand
	gaveUp       bool  // a search for the guard in hand reached its limit
}

func (p *prover) doubt(why state) { p.state = max(p.state, why) }

func (p *prover) exhausted() bool {
	if p.state == tooDeep || p.state == shared {
		p.limit = min(p.limit, p.began+maxVainSearch)
	}
	if p.work <= p.limit {
		return false
	}
	if p.gaveUp = true; p.state != tooDeep {
		p.doubt(tooLarge)
	}
	return true
}

// link records where each node stands and what can follow it, and forgets all
// that depended on that. It returns the rules that the starts reach.
func (p *prover) link(starts []*rule) []*rule {
	p.moves, p.fates = map[move]outcome{}, map[thread]fate{}
	rules := reached(starts...)
	for _, r := range rules {
		r.calls, r.body.parent = nil, nil
	}
	follows := map[*rule]symbols{}
	for _, r := range rules {
		r.body.walk(func(n *node) {
			p.work += 4
			n.owner, n.after = r, nil
			for i, item := range n.items {
				item.parent, item.index = n, i
			}
			if n.callee != nil {
				n.callee.calls = append(n.callee.calls, n)
			}
		})
		if r.start {
			follows[r] = symbols{1 << endOfInput}
		}
	}
	queue, queued := slices.Clone(rules), map[*rule]bool{}
	for _, r := range rules {
		queued[r] = true
	}
	var pass func(n *node, follow symbols)
	pass = func(n *node, follow symbols) {
		n.follow = follow
		if r := n.callee; r != nil {
			if wider := follows[r].union(follow); !slices.Equal(wider, follows[r]) {
				if follows[r] = wider; !queued[r] {
					queued[r], queue = true, append(queue, r)
				}
			}
		}
		if n.op == abnf.Repeat && n.max != 1 {
			follow = follow.union(n.term.first)
		}
		for _, item := range slices.Backward(n.items) {
			pass(item, follow)
			if n.op == abnf.Seq && item.term.nullable {
				follow = follow.union(item.term.first)
			} else if n.op == abnf.Seq {
				follow = item.term.first
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		pass(queue[0].body, follows[queue[0]])
	}
	return rules
}

// turns returns how many turns of a repetition differ in what may follow them.
func (n *node) turns() int {
	if n.max == abnf.Unbounded {
		return max(n.min, 1)
	}
	return n.max
}

func (p *prover) continuations(n *node) []continuation {
	if n.after != nil {
		return n.after
	}
	var after []continuation
	add := func(terms ...*term) {
		suffix := p.push(p.empty, terms...)
		if suffix.top != nil && n.owner.recursive {
			suffix = p.concat(suffix, p.push(p.empty, p.marker(n)))
		}
		after = append(after, continuation{suffix, n.parent})
	}
	switch parent := n.parent; {
	case parent == nil:
		if n.owner.start {
			after = append(after, continuation{p.push(p.empty, p.symbol(symbols{1 << endOfInput})), nil})
		}
		for _, call := range n.owner.calls {
			after = append(after, continuation{p.empty, call})
		}
	case parent.op == abnf.Seq:
		var rest []*term
		for _, item := range parent.items[n.index+1:] {
			rest = append(rest, item.term)
		}
		add(rest...)
	case parent.op == abnf.Repeat:
		for turn := range parent.turns() {
			add(p.afterTurns(parent.term, turn+1))
		}
	default:
		add()
	}
	n.after = after
	return after
}

// first returns the symbols that a thread may read next.
func (t thread) first() symbols {
	if t.want.nullable && t.at != nil {
		return t.want.first.union(t.at.follow)
	}
	return t.want.first
}

// advance returns what is left of a thread once it has read the symbol c.
func (p *prover) advance(t thread, c int) outcome {
	p.work++
	if !t.want.first.has(c) && (!t.want.nullable || t.at == nil || !t.at.follow.has(c)) {
		return outcome{}
	}
	result, known := p.moves[move{t, c}]
	if known {
		return result
	}
	// The sets hold the stacks that have read c. A side that is open may also
	// have ended before c, which is then read after the node at.
	type climb struct {
		want, unless         *stackSet
		wantOpen, unlessOpen bool
		at                   *node
	}
	seen := map[climb]bool{}
	todo := []climb{{p.step(p.set(t.want), c), p.step(t.unless, c), t.want.nullable, t.unless.nullable, t.at}}
	for len(todo) > 0 {
		if p.exhausted() {
			result.overflows = true
			return result
		}
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		p.work += 2
		s.want, s.wantOpen = p.minus(s.want, s.unless), s.wantOpen && !s.unlessOpen
		if s.at == nil || !s.at.follow.has(c) {
			s.wantOpen, s.unlessOpen = false, false
		}
		if seen[s] || s.want == p.none && !s.wantOpen {
			continue
		}
		seen[s] = true
		switch {
		case s.want.overflows || s.unless.overflows:
			result.overflows = true
		case !s.wantOpen && !s.unlessOpen:
			for _, want := range s.want.stacks {
				result.threads = append(result.threads, thread{want, s.unless, s.at})
			}
		default:
			for _, k := range p.continuations(s.at) {
				next := climb{
					p.followedBy(s.want, k.suffix), p.followedBy(s.unless, k.suffix),
					s.wantOpen && k.suffix.nullable, s.unlessOpen && k.suffix.nullable, k.parent,
				}
				if read := p.step(p.set(k.suffix), c); s.wantOpen {
					next.want = p.union(next.want, read)
				} else {
					next.unless = p.union(next.unless, read)
				}
				todo = append(todo, next)
			}
		}
	}
	p.moves[move{t, c}] = result
	return result
}

// lives reports whether t stands for any input. Past the limit on work, it does.
func (p *prover) lives(t thread) bool {
	if t.unless == p.none {
		return true
	}
	if p.fates[t] == 0 {
		p.search(t)
	}
	if p.fates[t] == deadIfShallow {
		p.doubt(tooDeep)
	}
	return p.fates[t] != dead && p.fates[t] != deadIfShallow
}

// search settles the fate of t, by looking for an input that leaves unless behind.
func (p *prover) search(t thread) {
	from := map[thread]thread{t: t}
	end := dead
	queue := []thread{t}
	for i := 0; i < len(queue); i++ {
		for c := range queue[i].first().all() {
			o := p.advance(queue[i], c)
			if p.exhausted() {
				return
			}
			if o.overflows {
				end = deadIfShallow
			}
			for _, next := range o.threads {
				_, seen := from[next]
				switch known := p.fates[next]; {
				case next.unless == p.none || known == alive:
					for on := queue[i]; p.fates[t] == 0; on = from[on] {
						p.fates[on] = alive
					}
					return
				case known != 0:
					end = max(end, known)
				case !seen:
					from[next], queue = queue[i], append(queue, next)
				}
			}
		}
	}
	for _, visited := range queue {
		p.fates[visited] = end
	}
}

// conflicts returns what is left of the inputs of t after a start that matches a.
func (p *prover) conflicts(a *term, t thread) []thread {
	if !a.nullable && !a.first.meets(t.first()) {
		return nil
	}
	type pair struct {
		a *stackSet
		thread
	}
	var found []thread
	queue := []pair{{p.set(p.push(p.empty, a)), t}}
	seen := map[pair]bool{queue[0]: true}
	for ; len(queue) > 0 && !p.exhausted(); queue = queue[1:] {
		s := queue[0]
		if s.a.nullable {
			found = append(found, s.thread)
		}
		for c := range s.a.first.all() {
			o := p.advance(s.thread, c)
			if len(o.threads) == 0 && !o.overflows {
				continue
			}
			left := p.step(s.a, c)
			if o.overflows || left.overflows {
				p.doubt(tooDeep)
			}
			for _, t := range o.threads {
				if next := (pair{left, t}); !left.overflows && !seen[next] {
					seen[next], queue = true, append(queue, next)
					p.work += 4
				}
			}
		}
	}
	return found
}

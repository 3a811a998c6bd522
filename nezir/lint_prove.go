package nezir

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Bounds on the work spent on proofs. Past one, the answer is "not known".
const (
	proofSteps  = 20_000_000 // for a whole grammar
	querySteps  = 5_000      // for one question
	maxPrefixes = 512
	prefixBytes = 64
)

// A prover answers questions about what expressions match. Its answers hold
// whatever the symbols and conditions are.
type prover struct {
	steps int // left for the grammar
	floor int // where steps stand when the current question has had its share
}

func (p *prover) begin() { p.floor = max(0, p.steps-querySteps) }

func (p *prover) step() bool {
	p.steps--
	return p.steps > p.floor
}

// charge pays for a walk over e, and reports whether that could be afforded.
func (p *prover) charge(e *Expr) bool {
	if p.steps > 0 {
		e.Walk(func(e *Expr) { p.steps -= 1 + len(e.Text)/8 + len(e.Chars) })
	}
	return p.steps > 0
}

// flatten appends the parts that e matches in turn, without its tree operators.
func (p *prover) flatten(items []*Expr, e *Expr) []*Expr {
	if p.steps--; p.steps <= 0 {
		return append(items, e)
	}
	switch e.Op {
	case OpEmpty, OpTag, OpReplace:
	case OpSeq, OpNode, OpFold, OpLink, OpDrop, OpResolve, OpGrow, OpName, OpToken:
		for _, sub := range e.Sub {
			items = p.flatten(items, sub)
		}
	default:
		items = append(items, e)
	}
	return items
}

// startsWith reports whether the items start with the parts of e, written alike.
func (p *prover) startsWith(e *Expr, items []*Expr) bool {
	if !p.charge(e) {
		return false
	}
	parts := p.flatten(nil, e)
	return len(parts) <= len(items) && slices.EqualFunc(parts, items[:len(parts)], equal)
}

// lastPart returns the last thing that e matches, looking through calls.
func (p *prover) lastPart(e *Expr) *Expr {
	for p.begin(); e.Op == OpCall && p.step(); {
		parts := p.flatten(nil, e.Rule.Body)
		if len(parts) == 0 {
			break
		}
		e = parts[len(parts)-1]
	}
	return e
}

// A prefix is a way for a match to start.
type prefix struct {
	text  string
	whole bool // the match is this and no more
}

// prefixes returns texts such that every match of e starts with one of them.
func (p *prover) prefixes(e *Expr) []prefix {
	p.begin()
	return p.expand(e)
}

func (p *prover) expand(e *Expr) []prefix {
	if !p.step() {
		return []prefix{{}}
	}
	var all []prefix
	switch e.Op {
	case OpEmpty, OpTag, OpReplace, OpAnd, OpNot, OpIf, OpExists, OpExistsText:
		return []prefix{{whole: true}}
	case OpLiteral:
		return []prefix{{e.Text[:min(len(e.Text), prefixBytes)], len(e.Text) <= prefixBytes}}
	case OpCaseless:
		p.steps -= len(e.Text)
		return p.expand(spellOutCaseless(e))
	case OpCall:
		return p.expand(e.Rule.Body)
	case OpNode, OpFold, OpLink, OpDrop, OpResolve, OpGrow, OpName, OpToken, OpBlock, OpLocal, OpOn, OpSymbol, OpIs, OpIsa, OpScan:
		return p.expand(e.Sub[0])
	case OpSeq:
		return p.expandSequence(e.Sub)
	case OpOption, OpStar, OpPlus:
		all = p.expand(e.Sub[0])
		for i := range all {
			all[i].whole = all[i].whole && e.Op == OpOption
		}
		if e.Op != OpPlus {
			all = append(all, prefix{whole: true})
		}
		return all
	case OpChoice:
		for i := 0; i < len(e.Sub) && len(all) <= maxPrefixes; i++ {
			all = append(all, p.expand(e.Sub[i])...)
		}
		if len(all) <= maxPrefixes {
			return all
		}
		all = nil
	}
	if e.Nullable {
		return []prefix{{}}
	}
	for b := range 256 {
		if e.First.Has(byte(b)) {
			all = append(all, prefix{string([]byte{byte(b)}), e.Op == OpSet})
		}
	}
	p.steps -= len(all)
	return all
}

func (p *prover) expandSequence(items []*Expr) []prefix {
	all := []prefix{{whole: true}}
	for _, item := range items {
		if !slices.ContainsFunc(all, func(a prefix) bool { return a.whole }) {
			break
		}
		tails := p.expand(item)
		var longer []prefix
		for _, head := range all {
			if !head.whole || len(head.text) >= prefixBytes || len(all)*len(tails) > maxPrefixes {
				longer = append(longer, prefix{text: head.text})
				continue
			}
			for _, tail := range tails {
				longer = append(longer, prefix{head.text + tail.text, tail.whole})
			}
		}
		all = longer
		p.steps -= len(all)
	}
	return all
}

type verdict uint8

const (
	unknown     verdict = iota
	failed              // it surely fails
	matched             // it surely matches up to at
	matchedPast         // it surely matches up to at, or further
)

// An outcome is what is sure about running an expression.
type outcome struct {
	verdict verdict
	at      int
}

func (o outcome) matches() bool { return o.verdict >= matched }

// try runs e on an input of which only the start is known, unless that is all of it.
func (p *prover) try(e *Expr, start string, all bool) outcome {
	p.begin()
	return partialRun{p, start, all}.run(e, 0)
}

type partialRun struct {
	*prover
	text string
	all  bool
}

func (t partialRun) run(e *Expr, at int) outcome {
	if !t.step() {
		return outcome{}
	}
	o := t.decide(e, at)
	if o.verdict == unknown && e.Infallible {
		return outcome{matchedPast, at}
	}
	return o
}

func (t partialRun) decide(e *Expr, at int) outcome {
	rest := t.text[at:]
	if rest != "" && !e.Admits().Has(rest[0]) || rest == "" && t.all && !e.Nullable {
		return outcome{verdict: failed}
	}
	switch e.Op {
	case OpEmpty, OpTag, OpReplace:
		return outcome{matched, at}
	case OpLiteral:
		if strings.HasPrefix(rest, e.Text) {
			return outcome{matched, at + len(e.Text)}
		} else if t.all || !strings.HasPrefix(e.Text, rest) {
			return outcome{verdict: failed}
		}
	case OpCaseless:
		t.steps -= len(e.Text)
		return t.run(spellOutCaseless(e), at)
	case OpSet, OpClass:
		if rest != "" && e.Single.Has(rest[0]) {
			return outcome{matched, at + 1}
		}
		r, size := utf8.DecodeRuneInString(rest)
		if size > 1 && hasChar(e.Chars, r) {
			return outcome{matched, at + size}
		}
	case OpCall:
		return t.run(e.Rule.Body, at)
	case OpNode, OpFold, OpLink, OpDrop, OpResolve, OpGrow, OpName, OpToken, OpBlock, OpLocal, OpOn, OpSymbol:
		return t.run(e.Sub[0], at)
	case OpSeq:
		return t.sequence(e.Sub, at)
	case OpChoice:
		return t.choice(e.Sub, at)
	case OpOption:
		if o := t.run(e.Sub[0], at); o.verdict != failed {
			return o
		}
		return outcome{matched, at}
	case OpStar:
		return t.loop(e.Sub[0], at)
	case OpPlus:
		o := t.run(e.Sub[0], at)
		if o.verdict == matched {
			return t.loop(e.Sub[0], o.at)
		}
		return o
	case OpAnd, OpNot:
		if o := t.run(e.Sub[0], at); o.verdict != unknown && o.matches() == (e.Op == OpAnd) {
			return outcome{matched, at}
		} else if o.verdict != unknown {
			return outcome{verdict: failed}
		}
	}
	return outcome{}
}

func (t partialRun) sequence(items []*Expr, at int) outcome {
	o := outcome{matched, at}
	for _, item := range items {
		if o.verdict == matched {
			if o = t.run(item, o.at); !o.matches() {
				break
			}
		} else if !item.Infallible || !t.step() {
			return outcome{}
		}
	}
	return o
}

func (t partialRun) choice(alternatives []*Expr, at int) outcome {
	sure := true // that all alternatives so far fail
	for _, a := range alternatives {
		switch o := t.run(a, at); {
		case o.matches() && sure:
			return o
		case o.matches():
			return outcome{matchedPast, at}
		case t.steps <= t.floor:
			return outcome{}
		case o.verdict == unknown:
			sure = false
		}
	}
	if sure {
		return outcome{verdict: failed}
	}
	return outcome{}
}

func (t partialRun) loop(body *Expr, at int) outcome {
	for {
		switch o := t.run(body, at); {
		case o.verdict == failed || o == outcome{matched, at}:
			return outcome{matched, at}
		case o.verdict == matched:
			at = o.at
		default:
			return outcome{matchedPast, max(at, o.at)}
		}
	}
}

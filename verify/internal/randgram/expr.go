package randgram

import (
	"slices"
	"strings"
)

type rule struct {
	name     string
	body     *expr
	consumes bool // as its body does; false while that is being made
}

// A kind is how an expression takes input: all that is needed to keep clear of
// left recursion and to guess at inputs.
type kind uint8

const (
	atom   kind = iota // one of samples
	call               // rule
	seq                // each of sub
	choice             // one of sub
	loop               // sub[0], from least to most times
	look               // nothing
	symbol             // rule, which is remembered
	recall             // what was remembered of rule
	scan               // one of samples, whose index is the count
	repeat             // sub[0], by the count
)

// An expr is spelled as open, then sub with separators, then close. It is never
// changed once made, so it may be used in several places.
type expr struct {
	kind        kind
	open, close string
	sub         []*expr
	samples     []string
	rule        *rule
	least, most int
	spelled     string // if not empty, a spelling that means the same as the parts
}

func (e *expr) String() string {
	if e.spelled != "" {
		return e.spelled
	}
	parts := make([]string, len(e.sub))
	for i, sub := range e.sub {
		parts[i] = sub.String()
	}
	separator := " "
	if e.kind == choice {
		separator = " / "
	}
	return e.open + strings.Join(parts, separator) + e.close
}

// consumes reports whether e surely cannot succeed without taking input.
func (e *expr) consumes() bool {
	switch e.kind {
	case atom, scan:
		return len(e.samples) > 0 && !slices.Contains(e.samples, "")
	case call, symbol:
		return e.rule.consumes
	case seq:
		return slices.ContainsFunc(e.sub, (*expr).consumes)
	case choice:
		return !slices.ContainsFunc(e.sub, func(sub *expr) bool { return !sub.consumes() })
	case loop:
		return e.least > 0 && e.sub[0].consumes()
	}
	return false
}

func atomOf(spelling string, samples ...string) *expr {
	return &expr{kind: atom, open: spelling, samples: samples}
}

// mark is an expression that takes no input, such as a tag.
func mark(spelling string) *expr { return &expr{kind: look, open: spelling} }

func callOf(r *rule) *expr { return &expr{kind: call, open: r.name, rule: r} }

func wrap(open, close string, sub ...*expr) *expr {
	return &expr{kind: seq, open: open, close: close, sub: sub}
}

func seqOf(sub ...*expr) *expr { return wrap("(", ")", sub...) }

func choiceOf(sub ...*expr) *expr { return &expr{kind: choice, open: "(", close: ")", sub: sub} }

func loopOf(e *expr, suffix string, least, most int) *expr {
	return &expr{kind: loop, open: "(", close: ")" + suffix, sub: []*expr{e}, least: least, most: most}
}

func lookOf(prefix string, e *expr) *expr {
	return &expr{kind: look, open: prefix + "(", close: ")", sub: []*expr{e}}
}

func tableOp(k kind, operator string, table *rule) *expr {
	return &expr{kind: k, open: "<" + operator + " " + table.name + ">", rule: table}
}

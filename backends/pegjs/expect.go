package pegjs

import (
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// The tools note each terminal that fails, outside predicates and rules with a
// display name. That is most of what a rejection needs; this file adds the rest.

// nameTerminals returns a copy of p with a token around each terminal and !. whose item
// the runtime would not work out. The tokens get their facts from the next Reshape.
func nameTerminals(p *nezir.Program, c classes) *nezir.Program {
	// A linked name gets its rule now, lest a copy of the link get one more.
	p = p.Reshape(nezir.Bounds{Name: emit.Purpose, Lift: func(parent, part *nezir.Expr) bool {
		return parent.Op == nezir.OpLink && (part.Op == nezir.OpName || part.Op == nezir.OpToken)
	}})
	layout := p.Grammar.Layout()
	emit.WalkNoted(p, func(e *nezir.Expr) {
		item := e.Expected()
		var unnamed bool
		switch e.Op {
		case nezir.OpLiteral, nezir.OpCaseless:
			unnamed = strings.Contains(e.Text, "\x00")
		case nezir.OpSet, nezir.OpClass:
			_, described := c.bytes(e)
			unnamed = described != item || item == ""
		case nezir.OpNot:
			unnamed = item != ""
		}
		if unnamed || isBlank(e) && !slices.Contains(layout, item) {
			terminal := *e
			*e = nezir.Expr{Op: nezir.OpToken, Offset: e.Offset, Text: item, Sub: []*nezir.Expr{&terminal}, Facts: e.Facts}
		}
	})
	return p
}

// isBlank reports whether e is a terminal that the runtime takes for layout by itself.
func isBlank(e *nezir.Expr) bool {
	set := bytesOf(e.Text)
	if e.Op == nezir.OpSet && e.Expected() != rejection.AnyByte {
		set = e.Set
	} else if e.Op != nezir.OpLiteral && e.Op != nezir.OpCaseless {
		return false
	}
	return set.Overlaps(bytesOf(" \t")) && set.Minus(bytesOf(" \t\n\v\f\r")).IsEmpty()
}

// statedLayout returns the items of layout that an error can hold, and that the runtime has to be told of.
func statedLayout(p *nezir.Program) []string {
	stated := map[string]bool{}
	emit.WalkNoted(p, func(e *nezir.Expr) { stated[e.Expected()] = stated[e.Expected()] || !isBlank(e) })
	return slices.DeleteFunc(p.Grammar.Layout(), func(item string) bool {
		mayBeSymbol := len(p.Tables) > 0 && strings.HasPrefix(item, "'")
		return !stated[item] && !mayBeSymbol
	})
}

// findUnnoted returns the predicates whose failure must note its offset. One need
// not if the parse goes on from that offset, since something else will fail there
// or further on.
func findUnnoted(p *nezir.Program) map[*nezir.Expr]bool {
	unnoted, caught := map[*nezir.Expr]bool{}, map[*nezir.Expr]bool{}
	emit.WalkNoted(p, func(e *nezir.Expr) {
		unnoted[e] = !caught[e] && (e.Op == nezir.OpAnd || e.Op == nezir.OpNot)
		atStart := true
		for i, sub := range e.Sub {
			catches := e.Op == nezir.OpStar || e.Op == nezir.OpOption || e.Op == nezir.OpChoice && i < len(e.Sub)-1
			caught[sub] = catches || caught[e] && atStart && e.Op != nezir.OpRepeat
			atStart = atStart && (e.Op != nezir.OpSeq || sub.First.IsEmpty())
		}
	})
	return unnoted
}

// noting gives x, the predicate e, an alternative that notes the offset, if it needs one.
func (t *translator) noting(e *nezir.Expr, x *expr) *expr {
	if t.unnoted[e] {
		return choice(x, helper("_Fail"))
	}
	return x
}

// define gives r the body e, and the name that e has in errors.
func (t *translator) define(r *rule, e *nezir.Expr) {
	if e.Op == nezir.OpNode && (e.Sub[0].Op == nezir.OpName || e.Sub[0].Op == nezir.OpToken) {
		// { <token 'x' e> } is <token 'x' { e }>, which needs no second rule.
		node, named := *e, *e.Sub[0]
		node.Sub, named.Sub, e = named.Sub, []*nezir.Expr{&node}, &named
	}
	switch item := e.Expected(); e.Op {
	case nezir.OpToken:
		r.display, r.body = &item, t.body(e.Sub[0])
	case nezir.OpName:
		r.body = t.body(e.Sub[0])
		function := t.wrappable(r, e, "named")
		t.names = append(t.names, function+" = "+t.invoke("named", quoteText(item), function)+";")
	default:
		r.body = t.body(e)
	}
}

// ruleOf returns the rule for a name or a token, which all equal ones share. It is
// called HexDigit for "a hex digit" if that is free, and otherwise after the rule that needs it.
func (t *translator) ruleOf(e *nezir.Expr) *rule {
	name := func() string {
		purpose := emit.Purpose(nil, e)
		if own := emit.Pascal(purpose); strings.HasSuffix(e.Text, strings.ReplaceAll(purpose, "_", " ")) && t.scope.Claim(own) == own {
			return own
		}
		return t.scope.Claim(t.origin + "_" + purpose)
	}
	return t.shared(e.String(), name, func(r *rule) { t.define(r, e) })
}

// shared returns the helper rule that has a key. The first time, it names and
// defines it, and puts it after the rule being translated.
func (t *translator) shared(key string, name func() string, define func(*rule)) *rule {
	if t.added[key] == nil {
		r := &rule{name: name()}
		t.added[key], t.rules = r, append(t.rules, r)
		define(r)
	}
	return t.added[key]
}

const apartLabel = "apart"

// keepApart stops Peggy from merging alternatives of one character into a class,
// which an error would list in place of them. A label does that for free. It is
// needed only where failures count: outside predicates and rules with a display name.
func keepApart(start *rule) {
	seen := map[*rule]bool{start: true}
	pending := []*rule{start}
	var visit func(e *expr)
	visit = func(e *expr) {
		if e.kind == kindCall && e.rule.display == nil && !seen[e.rule] {
			seen[e.rule], pending = true, append(pending, e.rule)
		}
		if e.kind == kindPrefix && e.text != "$" {
			return
		}
		for i, sub := range e.sub {
			visit(sub)
			if e.kind == kindChoice && i > 0 && peggyMerges(e.sub[i-1], sub) {
				e.sub[i] = wrap(kindLabeled, apartLabel, sub)
			}
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		visit(pending[0].body)
	}
}

// peggyMerges reports whether Peggy makes one class of two neighbouring alternatives.
func peggyMerges(a, b *expr) bool {
	inlined := func(e *expr) *expr {
		for e.kind == kindCall && e.rule.display == nil {
			e = e.rule.body
		}
		return e
	}
	a, b = inlined(a), inlined(b)
	return a.oneChar && b.oneChar && strings.HasSuffix(a.text, "i") == strings.HasSuffix(b.text, "i")
}

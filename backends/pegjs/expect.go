package pegjs

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// The tools note each terminal that fails, outside predicates and rules with a
// display name. That is most of what a rejection needs; this file adds the rest.

// isUnnamed reports whether the tools would not note e, a terminal or !., as its item.
func isUnnamed(e *nezir.Expr) bool {
	isText := e.Op == nezir.OpLiteral || e.Op == nezir.OpCaseless
	return isText && strings.Contains(e.Text, "\x00") || e.Op == nezir.OpNot && e.Expected() != ""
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
		return choice(x, class(nezir.ByteSet{}))
	}
	return x
}

// define gives r the body e, and the name that e has in errors.
func (t *translator) define(r *rule, e *nezir.Expr) {
	outer := t.labels
	defer func() { t.labels = outer }()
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
		function := t.wrappable(r, e)
		t.names = append(t.names, function+" = "+t.invoke("named", quoteText(item), function)+";")
	default:
		r.body = t.body(e)
	}
}

var words = regexp.MustCompile(`^[A-Za-z][A-Za-z ]*$`)

// ruleOf returns the rule for a name or a token, which all equal ones share.
func (t *translator) ruleOf(e *nezir.Expr) *rule {
	name := t.origin + "_token"
	if words.MatchString(e.Text) {
		name = emit.Pascal(strings.ReplaceAll(strings.TrimPrefix(strings.TrimPrefix(e.Text, "a "), "an "), " ", "_"))
	}
	return t.shared(e.String(), name, func(r *rule) { t.define(r, e) })
}

// shared returns the helper rule that has a key, and defines it the first time.
func (t *translator) shared(key, name string, define func(*rule)) *rule {
	if t.helpers[key] == nil {
		r := &rule{name: t.scope.Claim(name)}
		t.helpers[key], t.added = r, append(t.added, r)
		define(r)
	}
	return t.helpers[key]
}

// runOf returns a call that matches one or more bytes of a set, and expects nothing.
func (t *translator) runOf(set nezir.ByteSet) *expr {
	run := wrap(kindPrefix, "$", wrap(kindSuffix, "+", class(set)))
	return call(t.shared(run.line(), t.origin+"_run", func(r *rule) { r.display, r.body = new(""), run }))
}

const apartLabel = "apart"

// keepApart stops Peggy from merging alternatives of one character into a class,
// which an error would list in place of them. A label does that for free.
func keepApart(rules []*rule) {
	var merges func(e *expr) bool
	merges = func(e *expr) bool {
		return e.oneChar || e.kind == kindCall && e.rule.display == nil && merges(e.rule.body)
	}
	for _, r := range rules {
		r.body.walk(func(e *expr) {
			for i := 1; e.kind == kindChoice && r.display == nil && i < len(e.sub); i++ {
				if merges(e.sub[i-1]) && merges(e.sub[i]) {
					e.sub[i] = wrap(kindLabeled, apartLabel, e.sub[i])
				}
			}
		})
	}
}

// errorData declares what the runtime needs to word an error.
func errorData(p *nezir.Program, spellings []emit.Spelling) []string {
	var layout, pairs []string
	for _, item := range p.Grammar.Layout() {
		layout = append(layout, quoteText(item))
	}
	for _, s := range spellings {
		pairs = append(pairs, "  "+quoteText(s.Ranges)+": "+quoteText(s.Item)+",")
	}
	lines := []string{
		"// Errors list these only if nothing else was expected.",
		"const LAYOUT = [" + strings.Join(layout, ", ") + "];",
		"// How errors spell some classes.",
	}
	if len(pairs) == 0 {
		return append(lines, "const SPELLINGS = {};")
	}
	return slices.Concat(lines, []string{"const SPELLINGS = {"}, pairs, []string{"};"})
}

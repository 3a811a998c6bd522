package abnf

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/abnf"
)

// A lookahead, or a repeated part of one, with a longer text than this becomes a rule.
const maxInline = 48

type writer struct {
	source
	alphabet alphabet

	named    map[*rule]string
	bodies   map[*rule]nez.Expr
	plain    map[*rule]string   // bodies without comments
	variants map[variant]string // copies that came out the same are one rule
	helpers  map[string]string  // by their text
	extra    map[*abnf.Rule][]nez.Rule
}

type variant struct {
	of   *rule
	text string
}

func (s source) write(rules, starts []*rule, a alphabet) nez.Grammar {
	w := &writer{
		source: s, alphabet: a, named: map[*rule]string{}, bodies: map[*rule]nez.Expr{}, plain: map[*rule]string{},
		variants: map[variant]string{}, helpers: map[string]string{}, extra: map[*abnf.Rule][]nez.Rule{},
	}
	own := rules[:len(s.grammar.Rules)]
	for _, r := range own {
		w.named[r] = s.names.Of(r.source.Name)
	}
	for _, r := range own {
		w.body(r)
	}
	// Naming a variant does not write it, since it may be recursive.
	for _, r := range rules[len(own):] {
		if r.copyOf == nil {
			w.add(r, nez.Rule{Name: w.name(r), Doc: []string{w.names.Of(r.source.Name) + ", where it must not be empty."}, Body: w.body(r)})
		}
	}

	g := nez.Grammar{Names: s.names, Header: s.grammar.Header, Footer: s.grammar.Footer}
	for _, r := range own {
		g.Rules = append(g.Rules, nez.Rule{
			Name: w.named[r], Doc: r.source.Doc, Trailing: r.source.Trailing, Spaced: r.source.Spaced, Body: w.body(r), At: s.place(r.source.At),
		})
		g.Rules = append(g.Rules, w.extra[r.source]...)
	}
	var names []string
	for _, start := range starts {
		names = append(names, w.named[start])
	}
	if len(g.Header) > 0 {
		g.Header = append(slices.Clone(g.Header), "")
	}
	g.Header = append(g.Header,
		"Imported from ABNF for parses that start from "+strings.Join(names, " or ")+".",
		"Another start rule may need other lookaheads, and so an import of its own.")
	return g
}

// add puts a rule of the importer's own after the source's rule that r stands for.
func (w *writer) add(r *rule, added nez.Rule) {
	added.At = w.place(r.source.At)
	w.extra[r.source] = append(w.extra[r.source], added)
}

func (w *writer) name(r *rule) string {
	if w.named[r] != "" {
		return w.named[r]
	}
	if r.copyOf == nil {
		w.named[r] = w.names.Fresh(w.names.Of(r.source.Name) + "_nonempty")
		return w.named[r]
	}
	// No copy is recursive, so its text can be had first.
	original := w.name(r.copyOf)
	w.variants[variant{r.copyOf, w.plainText(r.copyOf)}] = original
	key := variant{r.copyOf, w.plainText(r)}
	if w.variants[key] == "" {
		w.variants[key] = w.names.Fresh(original)
		w.add(r, nez.Rule{Name: w.variants[key], Doc: []string{original + ", where something else follows it."}, Body: w.body(r)})
	}
	w.named[r] = w.variants[key]
	return w.named[r]
}

func (w *writer) plainText(r *rule) string {
	if w.plain[r] == "" {
		w.plain[r] = w.expr(r.body.uncommented(), r).String()
	}
	return w.plain[r]
}

func (w *writer) body(r *rule) nez.Expr {
	if e, written := w.bodies[r]; written {
		return e
	}
	tag := nez.Identifier(r.source.Name)
	var e nez.Expr
	switch {
	case r.source.Core:
		e = w.expr(r.body, r)
	case r.folds && r.body.items[1].op == abnf.Repeat:
		base, step := r.body.items[0], r.body.items[1].items[0]
		e = nez.Seq(nez.Node(tag, w.expr(base, r)), nez.Star(nez.Fold("", tag, w.expr(step, r))))
	default:
		e = nez.Node(tag, w.expr(r.body, r))
	}
	w.bodies[r] = e
	return e
}

// expr writes a node of the rule r, with its guard and its comment.
func (w *writer) expr(n *node, r *rule) nez.Expr {
	return nez.Commented(w.guarded(n, r), n.comment...)
}

func (w *writer) guarded(n *node, r *rule) nez.Expr {
	var e nez.Expr
	switch n.op {
	case abnf.Seq:
		var items []nez.Expr
		for _, item := range n.items {
			items = append(items, w.expr(item, r))
		}
		e = nez.Seq(items...)
	case abnf.Choice:
		e = w.choice(n.items, r)
	case abnf.Repeat:
		e = nez.Repeat(w.expr(n.items[0], r), n.min, n.max)
	case abnf.Call:
		if e = nez.Atom(w.name(n.callee)); !n.callee.source.Core {
			e = nez.Link("", e)
		}
	case abnf.Literal:
		e = w.literal(n.leaf.Values, n.leaf.Caseless)
	case abnf.Range:
		e = w.class(positions(n.leaf)[0])
	case abnf.Unknown:
		e = nez.Commented(nez.Choice(), n.leaf.Text)
	}
	if n.guard != nil {
		e = nez.Seq(e, w.lookahead(n.guard, r))
	}
	return e
}

// choice writes alternatives, with each run of single characters as a class.
func (w *writer) choice(items []*node, r *rule) nez.Expr {
	single := func(n *node) bool {
		return n.leaf != nil && len(positions(n.leaf)) == 1 && n.guard == nil && n.comment == nil
	}
	var alternatives []nez.Expr
	for len(items) > 0 {
		var spans []span
		run := 0
		for ; run < len(items) && single(items[run]); run++ {
			spans = append(spans, positions(items[run].leaf)[0]...)
		}
		if run < 2 {
			alternatives, items = append(alternatives, w.expr(items[0], r)), items[1:]
			continue
		}
		if len(spans) > run+1 { // "A" / "B" / "C" is [A-Ca-c], and not [AaBbCc]
			spans = merged(spans)
		}
		alternatives, items = append(alternatives, w.class(spans)), items[run:]
	}
	return nez.Choice(alternatives...)
}

func (w *writer) literal(values []rune, caseless bool) nez.Expr {
	if caseless {
		return nez.Caseless(string(values))
	}
	var text []byte
	for _, c := range values {
		if w.grammar.Bytes {
			text = append(text, byte(c))
		} else {
			text = utf8.AppendRune(text, c)
		}
	}
	return nez.Literal(string(text))
}

func (w *writer) class(spans []span) nez.Expr {
	if len(spans) == 1 && spans[0].lo == spans[0].hi {
		return w.literal([]rune{spans[0].lo}, false)
	}
	var c nez.Class
	for _, s := range spans {
		if s.hi == s.lo+1 {
			c.Members, s.lo = append(c.Members, nez.Member{Lo: s.lo, Hi: s.lo, Bytes: w.grammar.Bytes}), s.hi
		}
		c.Members = append(c.Members, nez.Member{Lo: s.lo, Hi: s.hi, Bytes: w.grammar.Bytes})
	}
	return c.Expr()
}

func (w *writer) lookahead(g *lookahead, r *rule) nez.Expr {
	uses := map[*pattern]int{}
	var count func(*pattern)
	count = func(p *pattern) {
		if uses[p]++; uses[p] == 1 {
			for _, item := range p.items {
				count(item)
			}
		}
	}
	count(g.pattern)

	written := map[*pattern]nez.Expr{}
	var write func(*pattern) nez.Expr
	write = func(p *pattern) nez.Expr {
		if e, known := written[p]; known {
			return e
		}
		var items []nez.Expr
		var text []rune // single characters in a row are one literal
		for _, item := range p.items {
			spans := w.alphabet.spans(item.symbols)
			if p.op == abnf.Seq && len(spans) == 1 && spans[0].lo == spans[0].hi && !item.symbols.has(endOfInput) {
				text = append(text, spans[0].lo)
				continue
			}
			if text != nil {
				items, text = append(items, w.literal(text, false)), nil
			}
			items = append(items, write(item))
		}
		var e nez.Expr
		switch p.op {
		case abnf.Seq:
			e = nez.Seq(append(items, w.literal(text, false))...)
		case abnf.Choice:
			e = nez.Choice(items...)
		case abnf.Repeat:
			e = nez.Star(items[0])
		default:
			if spans := w.alphabet.spans(p.symbols); spans != nil {
				items = append(items, w.class(spans))
			}
			if p.symbols.has(endOfInput) {
				items = append(items, nez.End())
			}
			e = nez.Choice(items...)
		}
		if len(e.String()) > maxInline && (uses[p] > 1 || p == g.pattern) {
			e = w.helper(e, r)
		}
		written[p] = e
		return e
	}
	switch e := write(g.pattern); {
	case e == nez.End() && g.negated:
		return nez.And(nez.Atom("."))
	case e == nez.End():
		return e
	case g.negated:
		return nez.Not(e)
	default:
		return nez.And(e)
	}
}

func (w *writer) helper(body nez.Expr, r *rule) nez.Expr {
	text := body.String()
	if w.helpers[text] == "" {
		w.helpers[text] = w.names.Fresh(w.names.Of(r.source.Name) + "_ahead")
		w.add(r, nez.Rule{Name: w.helpers[text], Body: body})
	}
	return nez.Atom(w.helpers[text])
}

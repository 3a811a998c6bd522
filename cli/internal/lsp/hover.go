package lsp

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/internal/source"
)

func (r *request) hover(ctx context.Context) (any, error) {
	formats := r.client.TextDocument.Hover.ContentFormat
	p := &page{markdown: len(formats) > 0 && formats[0] == "markdown"}
	t, _ := r.doc.syntax().TokenAt(r.offset)
	if h, found := r.doc.helpFor(t); found {
		p.add(p.block("nez", h.form))
		p.add(p.prose(h.meaning))
	} else if name, s, found := r.symbolAt(throughAliases); found {
		t = name
		r.describeSymbol(ctx, p, s)
	}
	if len(p.paragraphs) == 0 {
		return nil, nil
	}
	return object{"contents": p.contents(), "range": r.doc.rangeOf(t.Span)}, nil
}

// helpFor returns the help for a keyword or an operator.
func (d *document) helpFor(t editor.Token) (help, bool) {
	word := d.spelling(t.Span)
	switch {
	case t.Kind == editor.Tag:
		word = "#"
	case t.Kind == editor.Label && strings.HasSuffix(string(d.text[:t.Start]), "{$") && !strings.HasPrefix(string(d.text[t.End:]), "("):
		word = "{$"
	case t.Kind == editor.Label || word == "$(":
		word = "$"
	case t.Kind == editor.Literal && word[0] == '`':
		word = "`"
	case t.Kind == editor.Operator && len(word) > 1 && word[0] == '*':
		word = "*N"
	case t.Kind == editor.Operator && strings.Contains(word, ","):
		word = "{m,n}"
	case t.Kind == editor.Operator && (word == "!" || word == "&"):
		next, _ := d.syntax().TokenAt(t.End)
		if _, inRule := d.syntax().DeclarationAt(t.Start); !inRule || next.Kind == editor.Condition {
			return help{}, false // it is no predicate
		}
	case t.Kind != editor.Operator && t.Kind != editor.Keyword && t.Kind != editor.Class:
		return help{}, false
	}
	for _, h := range slices.Concat(operatorWords, declarationWords, importWords, signs) {
		if h.word == word {
			return h, true
		}
	}
	return help{}, false
}

func (r *request) describeSymbol(ctx context.Context, p *page, s symbol) {
	decl, defined := s.declaration()
	switch {
	case s.kind == editor.Condition:
		p.add("A condition. It is false unless " + p.code("<on "+s.name+" e>") + " or " + p.code("--on "+s.name) + " makes it true.")
		return
	case !defined:
		return
	case s.kind == editor.Parameter:
		p.add("A parameter of " + p.code(s.home.heading(decl)) + ".")
		return
	}
	p.add(p.block("nez", s.home.excerpt(decl.Span)))
	const longestComment = 2000
	p.add(p.prose(source.Shorten(strings.Join(decl.Doc, "\n"), longestComment)))
	if s.home != r.doc {
		p.add("From " + p.code(source.Printable(s.home.name())) + ".")
	}
	if s.kind != editor.Rule {
		return
	}
	limited, cancel := context.WithTimeout(ctx, r.hoverTime)
	defer cancel()
	g, exact := r.grammarOf(ctx, s)
	if g == nil {
		return
	}
	p.add(describeStarts(p, g.Rule(s.name)))
	if !exact {
		return
	}
	text, found := r.sample(limited, g, s.name)
	if found {
		p.add("Example: " + p.code(spellSample(text)))
	}
}

// excerpt returns the first lines of a span.
func (d *document) excerpt(s editor.Span) string {
	const most, widest = 12, 200
	lines := strings.Split(d.spelling(s), "\n")
	if more := len(lines) - most; more > 1 {
		lines = append(lines[:most], fmt.Sprintf("    // and %d more lines", more))
	}
	for i, line := range lines {
		lines[i] = source.Printable(source.Shorten(line, widest))
	}
	return strings.Join(lines, "\n")
}

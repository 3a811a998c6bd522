package nezir

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/neztrans/neztrans/internal/syntax"
)

// A template is built once, as a Rule whose name starts with <. Until templates
// are expanded, expressions may hold two more operators.
const (
	opParameter   = opCount + iota // the N'th parameter of the enclosing template
	opTemplateUse                  // the template Rule, with the arguments Sub
)

// A templateInfo is what the uses of a template need to know of its definition.
type templateInfo struct {
	parameters int // negative if the definition could not be read
	length     int // of its text, from its Rule's offset
}

func isTemplate(name string) bool { return strings.HasPrefix(name, "<") }

// describeName spells the name of a rule or template for a message.
func describeName(name string) string {
	if isTemplate(name) {
		return name + ">"
	}
	return name
}

// parameter returns the place of a name among the parameters in scope, or -1.
func (b *builder) parameter(name string) int {
	if i, found := b.parameters[name]; found {
		return i
	}
	return -1
}

// enterTemplate brings the parameters of a template into scope.
func (b *builder) enterTemplate(written *syntax.Rule) {
	b.parameters = map[string]int{}
	for i, p := range written.Parameters {
		if b.parameter(p.Token.Value) >= 0 {
			b.broken(p.Token.Pos.Offset, "the template has two parameters named "+p.Token.Value)
		}
		b.parameters[p.Token.Value] = i
	}
}

func (b *builder) refuseParameter(name syntax.Token, what string) {
	if b.parameter(name.Value) >= 0 {
		b.broken(name.Pos.Offset, "the parameter "+name.Value+" cannot name a "+what)
	}
}

func (b *builder) templateUse(o *syntax.Operator) *Expr {
	e := &Expr{Op: opTemplateUse, Rule: b.rule(o.Word.Value), Offset: o.Word.Pos.Offset}
	if o.Body == nil {
		return e
	}
	if len(o.Body.Alternatives) > 1 {
		return b.broken(o.Body.Alternatives[1].Items[0].Pos.Offset, "an argument is one item, so put a choice in parentheses")
	}
	for _, argument := range o.Body.Alternatives[0].Items {
		e.Sub = append(e.Sub, b.item(argument))
	}
	return e
}

// checkTemplates records the file's templates, and checks each use of one.
func (b *builder) checkTemplates(f *syntax.File) {
	for _, d := range f.Decls {
		if d.Rule == nil || !syntax.IsTemplate(d.Rule.Name) || b.imported[d.Rule.Name.Value] {
			continue
		}
		info := templateInfo{len(d.Rule.Parameters), d.End - d.Rule.Name.Pos.Offset}
		if d.Rule.Body == nil {
			info.parameters = -1
		}
		b.templates[b.rule(d.Rule.Name.Value)] = info
	}
	if b.alone {
		return
	}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(b.defined)) {
		if isTemplate(name) {
			names = append(names, describeName(name))
		}
	}
	known := newSpeller(names)
	for _, r := range b.rules {
		r.Body.Walk(func(e *Expr) {
			if e.Op == opTemplateUse {
				b.checkUse(e, known)
			}
		})
	}
	state := map[*Rule]progress{}
	for _, r := range b.rules {
		if isTemplate(r.Name) {
			b.breakTemplateCycles(r, state)
		}
	}
}

func (b *builder) checkUse(e *Expr, known *speller) {
	name := describeName(e.Rule.Name)
	switch info, defined := b.templates[e.Rule]; {
	case !defined:
		near, _ := known.nearest(name)
		b.found.add(e.Offset, Error, "template", "undefined template "+name+didYouMean(near))
		if near != "" && unicode.IsUpper(rune(near[1])) { // the stand-in for a failed import may have any name
			b.found.fixWith(syntax.Replace("Change to "+near, e.Offset, e.Offset+len(e.Rule.Name), strings.TrimSuffix(near, ">")))
		}
	case info.parameters == len(e.Sub):
		return
	case info.parameters >= 0:
		b.found.add(e.Offset, Error, "template", fmt.Sprintf("the number of arguments of %s must be %d, not %d", name, info.parameters, len(e.Sub)),
			"an argument is one item with its prefix and suffix, so put a sequence in parentheses")
	}
	*e = Expr{Op: OpFail, Offset: e.Offset}
}

func (b *builder) breakTemplateCycles(template *Rule, state map[*Rule]progress) {
	if state[template] != unseen {
		return
	}
	state[template] = entered
	template.Body.Walk(func(e *Expr) {
		switch {
		case e.Op != opTemplateUse:
		case state[e.Rule] == entered:
			b.found.add(e.Offset, Error, "template", describeName(e.Rule.Name)+" uses itself, so it would never be fully expanded",
				"a template may reach itself only through a rule")
			*e = Expr{Op: OpFail, Offset: e.Offset}
		default:
			b.breakTemplateCycles(e.Rule, state)
		}
	})
	state[template] = finished
}

// An instance is one use of a template, being expanded.
type instance struct {
	shift     int // from the template's offsets to those of the instance's region
	arguments []*Expr
	caller    *instance // in which the arguments stand; nil in a rule's own text
}

// maxExpansionDepth leaves room for the sequence and the choice that each level
// of brackets may hold.
const maxExpansionDepth = 3 * syntax.MaxNesting

// expandUses replaces each use of a template in a rule's own text by its body.
func (l *loader) expandUses(e *Expr, depth int) *Expr {
	if e.Op != opTemplateUse {
		for i, sub := range e.Sub {
			e.Sub[i] = l.expandUses(sub, depth+1)
		}
		return e
	}
	within := l.expanded <= maxExprs
	expanded := l.expand(e, nil, depth)
	if l.expanded <= maxExprs {
		return expanded
	}
	if within {
		l.problems.add(e.Offset, Error, "limit",
			fmt.Sprintf("templates grow past the limit of %d expressions, or nest too deep, at this use", maxExprs),
			"put an argument that is used several times in a rule")
	}
	return &Expr{Op: OpFail, Offset: e.Offset}
}

// expand returns a copy of e, which stands in the given instance, without templates.
func (l *loader) expand(e *Expr, in *instance, depth int) *Expr {
	l.expanded += weight(e)
	if depth > maxExpansionDepth {
		l.expanded += maxExprs
	}
	c := *e
	if in != nil {
		c.Offset += in.shift
	}
	switch {
	case l.expanded > maxExprs:
		return nil
	case e.Op == opParameter:
		return l.expand(in.arguments[e.N], in.caller, depth+1)
	case e.Op == opTemplateUse:
		length := l.templates[e.Rule].length
		l.expanded += length / 256 // each use takes a region of offsets, and those must not overflow
		base := l.regions.addInstance(e.Rule, length, c.Offset)
		body := l.expand(e.Rule.Body, &instance{base - e.Rule.Offset, e.Sub, in}, depth+1)
		if body != nil && body.Op == OpSeq {
			body.Offset = c.Offset // what is said of the whole sequence is said of the use
		}
		return body
	}
	c.Sub = slices.Clone(e.Sub)
	for i := 0; i < len(e.Sub) && l.expanded <= maxExprs; i++ {
		c.Sub[i] = l.expand(e.Sub[i], in, depth+1)
	}
	return &c
}

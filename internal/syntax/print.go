package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// Print returns a file in the canonical layout, with today's spellings. The
// file must have been parsed from text without problems.
//
// Of the way it was laid out, only this counts: where blank lines separate
// declarations and comments, and whether a comment starts its line.
func Print(text string, f *File) string {
	p := &printer{boxBuilder: boxBuilder{text: text, comments: f.Comments}}
	moved := movedDefs(f)
	var defs []*Operator // these wait for the comments that end their rule's line
	separate := func(start int) {
		for _, def := range defs {
			if moved[def] {
				p.newline(0)
				p.rule(def.Argument.Value, new(boxBuilder).choice(def.Body, 0))
			}
		}
		if defs = nil; p.out.Len() > 0 {
			p.newline(0)
			if start > p.last && strings.Count(text[p.last:start], "\n") > 1 {
				p.newline(0)
			}
		}
	}
	flush := func(before int) {
		for len(p.comments) > 0 && p.comments[0].Start < before {
			if c := p.comments[0]; p.out.Len() == 0 || p.ended || p.startsLine(c) {
				separate(c.Start)
			}
			p.comment(lineComment{text: p.take().text}, 0)
		}
	}
	for _, d := range f.Decls {
		flush(d.Start)
		separate(d.Start)
		switch p.last = d.Start; {
		case d.Rule != nil:
			p.last = End(d.Rule.Name)
			p.rule(d.Rule.heading(), p.choice(d.Rule.Body, 0))
			defs = d.Rule.Defs()
		case d.Import != nil:
			p.importDecl(d.Import)
		case d.Example != nil:
			p.write(d.Example.String())
		default:
			p.write(plainLines(d.Format))
		}
		p.last = d.End
	}
	flush(len(text))
	separate(0)
	return p.out.String()
}

// movedDefs picks the <def A e> operators that become a rule A = e after the
// rule that holds them. As the last definition of a name wins, that is all but
// those that would only repeat another.
func movedDefs(f *File) map[*Operator]bool {
	type definition struct {
		body *Choice
		def  *Operator // nil for a written rule
	}
	byName := map[string][]definition{}
	for _, d := range f.Decls {
		if d.Rule == nil {
			continue
		}
		byName[d.Rule.Name.Value] = append(byName[d.Rule.Name.Value], definition{body: d.Rule.Body})
		for _, def := range d.Rule.Defs() {
			byName[def.Argument.Value] = append(byName[def.Argument.Value], definition{def.Body, def})
		}
	}
	moved := map[*Operator]bool{}
	for _, all := range byName {
		var before definition
		var beforeText string
		for _, d := range all {
			var text string
			if len(all) > 1 {
				var p printer
				p.flat(new(boxBuilder).choice(d.body, 0))
				text = p.out.String()
			}
			if before.body != nil && text == beforeText {
				if d.def != nil {
					continue
				}
				delete(moved, before.def)
			}
			moved[d.def], before, beforeText = true, d, text
		}
	}
	return moved
}

// heading returns what stands before the rule's =.
func (r *Rule) heading() string {
	name := r.Name.Value
	for _, parameter := range r.Parameters {
		name += " " + parameter.Token.Value
	}
	if IsTemplate(r.Name) {
		name += ">"
	}
	return plainLines(strings.Join(slices.Concat(r.Modifiers, []string{name}, r.Annotations), " "))
}

func (p *printer) importDecl(d *Import) {
	var words []*box
	add := func(text string) {
		word := &box{}
		word.surround(text, "")
		words = append(words, word)
	}
	add("import")
	for i, n := range d.Names {
		text := n.Name.Value
		if n.Alias != n.Name {
			text += " as " + n.Alias.Value
		}
		if i+1 < len(d.Names) {
			text += ","
		}
		add(text)
	}
	add("from " + d.Path.Value)
	p.sequence(words, ruleIndent, 0)
}

// String returns the declaration.
func (x *Example) String() string {
	names := make([]string, len(x.Rules))
	for i, name := range x.Rules {
		names[i] = name.Value
	}
	head := "example "
	if x.Negated {
		head += "!"
	}
	head += strings.Join(names, "&")
	if x.Digest != "" {
		head += " ~" + x.Digest
	}
	switch {
	case x.Fence != "":
		return fmt.Sprintf("%s %s\n%s\n%[2]s", head, x.Fence, x.Text)
	case x.Text == "":
		return head
	}
	return head + " " + x.Text
}

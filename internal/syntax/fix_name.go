package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// These fixes concern a name. A wrong one is reported once, so they change it
// throughout the file.

// name returns the name that the call or operator at the site mentions.
func (s Site) name() string {
	switch n := s.node(); {
	case n == nil:
		return ""
	case n.Operator != nil:
		return n.Operator.Argument.Value
	default:
		return n.Atom.Value
	}
}

// renamed returns the splices that put a name in place of the mentions, or nil if
// one of them would then mean a parameter, or be no template.
func renamed(mentions []mention, to string) (splices []Splice) {
	for _, m := range mentions {
		if m.role == asTemplate && !unicode.IsUpper(rune(to[0])) || m.role != asTemplate && m.decl.hasParameter(to) {
			return nil
		}
		splices = append(splices, replaceToken(m.Token, to))
	}
	return splices
}

func changeTitle(places int, to string) string {
	if places > 1 {
		return fmt.Sprintf("Change to %s in %d places", to, places)
	}
	return "Change to " + to
}

// Rename changes the name at the site, wherever it has one of the roles.
func (s Site) Rename(roles Role, to string) []Fix {
	name := s.name()
	if strings.HasPrefix(name, `"`) {
		roles &^= AsCall // with no rule of that name, those are literals
	}
	splices := renamed(s.mentionsOf(name, roles), to)
	return s.fix(changeTitle(len(splices), to), splices...)
}

// RenameImport changes an imported name and, unless it has an alias, its uses.
func (s Site) RenameImport(n ImportedName, to string) []Fix {
	if n.Alias != n.Name {
		return s.fix(changeTitle(1, to), replaceToken(n.Name, to))
	}
	if len(s.mentionsOf(to, asDefinition|asImport))+len(s.mentionsOf("<"+to, asDefinition)) > 0 {
		return nil
	}
	splices := renamed(s.mentionsOf(n.Name.Value, AsCall|AsTable|asTemplate|AsExample), to)
	splices = append(splices, replaceToken(n.Name, to))
	return s.fix(changeTitle(len(splices), to), splices...)
}

// rewriteCalls makes one fix of what rewrite returns for each call of the name at
// the site. There is none unless that suits all the calls.
func (s Site) rewriteCalls(to string, rewrite func(*node) (Splice, bool)) []Fix {
	var splices []Splice
	for _, m := range s.mentionsOf(s.name(), AsCall|AsTable) {
		splice, ok := rewrite(m.node)
		if !ok || m.role != AsCall {
			return nil
		}
		splices = append(splices, splice)
	}
	return s.fix(changeTitle(len(splices), to), splices...)
}

// WriteEndOfInput turns the calls of an undefined EOF into a test for the end.
func (s Site) WriteEndOfInput() []Fix {
	return s.rewriteCalls("!.", func(n *node) (Splice, bool) {
		if len(n.Suffixes) > 0 {
			return replaceToken(n.Atom, "(!.)"), true
		}
		return replaceToken(n.Atom, "!."), true
	})
}

// WriteLabel turns label:Rule, which reads as a call and a tag, into a link.
func (s Site) WriteLabel() []Fix {
	return s.rewriteCalls("$"+s.name()+"(...)", func(n *node) (Splice, bool) {
		if n.place+1 == len(n.siblings()) {
			return Splice{}, false
		}
		tag := n.siblings()[n.place+1].Atom
		rule, found := strings.CutPrefix(tag.Value, ":")
		isName := (&scanner{text: rule}).ruleNameLength() == len(rule) && rule != n.Atom.Value
		return Splice{n.Atom.Pos.Offset, End(tag), "$" + n.Atom.Value + "(" + rule + ")"}, found && isName && tag.Pos.Offset == End(n.Atom)
	})
}

// WriteCaseFlag joins each call of an undefined i to the literal or class before it.
func (s Site) WriteCaseFlag() []Fix {
	var splices []Splice
	for _, m := range s.mentionsOf("i", AsCall|AsTable|asParameter) {
		if m.role != AsCall || m.node.place == 0 {
			return nil
		}
		before := m.node.siblings()[m.node.place-1].Atom
		if _, caseless := Caseless(before); caseless || before.Type != Literal && before.Type != Class || End(before) != s.blanksBefore(m.Pos.Offset) {
			return nil
		}
		splices = append(splices, Splice{End(before), m.Pos.Offset, ""})
	}
	if splices == nil {
		return nil
	}
	return []Fix{{"Remove the blank before i, to ignore case", splices}}
}

// renameRuleI gives the rule i another name, so that an i which touches a literal
// or class becomes its flag.
func (s Site) renameRuleI() []Fix {
	if len(s.mentionsOf("i", asImport|asParameter)) > 0 {
		return nil
	}
	to := "i_"
	for len(s.index().mentions[to]) > 0 {
		to += "_"
	}
	var others []mention
	for _, m := range s.mentionsOf("i", AsCall|AsTable|AsExample|asDefinition) {
		var before Token
		if m.role == AsCall && m.node.place > 0 {
			before = m.node.siblings()[m.node.place-1].Atom
		}
		switch {
		case End(before) != m.Pos.Offset || before.Type != Literal && before.Type != Class && before.Type != Quoted:
			others = append(others, m)
		case before.Type == Quoted || m.node.parent.isTemplateUse():
			return nil // a call cannot ignore case, and a template would lose an argument
		}
	}
	return s.fix("Rename the rule i to "+to+", so that this i ignores case", renamed(others, to)...)
}

// cutDecl removes a declaration, with any semicolons after it.
func (o *Outline) cutDecl(d *Decl) Splice {
	end := d.End
	for strings.HasPrefix(o.text[o.nextToken(end):], ";") {
		end = o.nextToken(end) + 1
	}
	return o.cut(d.Start, end)
}

// definitions returns the declarations of the rule whose name is at the site, or
// nil if <def> defines it too, or if they define other rules with <def>.
func (s Site) definitions() (decls []*Decl) {
	d := s.decl()
	if d == nil || d.Rule == nil || d.Rule.Name.Pos.Offset != s.At || IsTemplate(d.Rule.Name) {
		return nil
	}
	for _, m := range s.mentionsOf(d.Rule.Name.Value, asDefinition) {
		if s.holdsDef(m.decl.Start, m.decl.End) {
			return nil
		}
		decls = append(decls, m.decl)
	}
	return decls
}

// RemoveRule removes the rule whose name is at the site, unless the file mentions it elsewhere.
func (s Site) RemoveRule() []Fix {
	decls := s.definitions()
	if decls == nil {
		return nil
	}
	name := decls[0].Rule.Name.Value
	for _, m := range s.mentionsOf(name, AsCall|AsTable) {
		if !slices.Contains(decls, m.decl) {
			return nil
		}
	}
	var splices []Splice
	for _, d := range decls {
		splices = append(splices, s.cutDecl(d))
	}
	return s.fix("Remove the rule "+name, splices...)
}

// RemoveDefinition removes the definition at the site, or the one that it replaces.
func (s Site) RemoveDefinition() (fixes []Fix) {
	decls := s.definitions()
	i := slices.Index(decls, s.decl())
	if i < 1 {
		return nil
	}
	// The first rule stays, since parsing starts there.
	if slices.ContainsFunc(s.index().Decls, func(d Decl) bool { return d.Start < decls[i-1].Start && d.Rule != nil && !IsTemplate(d.Rule.Name) }) {
		fixes = s.fix("Remove the earlier definition", s.cutDecl(decls[i-1]))
	}
	return append(fixes, s.fix("Remove this definition", s.cutDecl(decls[i]))...)
}

// RemoveImport removes the imported name at the site, unless the file mentions it elsewhere.
func (s Site) RemoveImport() []Fix {
	d := s.decl()
	if d == nil || d.Import == nil {
		return nil
	}
	names := d.Import.Names
	i := slices.IndexFunc(names, func(n ImportedName) bool { return n.Alias.Pos.Offset == s.At })
	if i < 0 || len(s.mentionsOf(names[i].Alias.Value, AsCall|AsTable|asTemplate|AsExample|asImport)) > 1 {
		return nil
	}
	title := "Remove the import of " + names[i].Alias.Value
	switch {
	case len(names) == 1:
		return s.fix(title, s.cutDecl(d))
	case i == 0:
		return s.fix(title, s.cut(names[0].Name.Pos.Offset, s.nextToken(End(names[0].Alias))+len(",")))
	}
	return s.fix(title, s.cut(s.nextToken(End(names[i-1].Alias)), End(names[i].Alias)))
}

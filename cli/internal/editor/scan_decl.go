package editor

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

// These classify the inside of the declarations that the scanner reads whole.

func (s *scanner) importDecl(d syntax.Decl, comments []syntax.Comment) {
	path, _ := syntax.Unquote(d.Import.Path)
	decl := Import{Span: Span{d.Start, d.End}, Path: path, PathSpan: spanOf(d.Import.Path)}
	for _, n := range d.Import.Names {
		name, alias := named(n.Name, Rule, Exported), named(n.Alias, Rule, Imported)
		if s.used["<"+alias.Name] && !s.used[alias.Name] {
			name.Kind, name.Name = Template, "<"+name.Name
			alias.Kind, alias.Name = Template, "<"+alias.Name
		}
		if name.Span == alias.Span {
			name = alias
		} else {
			s.Tokens = append(s.Tokens, name)
			s.keywordAfter(name.End, "as", comments)
		}
		s.Tokens, decl.Names = append(s.Tokens, alias), append(decl.Names, ImportedName{name, alias})
	}
	s.keywordAfter(decl.Names[len(decl.Names)-1].Alias.End, "from", comments)
	s.add(decl.PathSpan.Start, len(d.Import.Path.Value), Literal)
	s.Imports = append(s.Imports, decl)
}

// keywordAfter adds a word that follows an offset, past blanks and comments.
func (s *scanner) keywordAfter(at int, word string, comments []syntax.Comment) {
	for !bytes.HasPrefix(s.Text[at:], []byte(word)) {
		i, found := slices.BinarySearchFunc(comments, at, func(c syntax.Comment, at int) int { return cmp.Compare(c.Start, at) })
		if found {
			at += len(comments[i].Text)
		} else {
			at++
		}
	}
	s.add(at, len(word), Keyword)
}

func (s *scanner) example(d syntax.Decl) {
	x := d.Example
	for i, name := range x.Rules {
		if i > 0 || x.Negated {
			s.add(name.Pos.Offset-1, 1, Operator)
		}
		s.Tokens = append(s.Tokens, named(name, Rule, Use))
	}
	if x.Digest != "" {
		s.add(x.DigestAt-len("~"), len("~"+x.Digest), Number)
	}
	text := strings.TrimLeft(string(s.Text[x.DigestAt+len(x.Digest):d.End]), " \t\u3000")
	s.add(d.End-len(text), len(text), ExampleText)
}

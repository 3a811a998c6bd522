package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

// Scan reads a grammar's text with the scanner that nezir uses. What is not
// Nez gets no token.
func Scan(text []byte) *File {
	parsed := syntax.Skim(string(text))
	s := scanner{File: &File{Text: text}, defined: map[string]bool{}, used: map[string]bool{}}
	s.declare(parsed)
	for _, c := range parsed.Comments {
		s.add(c.Start, len(c.Text), Comment)
	}
	docs := outerDocs(parsed, text)
	next := 0
	for i, d := range parsed.Decls {
		for ; parsed.Tokens[next].Pos.Offset < d.Start; next++ {
			s.token(parsed.Tokens, next)
		}
		switch {
		case d.Rule != nil:
			s.enterRule(d, docs[i])
		case d.Import != nil:
			s.importDecl(d, parsed.Comments)
		case d.Example != nil:
			s.example(d)
		default:
			s.add(d.Start+len("format"), d.End-d.Start-len("format"), Literal)
		}
		for ; next < len(parsed.Tokens) && parsed.Tokens[next].Pos.Offset < d.End; next++ {
			s.token(parsed.Tokens, next)
		}
		s.heading, s.parameters = nil, nil
	}
	for ; next < len(parsed.Tokens); next++ {
		s.token(parsed.Tokens, next)
	}
	slices.SortFunc(s.Tokens, func(a, b Token) int { return cmp.Compare(a.Start, b.Start) })
	return s.File
}

// outerDocs returns the comment of each declaration, without those inside it.
func outerDocs(parsed *syntax.File, text []byte) [][]string {
	outer := &syntax.File{Decls: parsed.Decls}
	decls := parsed.Decls
	for _, c := range parsed.Comments {
		for len(decls) > 0 && decls[0].End <= c.Start {
			decls = decls[1:]
		}
		if len(decls) == 0 || c.Start < decls[0].Start {
			outer.Comments = append(outer.Comments, c)
		}
	}
	_, docs := outer.Documentation(text)
	return docs
}

type scanner struct {
	*File
	// The names of the file's rules, imported ones included. They decide whether a
	// quoted name or a bit pattern is a call.
	defined map[string]bool
	used    map[string]bool // the names outside imports

	// Of the rule being read: the names that it defines, by offset, and its parameters.
	heading    map[int]Token
	parameters map[string]bool
}

func (s *scanner) declare(parsed *syntax.File) {
	for _, d := range parsed.Decls {
		switch {
		case d.Rule != nil:
			s.defined[nameOf(d.Rule.Name)] = true
		case d.Import != nil:
			for _, n := range d.Import.Names {
				s.defined[nameOf(n.Alias)] = true
			}
		}
	}
	for i, t := range parsed.Tokens {
		if t.Type == syntax.Argument && parsed.Tokens[i-1].Value == "<def" {
			s.defined[nameOf(t)] = true
		}
		s.used[t.Value] = true
	}
}

func nameOf(t syntax.Token) string { return syntax.CanonicalName(t.Value) }

func spanOf(t syntax.Token) Span { return Span{t.Pos.Offset, syntax.End(t)} }

func named(t syntax.Token, kind Kind, role Role) Token {
	token := Token{spanOf(t), kind, nameOf(t), role}
	if syntax.IsTemplate(t) {
		token.Start, token.Kind = token.Start+len("<"), Template
	}
	return token
}

func (s *scanner) add(start, length int, kind Kind) {
	if length > 0 {
		s.Tokens = append(s.Tokens, Token{Span: Span{start, start + length}, Kind: kind})
	}
}

func (s *scanner) enterRule(d syntax.Decl, doc []string) {
	decl := Declaration{Span: Span{d.Start, d.End}, Name: named(d.Rule.Name, Rule, Definition), Doc: doc}
	s.heading, s.parameters = map[int]Token{d.Rule.Name.Pos.Offset: decl.Name}, map[string]bool{}
	for _, p := range d.Rule.Parameters {
		t := named(p.Token, Parameter, Definition)
		decl.Parameters, s.heading[t.Start], s.parameters[t.Name] = append(decl.Parameters, t), t, true
	}
	s.Declarations = append(s.Declarations, decl)
}

// token classifies tokens[i], and cuts it up if it holds a name beside its signs.
func (s *scanner) token(tokens []syntax.Token, i int) {
	t := tokens[i]
	at, n := t.Pos.Offset, len(t.Value)
	if syntax.IsTemplate(t) {
		s.add(at, len("<"), Operator)
	}
	if definition, found := s.heading[at]; found && t.Type != syntax.Invalid {
		s.Tokens = append(s.Tokens, definition)
		return
	}
	switch t.Type {
	case syntax.Invalid:
	case syntax.Name, syntax.Quoted:
		if t.Type == syntax.Quoted && i >= 2 && tokens[i-2].Value == "<exists" {
			s.add(at, n, Literal) // the text of <exists A "x"> is never a call
		} else {
			s.Tokens = append(s.Tokens, s.atom(t))
		}
	case syntax.Argument:
		s.argument(t, tokens[i-1].Value)
	case syntax.Literal, syntax.Replacement:
		s.add(at, n, Literal)
	case syntax.Class, syntax.Dot:
		s.add(at, n, Class)
	case syntax.Number, syntax.CodePoint:
		s.add(at, n, Number)
	case syntax.Tag:
		s.signed(t, t.Value[1:], Tag)
	case syntax.Modifier, syntax.Whole:
		s.add(at, n-len(strings.TrimLeft(t.Value, lowercase)), Keyword)
	default:
		s.operator(t)
	}
}

const lowercase = "abcdefghijklmnopqrstuvwxyz"

func (s *scanner) atom(t syntax.Token) Token {
	_, caseless := syntax.Caseless(t)
	switch {
	case s.parameters[t.Value]:
		return named(t, Parameter, Use)
	case t.Type == syntax.Quoted && (caseless || !s.defined[nameOf(t)]):
		return Token{Span: spanOf(t), Kind: Literal}
	case syntax.IsBitPattern(t.Value) && !s.defined[t.Value]:
		return Token{Span: spanOf(t), Kind: Number}
	}
	return named(t, Rule, Use)
}

// argument classifies what follows an operator's word, or the ! of a condition.
func (s *scanner) argument(t syntax.Token, before string) {
	switch before {
	case "<name", "<token":
		s.add(t.Pos.Offset, len(t.Value), Literal)
	case "<scan":
		s.add(t.Pos.Offset, len(t.Value), Number)
	case "<on", "<with", "<without", "<if", "!":
		s.Tokens = append(s.Tokens, named(t, Condition, Use))
	case "<def":
		s.Tokens = append(s.Tokens, named(t, Rule, Definition))
	default:
		s.Tokens = append(s.Tokens, named(t, Rule, Use))
	}
}

func (s *scanner) operator(t syntax.Token) {
	at, n := t.Pos.Offset, len(t.Value)
	switch {
	case syntax.IsTemplate(t):
		s.Tokens = append(s.Tokens, named(t, Template, Use))
	case t.Value[0] == '<' && n > 1 && strings.Trim(t.Value[1:], lowercase) == "":
		s.add(at, 1, Operator)
		s.add(at+1, n-1, Keyword)
	case strings.Contains(t.Value, "$") && strings.Trim(t.Value, "{$(") != "":
		s.signed(t, strings.Trim(t.Value, "{$("), Label)
	default:
		s.add(at, n, Operator)
	}
}

// signed adds a token such as #Tag or $label( in parts: the name, and the signs around it.
func (s *scanner) signed(t syntax.Token, name string, kind Kind) {
	start := t.Pos.Offset + strings.LastIndex(t.Value, name)
	end := start + len(name)
	s.add(t.Pos.Offset, start-t.Pos.Offset, Operator)
	s.Tokens = append(s.Tokens, Token{Span{start, end}, kind, name, Use})
	s.add(end, syntax.End(t)-end, Operator)
}

package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// keyword scans a reserved word, and the declaration that it starts.
func (s *scanner) keyword(word string) {
	start, known, comments := s.at, len(s.problems), len(s.comments)
	midLine := !s.startsLine(start)
	if !strings.HasPrefix(strings.TrimLeft(s.rest()[len(word):], blank), "=") && (!midLine || !s.wantsExpression()) {
		d := s.declaration(word)
		if !midLine || len(s.problems) == known {
			s.wholes[start], s.at = d, start
			s.emit(Whole, d.End-start)
			return
		}
	}
	// It is meant as a name, and is read as one so that it causes no other error.
	s.at, s.problems, s.comments = start, s.problems[:known], s.comments[:comments]
	s.reserved(start, word)
	s.emit(Name, len(word))
}

// reserved reports the first use of a keyword as a name.
func (s *scanner) reserved(offset int, word string) {
	if !slices.Contains(s.misused, word) {
		s.misused = append(s.misused, word)
		s.errorf(offset, "%s is a reserved word and cannot name a rule; rename it, as in %s", word, strings.ToUpper(word[:1])+word[1:])
	}
}

// startsLine reports whether no token stands before the offset on its line.
func (s *scanner) startsLine(offset int) bool {
	i := len(s.tokens) - 1
	for i >= 0 && (s.tokens[i].Pos.Offset >= offset || s.tokens[i].Type == Modifier) {
		i--
	}
	return i < 0 || s.tokens[i].Type == semicolon || strings.Contains(s.text[End(s.tokens[i]):offset], "\n")
}

// wantsExpression reports whether the last token must be followed by an expression.
func (s *scanner) wantsExpression() bool {
	return slices.Contains([]lexer.TokenType{equals, slash, prefix, open, word}, s.tokens[len(s.tokens)-1].Type)
}

// declaration scans a declaration that starts with a keyword. Such a
// declaration holds free text, which does not divide into tokens.
func (s *scanner) declaration(keyword string) Decl {
	d := Decl{Start: s.at}
	s.at += len(keyword)
	s.at += s.run(0, blank)
	switch keyword {
	case "example":
		d.Example = s.example()
	case "format":
		if s.format() {
			d.Format = s.text[d.Start:s.at]
		}
	case "import":
		d.Import = s.importDecl()
	default:
		s.errorf(d.Start, "%s is a reserved word; a declaration is a rule, an import, an example or a format", keyword)
	}
	if !d.isRead() {
		s.abandon(d.Start)
	}
	d.End = s.at
	return d
}

// abandon passes over the rest of the line on which a declaration went wrong,
// unless that is a later line, with a rule of its own.
func (s *scanner) abandon(start int) {
	end := start + strings.LastIndexByte(s.text[start:s.at], '\n')
	pastComments := len(s.comments) == 0 || s.comments[len(s.comments)-1].End() <= end
	if end >= start && pastComments && ruleStart.MatchString(s.text[end+1:]) {
		s.at = end
	} else {
		s.at += len(s.line())
	}
}

func (s *scanner) accept(text string) bool {
	found := strings.HasPrefix(s.rest(), text)
	if found {
		s.at += len(text)
	}
	return found
}

// isRead reports whether the scanner could read a declaration.
func (d Decl) isRead() bool { return d.Import != nil || d.Example != nil || d.Format != "" }

// ruleName takes the plain or quoted name ahead. Without one, the token is empty.
func (s *scanner) ruleName() Token {
	name := Token{Type: Name, Value: s.rest()[:s.ruleNameLength()], Pos: lexer.Position{Offset: s.at}}
	if strings.HasPrefix(name.Value, `"`) {
		name.Type = Quoted
	}
	s.at += len(name.Value)
	return name
}

// importDecl scans A, B as C from 'file.nez'.
func (s *scanner) importDecl() *Import {
	const form = "an import is written: import A, B as C from 'file.nez'"
	acceptWord := func(word string) bool {
		s.skipSpace()
		return s.run(0, nameChars) == len(word) && s.accept(word)
	}
	d := &Import{}
	for more := true; more; more = s.accept(",") {
		s.skipSpace()
		name := s.ruleName()
		alias := name
		if name.Value != "" && acceptWord("as") {
			s.skipSpace()
			alias = s.ruleName()
		}
		if alias.Value == "" {
			s.errorf(s.at, form)
			return nil
		}
		d.Names = append(d.Names, ImportedName{name, alias})
		s.skipSpace()
	}
	n := 0
	if acceptWord("from") {
		s.skipSpace()
		if rest := s.rest(); strings.HasPrefix(rest, "'") || strings.HasPrefix(rest, `"`) {
			n = s.delimitedLength(rest[0])
		}
	}
	if n == 0 {
		s.errorf(s.at, form)
		return nil
	}
	d.Path = Token{Type: Literal, Value: s.rest()[:n], Pos: lexer.Position{Offset: s.at}}
	s.at += n
	return d
}

func (s *scanner) example() *Example {
	x := &Example{Negated: s.accept("!")}
	for {
		name := s.ruleName()
		if name.Value == "" {
			s.errorf(s.at, "an example needs the name of a rule here")
			return nil
		}
		x.Rules = append(x.Rules, name)
		if !s.accept("&") {
			break
		}
	}
	x.DigestAt = s.at
	s.at += s.run(0, blank)
	if strings.HasPrefix(s.rest(), "~") {
		line, n := s.line(), 1+s.run(1, hexDigits)
		if n > 1 && (n == len(line) || s.run(n, blank) > 0 || fence(line[n:]) != "") {
			x.Digest, x.DigestAt = line[1:n], s.at+1
			s.at += n
			s.at += s.run(0, blank)
		}
	}
	x.Text = s.line()
	if x.Fence = fence(x.Text); x.Fence == "" {
		s.at += len(x.Text)
		return x
	}
	s.at += len(x.Text)
	for start := s.at; s.accept("\n"); s.at += len(s.line()) {
		if after, found := strings.CutPrefix(s.line(), x.Fence); found && endsDeclaration(after) {
			x.Text = strings.TrimPrefix(s.text[start:s.at-1], "\n")
			s.at += len(x.Fence)
			return x
		}
	}
	s.errorf(x.Rules[0].Pos.Offset, "this example is not closed with %s on a line of its own", x.Fence)
	return nil
}

// endsDeclaration reports whether the rest of a line holds nothing that matters.
func endsDeclaration(rest string) bool {
	rest = strings.TrimLeft(rest, blank+";")
	return rest == "" || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "/*")
}

// fence returns the three quotes that line consists of, or "".
func fence(line string) string {
	switch line = strings.TrimRight(line, blank); line {
	case "'''", "```", `"""`:
		return line
	}
	return ""
}

// format scans #Tag[*] `template`.
func (s *scanner) format() bool {
	if s.accept("#") || s.accept(":") {
		s.at += s.run(0, nameChars+"$")
	} else {
		s.at += s.run(0, nameChars)
	}
	s.at += s.run(0, blank)
	if strings.HasPrefix(s.rest(), "[") {
		s.at += s.delimitedLength(']')
	}
	s.at += s.run(0, blank+"\n")
	start := s.at
	if !s.accept("`") {
		s.errorf(s.at, "a format is written: format #Tag[*] `template`")
		return false
	}
	// Backquotes and $[ ] nest in turns, so an odd depth is inside a template.
	for depth := 1; depth > 0; {
		inTemplate := depth%2 == 1
		switch {
		case s.at == len(s.text):
			s.errorf(start, "this template is not closed with `")
			return false
		case s.accept("\\`") || s.accept(`\\`) || s.accept("$$"):
		case inTemplate && s.accept("$[") || !inTemplate && s.accept("`"):
			depth++
		case inTemplate && s.accept("`") || !inTemplate && s.accept("]"):
			depth--
		default:
			s.at++
		}
	}
	return true
}

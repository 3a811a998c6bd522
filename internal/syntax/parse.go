package syntax

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/internal/replay"
	"github.com/neztrans/neztrans/internal/source"
)

// MaxNesting bounds how deep brackets, prefixes and suffixes nest in a rule.
const MaxNesting = 10_000

// maxTokens bounds the time and memory that reading a grammar takes.
const maxTokens = 200_000

var ruleParser = sync.OnceValue(func() *participle.Parser[Rule] {
	return participle.MustBuild[Rule](participle.Lexer(vocabulary()), participle.UseLookahead(0))
})

// Parse reads a grammar, given as UTF-8 with LF line ends. It returns what it
// could read even where there are errors.
func Parse(text string) (*File, []Problem) { return read(scanner{text: text}) }

// Skim is like [Parse], and several times as fast, but gives a rule only its Name and Parameters.
func Skim(text string) *File {
	f, _ := read(scanner{text: text, skim: true})
	return f
}

func read(s scanner) (*File, []Problem) {
	f, problems := parse(s)
	// An annotation with nested brackets is tried only where the text makes no
	// sense without one, since a class may hold an unpaired [.
	if errorCount(problems) == 0 {
		return f, problems
	}
	if other, _ := parse(scanner{text: s.text, nestedAnnotations: true, skim: true}); slices.Equal(other.Tokens, f.Tokens) {
		return f, problems // the text has no such annotation
	}
	s.nestedAnnotations = true
	if other, fewer := parse(s); errorCount(fewer) < errorCount(problems) {
		return other, fewer
	}
	return f, problems
}

func errorCount(problems []Problem) int {
	return len(slices.DeleteFunc(slices.Clone(problems), func(p Problem) bool { return p.Warning }))
}

func parse(s scanner) (*File, []Problem) {
	s.wholes = map[int]Decl{}
	if !s.scan() {
		return &File{}, s.problems
	}
	s.joinCaseFlags()
	f := &File{Comments: s.comments, Tokens: s.tokens}
	for rest := s.tokens; len(rest) > 0; {
		n := 1
		switch first := rest[0]; first.Type {
		case semicolon:
		case Whole:
			if d := s.wholes[first.Pos.Offset]; d.isRead() {
				f.Decls = append(f.Decls, d)
			}
		default:
			n = ruleLength(rest)
			if r := s.rule(rest[:n]); r != nil {
				f.Decls = append(f.Decls, Decl{Start: first.Pos.Offset, End: End(rest[n-1]), Rule: r})
			}
		}
		rest = rest[n:]
	}
	return f, s.problems
}

// head returns where the name and the = are if tokens start a rule, and
// otherwise how many tokens are known not to start one.
func head(tokens []Token) (name, n int, ok bool) {
	for name < len(tokens) && tokens[name].Type == Modifier {
		name++
	}
	n = name + 1
	switch {
	case name < len(tokens) && IsTemplate(tokens[name]):
		for n < len(tokens) && tokens[n].Type == Name {
			n++
		}
		if n == len(tokens) || tokens[n].Value != ">" {
			return 0, name + 1, false
		}
		n++
	case name == len(tokens) || tokens[name].Type != Name && tokens[name].Type != Quoted:
		return 0, max(name, 1), false
	}
	for n < len(tokens) && tokens[n].Type == Class {
		n++
	}
	return name, n, n < len(tokens) && tokens[n].Type == equals
}

// ruleLength returns the number of tokens before the next declaration.
func ruleLength(tokens []Token) int {
	_, n, _ := head(tokens)
	for n < len(tokens) && tokens[n].Type != Whole {
		_, skip, ok := head(tokens[n:])
		if ok {
			break
		}
		n += skip
	}
	return n
}

func (s *scanner) rule(tokens []Token) *Rule {
	name, heading, ok := head(tokens)
	reported := slices.ContainsFunc(tokens, func(t Token) bool { return t.Type == Invalid })
	if !ok {
		if !reported {
			s.errorf(tokens[0].Pos.Offset, "expected a rule (Name = expression), an import, an example or a format")
		}
		return nil
	}
	broken := &Rule{Name: tokens[name]}
	for _, t := range tokens[name+1 : heading] {
		if t.Type == Name {
			broken.Parameters = append(broken.Parameters, ParameterName{t})
		}
	}
	if reported || !s.balanced(tokens) || s.skim {
		return broken
	}
	end := End(tokens[len(tokens)-1])
	r, err := replay.Parse(ruleParser(), append(slices.Clip(tokens), lexer.EOFToken(lexer.Position{Offset: end})))
	if err == nil {
		return r
	}
	at := end
	if failure := participle.Error(nil); errors.As(err, &failure) {
		at = failure.Position().Offset
	}
	s.explain(tokens, at)
	return broken
}

// explain reports the token at which participle stopped.
func (s *scanner) explain(tokens []Token, at int) {
	i := slices.IndexFunc(tokens, func(t Token) bool { return t.Pos.Offset >= at })
	if i < 0 {
		i = len(tokens)
	}
	before := tokens[max(i, 1)-1]
	switch {
	case i < len(tokens) && tokens[i].Type == Modifier:
		s.reserved(at, tokens[i].Value)
	case before.Type == slash || before.Type == equals || before.Type == prefix:
		s.errorf(End(before), "expected an expression after %s (write '' for the empty one)", before.Value)
	case i == len(tokens):
		s.errorf(at, "the rule ends too soon")
	default:
		s.errorf(at, "unexpected %s", source.Printable(tokens[i].Value))
	}
}

// balanced checks that brackets pair up and stay within MaxNesting.
func (s *scanner) balanced(tokens []Token) bool {
	var pending []Token
	for _, t := range tokens {
		switch {
		case t.Type == open || t.Type == word:
			pending = append(pending, t)
			if len(pending) > MaxNesting {
				s.problems = append(s.problems, TooDeep(t.Pos.Offset))
				return false
			}
		case t.Type != closer:
		case len(pending) == 0:
			s.errorf(t.Pos.Offset, "this %s closes nothing", t.Value)
			return false
		default:
			last := pending[len(pending)-1]
			if t.Value != closerOf(last) {
				s.errorf(t.Pos.Offset, "expected %s to close %s, found %s", closerOf(last), last.Value, t.Value)
				return false
			}
			pending = pending[:len(pending)-1]
		}
	}
	if len(pending) > 0 {
		last := pending[len(pending)-1]
		s.errorf(last.Pos.Offset, "this %s is not closed with %s", last.Value, closerOf(last))
	}
	return len(pending) == 0
}

// TooDeep is the problem of passing MaxNesting at an offset.
func TooDeep(offset int) Problem {
	return Problem{Offset: offset, Code: "limit", Message: "expressions nest more than 10000 deep; move a part into its own rule"}
}

func closerOf(t Token) string {
	switch {
	case t.Type == word:
		return ">"
	case strings.HasSuffix(t.Value, "("):
		return ")"
	}
	return "}"
}

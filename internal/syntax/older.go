package syntax

import (
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// These scan the older spellings that need more than a look at the next byte.

var (
	linkIndex       = regexp.MustCompile(`^@\[-?[0-9]+\]`)
	expressionStart = regexp.MustCompile("^[\\w'\"`\\[({<$.^!&~@#]")
	ruleStart       = regexp.MustCompile(`^(\w+|"(\\.|[^"\\])*"|<[\w\s]+>)\s*(\[[^\n=]*\]\s*)?=`)
)

// indexedLinkLength returns the length of the @[0] ahead, or 0. With no expression
// after it, that is a link to a class.
func (s *scanner) indexedLinkLength() int {
	n := len(linkIndex.FindString(s.rest()))
	if n == 0 {
		return 0
	}
	after := scanner{text: s.text, at: s.at + n}
	after.skipSpace()
	rest := after.rest()
	if !expressionStart.MatchString(rest) || ruleStart.MatchString(rest) || IsKeyword(rest[:after.run(0, nameChars)]) {
		return 0
	}
	return n
}

// annotationLength returns the length of the annotation ahead, or 0. It stands
// between a name and an =, or another annotation.
func (s *scanner) annotationLength() int {
	const longest = 4 << 10 // keeps scanning linear
	if !s.nestedAnnotations || len(s.tokens) == 0 || !slices.Contains([]lexer.TokenType{Name, Quoted, Class}, s.tokens[len(s.tokens)-1].Type) {
		return 0
	}
	rest := s.rest()
	first, depth := 0, 0
	for i, c := range []byte(rest[:min(len(rest), longest)]) {
		switch {
		case c == '[':
			depth++
		case c == ']' && depth > 0:
			depth--
			if depth == 0 && first == 0 {
				first = i + 1
			}
		case depth > 0 || strings.IndexByte(" \t\n", c) >= 0:
		case c == '=':
			return first
		default:
			return 0
		}
	}
	return 0
}

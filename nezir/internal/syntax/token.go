package syntax

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2/lexer"
)

// The types of tokens.
const (
	Name        lexer.TokenType = iota + 1
	Quoted                      // "text"
	Literal                     // 'text', 'text'i
	Class                       // [a-z], ^[a-z], [a-z]i
	Dot                         // .
	Number                      // 0x41, 110xxxxx
	CodePoint                   // U+00E9
	Tag                         // #Tag, :Tag
	Replacement                 // `text`

	prefix
	suffix
	open
	closer
	word     // <symbol
	negation // the ! of <if !C>
	argument
	slash
	equals
	semicolon
	modifier // public, inline
	whole    // a declaration that the scanner reads by itself
	invalid  // already reported
)

// vocabulary names the token types for participle, which is handed tokens
// rather than text.
type vocabulary struct{}

func (vocabulary) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": Name, "Quoted": Quoted, "Literal": Literal, "Class": Class,
		"Dot": Dot, "Number": Number, "CodePoint": CodePoint, "Tag": Tag, "Replacement": Replacement,
		"Prefix": prefix, "Suffix": suffix, "Open": open, "Close": closer,
		"Word": word, "Negation": negation, "Argument": argument,
		"Slash": slash, "Equals": equals, "Semicolon": semicolon, "Modifier": modifier,
	}
}

func (vocabulary) Lex(string, io.Reader) (lexer.Lexer, error) {
	return nil, errors.ErrUnsupported
}

// A tokenList feeds the tokens of one rule to participle.
type tokenList struct {
	tokens []Token
	end    int
}

func (l *tokenList) Next() (Token, error) {
	if len(l.tokens) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: l.end}), nil
	}
	t := l.tokens[0]
	l.tokens = l.tokens[1:]
	return t, nil
}

// End returns the offset just after t.
func End(t Token) int { return t.Pos.Offset + len(t.Value) }

// Package replay runs a participle parser on tokens that have been read already.
package replay

import (
	"errors"
	"io"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A Vocabulary names the types of token for a parser that only [Parse] runs.
type Vocabulary map[string]lexer.TokenType

// Symbols returns v.
func (v Vocabulary) Symbols() map[string]lexer.TokenType { return v }

// Lex always fails.
func (Vocabulary) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// Parse parses tokens, of which the last is the end of the file.
func Parse[G any](parser *participle.Parser[G], tokens []lexer.Token) (*G, error) {
	stream, err := lexer.Upgrade((*tokenList)(&tokens))
	if err != nil {
		return nil, err
	}
	return parser.ParseFromLexer(stream)
}

type tokenList []lexer.Token

func (l *tokenList) Next() (lexer.Token, error) {
	next := (*l)[0]
	if !next.EOF() {
		*l = (*l)[1:]
	}
	return next, nil
}

package peggy

import (
	"errors"
	"fmt"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/internal/replay"
)

// The notation of Peggy 5, which includes that of PEG.js 0.10.
type (
	fileSyntax struct {
		Imports      []importSyntax `parser:"@@*"`
		Initializers []codeSyntax   `parser:"(@@ ';'*)*"`
		Rules        []*ruleSyntax  `parser:"@@*"`
	}
	importSyntax struct {
		Pos    lexer.Position
		Module string `parser:"'import':Name (Name | Code | '*' | ',')* @String ';'*"`
	}
	codeSyntax struct {
		Pos  lexer.Position
		Text string `parser:"@Code"`
	}
	ruleSyntax struct {
		Tokens      []lexer.Token
		Name        string        `parser:"@RuleName"`
		DisplayName string        `parser:"@String? '='"`
		Body        *choiceSyntax `parser:"@@ ';'*"`
	}
	choiceSyntax struct {
		Pos          lexer.Position
		Alternatives []*sequenceSyntax `parser:"@@ ('/' @@)*"`
	}
	sequenceSyntax struct {
		Pos      lexer.Position
		Elements []*elementSyntax `parser:"@@+"`
		Action   *codeSyntax      `parser:"@@?"`
	}
	elementSyntax struct {
		Pos     lexer.Position
		Plucked bool           `parser:"@'@'?"`
		Label   string         `parser:"(@Label ':')?"`
		Prefix  string         `parser:"((?! ('&' | '!') Code) @('$' | '&' | '!'))?"`
		Primary *primarySyntax `parser:"@@"`
		Suffix  string         `parser:"( @('?' | '*' | '+')"`
		Repeat  *repeatSyntax  `parser:"| @@ )?"`
	}
	repeatSyntax struct {
		Pos       lexer.Position
		Least     string        `parser:"OpeningBar @(Integer | Name | Code)?"`
		Range     bool          `parser:"(@('.' '.')"`
		Most      string        `parser:" @(Integer | Name | Code)?)?"`
		Delimiter *choiceSyntax `parser:"(',' @@)? '|':Punctuation"`
	}
	primarySyntax struct {
		Pos       lexer.Position
		Call      string        `parser:"  @Name"`
		Literal   string        `parser:"| @String"`
		Class     string        `parser:"| @Class"`
		Any       bool          `parser:"| @'.'"`
		Group     *choiceSyntax `parser:"| '(' @@ ')'"`
		Sign      string        `parser:"| @('&' | '!')"`
		Predicate *codeSyntax   `parser:"  @@"`
	}
)

var parser = sync.OnceValue(func() *participle.Parser[fileSyntax] {
	return participle.MustBuild[fileSyntax](participle.Lexer(replay.Vocabulary(symbols)), participle.UseLookahead(0))
})

func parseTokens(tokens []lexer.Token) (*fileSyntax, *syntaxError) {
	file, err := replay.Parse(parser(), tokens)
	if err == nil {
		return file, nil
	}
	offset := 0
	if failure, ok := errors.AsType[participle.Error](err); ok {
		offset = failure.Position().Offset
	}
	i := 0
	for tokens[i].Pos.Offset < offset {
		i++
	}
	message := "unexpected " + describe(tokens[i])
	if i > 0 && tokens[i-1].Type == tokenPunctuation {
		message += " after " + describe(tokens[i-1])
	}
	return nil, &syntaxError{offset, "syntax", message}
}

func describe(t lexer.Token) string {
	switch t.Type {
	case lexer.EOF:
		return "end of file"
	case tokenCode:
		return "code block"
	case tokenRuleName:
		return "start of the rule " + t.Value
	default:
		return fmt.Sprintf("%.40q", t.Value)
	}
}

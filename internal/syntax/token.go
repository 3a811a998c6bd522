package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/internal/replay"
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
	Argument                    // the table, condition, mask or name that follows <word
	Modifier                    // public, inline
	Whole                       // a declaration that the scanner reads by itself
	Invalid                     // already reported

	prefix
	suffix
	open
	closer
	word     // <symbol
	negation // the ! of <if !C>
	slash
	equals
	semicolon
)

// vocabulary names the token types for participle, which is handed tokens
// rather than text.
func vocabulary() replay.Vocabulary {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Name": Name, "Quoted": Quoted, "Literal": Literal, "Class": Class,
		"Dot": Dot, "Number": Number, "CodePoint": CodePoint, "Tag": Tag, "Replacement": Replacement,
		"Prefix": prefix, "Suffix": suffix, "Open": open, "Close": closer,
		"Word": word, "Negation": negation, "Argument": Argument,
		"Slash": slash, "Equals": equals, "Semicolon": semicolon, "Modifier": Modifier,
	}
}

// End returns the offset just after t.
func End(t Token) int { return t.Pos.Offset + len(t.Value) }

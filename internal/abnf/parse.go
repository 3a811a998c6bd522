package abnf

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/internal/replay"
)

// Limits on a file.
const (
	maxTokens  = 200_000
	maxNesting = 200
)

// A definition is name = ... or name =/ ... It ends where the next one begins,
// so indentation does not matter.
type definition struct {
	Name lexer.Token  `parser:"@Name"`
	Sign string       `parser:"@Sign"`
	Body *alternation `parser:"@@"`
}

type alternation struct {
	Alternatives []*concatenation `parser:"@@ ('/' @@)*"`
}

type concatenation struct {
	Items []*repetition `parser:"@@+"`
}

type repetition struct {
	Pos    lexer.Position
	Count  string       `parser:"@Count?"`
	Atom   lexer.Token  `parser:"( @(Name | String | Number | Prose)"`
	Group  *alternation `parser:"| '(' @@ ')'"`
	Option *alternation `parser:"| '[' @@ ']' )"`
}

var tokenizer = lexer.MustSimple([]lexer.SimpleRule{
	{Name: "space", Pattern: `[ \t\n\f\r]+`},
	{Name: "Name", Pattern: `[A-Za-z][A-Za-z0-9-]*`},
	{Name: "Comment", Pattern: `;[^\n]*`},
	{Name: "Sign", Pattern: `=/?`},
	{Name: "Count", Pattern: `[0-9]*[*#][0-9]*|[0-9]+`},
	{Name: "String", Pattern: `(?:%[sSiI])?"[^"\n]*"`},
	{Name: "Number", Pattern: `%[bBdDxX][0-9A-Za-z.-]*`},
	{Name: "Prose", Pattern: `<[^>]*>`},
	{Name: "Mark", Pattern: `[/()\[\]]`},
	{Name: "Stray", Pattern: `(?s).`},
})

var (
	tokenType = tokenizer.Symbols()
	parser    = sync.OnceValue(func() *participle.Parser[definition] {
		return participle.MustBuild[definition](participle.Lexer(tokenizer), participle.UseLookahead(0))
	})
)

// A chunk is a definition, and the comments from the end of the one before to its own.
type chunk struct {
	*definition
	tokens []lexer.Token
	above  []lexer.Token
	inside []lexer.Token
}

var strayAdvice = map[string]string{
	"|":  "alternatives are separated by /",
	"'":  "a string has double quotes",
	`"`:  "a string ends on its own line; write %x22 for a quote",
	"_":  "a name has letters, digits and hyphens",
	":":  "a rule is written name = elements",
	"%":  "a value starts with %x, %d or %b, and a string may start with %s or %i",
	"<":  "prose ends with >",
	"\\": "ABNF has no escapes; write a value such as %x0A",
}

// parse returns the definitions of a file, and the comments after them.
func (r *reader) parse(text string) (chunks []*chunk, footer []lexer.Token) {
	tokens, ok := r.tokenize(text)
	if !ok {
		return nil, nil
	}
	var comments []lexer.Token
	// Comments between two rules belong to the first while they continue its lines.
	closeChunk := func() {
		if len(chunks) == 0 {
			return
		}
		c := chunks[len(chunks)-1]
		last := c.tokens[len(c.tokens)-1].Pos.Line
		for len(comments) > 0 && comments[0].Pos.Line <= last+1 && comments[0].Pos.Column > c.tokens[0].Pos.Column {
			last = comments[0].Pos.Line
			c.inside, comments = append(c.inside, comments[0]), comments[1:]
		}
	}
	line := 0
	for i, t := range tokens {
		switch {
		case t.Type == tokenType["Comment"]:
			comments = append(comments, t)
			continue
		case len(chunks) == 0 || t.Pos.Line > line && startsDefinition(tokens[i:]):
			closeChunk()
			chunks, comments = append(chunks, &chunk{above: comments}), nil
		}
		c := chunks[len(chunks)-1]
		c.tokens, c.inside = append(c.tokens, t), append(c.inside, comments...)
		comments, line = nil, t.Pos.Line
	}
	closeChunk()
	for _, c := range chunks {
		c.definition = r.parseDefinition(c.tokens)
	}
	return chunks, comments
}

func startsDefinition(tokens []lexer.Token) bool {
	if tokens[0].Type != tokenType["Name"] {
		return false
	}
	for _, t := range tokens[1:] {
		if t.Type != tokenType["Comment"] {
			return t.Type == tokenType["Sign"]
		}
	}
	return false
}

func (r *reader) tokenize(text string) (tokens []lexer.Token, ok bool) {
	stream, err := tokenizer.LexString("", text)
	for depth := 0; err == nil; {
		var t lexer.Token
		t, err = stream.Next()
		switch {
		case err != nil:
		case t.EOF():
			return tokens, true
		case t.Type == tokenType["Stray"]:
			var notes []string
			if advice := strayAdvice[t.Value]; advice != "" {
				notes = append(notes, advice)
			}
			r.fail(t.Pos.Offset, "syntax", fmt.Sprintf("unexpected %q", t.Value), notes...)
			return nil, false
		case t.Type == tokenType["String"] && !utf8.ValidString(t.Value):
			r.fail(t.Pos.Offset, "encoding", "this string is not UTF-8")
			return nil, false
		case t.Type == tokenType["Sign"]:
			depth = 0
		case t.Value == "(" || t.Value == "[":
			depth++
		case t.Value == ")" || t.Value == "]":
			depth = max(depth-1, 0)
		}
		if depth > maxNesting || len(tokens) == maxTokens {
			r.fail(t.Pos.Offset, "limit", fmt.Sprintf("a file may have %d tokens, and %d levels of brackets", maxTokens, maxNesting))
			return nil, false
		}
		tokens = append(tokens, t)
	}
	r.fail(0, "syntax", err.Error())
	return nil, false
}

func (r *reader) parseDefinition(tokens []lexer.Token) *definition {
	last := tokens[len(tokens)-1]
	end := last.Pos
	end.Advance(last.Value)
	d, err := replay.Parse(parser(), append(slices.Clip(tokens), lexer.EOFToken(end)))
	if err == nil {
		return d
	}
	at, message := end.Offset, "this rule is not complete"
	if e, ok := errors.AsType[participle.Error](err); ok {
		for _, t := range tokens {
			if t.Pos.Offset == e.Position().Offset {
				at, message = t.Pos.Offset, fmt.Sprintf("unexpected %q", strings.TrimSpace(t.Value))
			}
		}
	}
	r.fail(at, "syntax", message, "a rule starts a line, as in: name = 1*DIGIT [\".\" fraction] / other")
	return nil
}

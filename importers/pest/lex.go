package pest

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// lexicon names the kinds of token for participle. The scanner below finds them,
// since block comments nest.
var lexicon = lexer.MustSimple(tokenKinds)

var tokenKinds = []lexer.SimpleRule{
	{Name: "Name", Pattern: `[A-Za-z_]\w*`},
	{Name: "Tag", Pattern: `#[A-Za-z_]\w*`},
	{Name: "Number", Pattern: `-?\d+`},
	{Name: "String", Pattern: `"(?s:[^"\\]|\\.)*"`},
	{Name: "Character", Pattern: `'(?s:[^\\]|\\.[^']*)'`},
	{Name: "Sign", Pattern: `\.\.|[={}()\[\]@$!&~|?*+,^]`},
}

var tokenPatterns = func() (patterns []*regexp.Regexp) {
	for _, kind := range tokenKinds {
		patterns = append(patterns, regexp.MustCompile(`^(?:`+kind.Pattern+`)`))
	}
	return patterns
}()

type comment struct {
	lines      []string
	start, end int
	ownLine    bool // no token comes before it on its line
}

// scan splits the file into tokens, which it returns, and comments. It bounds the
// nesting of parentheses, on which the parser recurses.
func (r *reader) scan() (tokens []lexer.Token, ok bool) {
	text, depth, ownLine := r.file.Text, 0, true
	for at := 0; at < len(text); {
		rest := text[at:]
		switch {
		case strings.IndexByte(" \t\r\n", rest[0]) >= 0:
			ownLine = ownLine || rest[0] == '\n'
			at++
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"):
			lines, size := scanComment(rest)
			if size == 0 {
				r.fail(at, "syntax", "this comment is never closed")
				return nil, false
			}
			r.comments = append(r.comments, comment{lines, at, at + size, ownLine})
			at += size
		default:
			token := scanToken(rest)
			token.Pos.Offset = at
			switch token.Value {
			case "":
				r.fail(at, "syntax", noToken(rest))
				return nil, false
			case "(":
				depth++
			case ")":
				depth--
			}
			if depth > nez.MaxNesting {
				r.tooDeep(at)
				return nil, false
			}
			if r.tokens++; r.tokens > nez.MaxTokens {
				r.fail(at, "limit", fmt.Sprintf("the grammar has more than the limit of %d tokens", nez.MaxTokens))
				return nil, false
			}
			tokens, at, ownLine = append(tokens, token), at+len(token.Value), false
		}
	}
	return append(tokens, lexer.EOFToken(lexer.Position{Offset: len(text)})), true
}

func scanToken(text string) lexer.Token {
	for i, pattern := range tokenPatterns {
		if value := pattern.FindString(text); value != "" {
			return lexer.Token{Type: lexicon.Symbols()[tokenKinds[i].Name], Value: value}
		}
	}
	return lexer.Token{}
}

func noToken(text string) string {
	switch c, _ := utf8.DecodeRuneInString(text); c {
	case '"':
		return "this string is never closed"
	case '\'':
		return `single quotes hold one character of a range, as in 'a'..'z'; write a string in double quotes`
	default:
		return fmt.Sprintf("unexpected %q", c)
	}
}

// scanComment reads the comment that starts the text. Its size is 0 if it does not end.
func scanComment(text string) (lines []string, size int) {
	if strings.HasPrefix(text, "//") {
		line, _, _ := strings.Cut(text, "\n")
		body := line[2:]
		if strings.HasPrefix(body, "!") || strings.HasPrefix(body, "/") && !strings.HasPrefix(body, "//") {
			body = body[1:] // a doc comment
		}
		return []string{strings.TrimPrefix(body, " ")}, len(line)
	}
	for depth := 0; size < len(text); {
		switch {
		case strings.HasPrefix(text[size:], "/*"):
			depth, size = depth+1, size+2
		case strings.HasPrefix(text[size:], "*/"):
			depth, size = depth-1, size+2
		default:
			size++
		}
		if depth == 0 {
			for line := range strings.SplitSeq(strings.TrimSpace(text[2:size-2]), "\n") {
				lines = append(lines, strings.TrimPrefix(strings.TrimSpace(line), "* "))
			}
			return lines, size
		}
	}
	return nil, 0
}

var (
	escape        = regexp.MustCompile(`^\\(?:["\\rnt0']|x([[:xdigit:]]{2})|u\{([[:xdigit:]]{2,6})\})`)
	simpleEscapes = strings.NewReplacer("r", "\r", "n", "\n", "t", "\t", "0", "\x00")
)

// unquote returns the text of a string or a character.
func (r *reader) unquote(token lexer.Token) string {
	if i := strings.IndexByte(token.Value, '\n'); i >= 0 && r.crLines {
		r.fail(token.Pos.Offset+i, "line-end", "a line break in quotes cannot be imported from a file whose lines end in CR or CRLF",
			`pest matches the break as the file has it; write \r\n, \r or \n`)
	}
	var b strings.Builder
	for i := 1; i < len(token.Value)-1; {
		if token.Value[i] != '\\' {
			b.WriteByte(token.Value[i])
			i++
			continue
		}
		m := escape.FindStringSubmatch(token.Value[i:])
		if m == nil {
			r.fail(token.Pos.Offset+i, "syntax", "unknown escape", `pest has \" \' \\ \r \n \t \0, \xHH and \u{HHHH}`)
			return "?"
		}
		// Even \xHH is a character, and not a byte.
		switch code, err := strconv.ParseInt(m[1]+m[2], 16, 32); {
		case err != nil:
			b.WriteString(simpleEscapes.Replace(m[0][1:]))
		case !utf8.ValidRune(rune(code)):
			r.fail(token.Pos.Offset+i, "syntax", m[0]+" is not a character")
			return "?"
		default:
			b.WriteRune(rune(code))
		}
		i += len(m[0])
	}
	return b.String()
}

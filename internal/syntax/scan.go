package syntax

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/internal/source"
)

const (
	digits    = "0123456789"
	hexDigits = digits + "abcdefABCDEF"
	nameChars = digits + "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	blank     = " \t\u3000"
)

type scanner struct {
	text string
	at   int
	// nestedAnnotations lets annotations nest brackets and span lines.
	nestedAnnotations bool
	skim              bool // the bodies of rules are left unparsed
	tokens            []Token
	wholes            map[int]Decl // by offset, for tokens of type Whole
	misused           []string     // the keywords that were used as names
	comments          []Comment
	problems          []Problem
}

func (s *scanner) errorf(offset int, format string, args ...any) {
	s.problems = append(s.problems, Problem{Offset: offset, Code: "syntax", Message: fmt.Sprintf(format, args...)})
}

// fixWith gives the latest problem its fixes.
func (s *scanner) fixWith(f Fixer) { s.problems[len(s.problems)-1].Fixer = f }

func (s *scanner) rest() string { return s.text[s.at:] }

// run returns the length of the run of chars that starts skip bytes ahead.
func (s *scanner) run(skip int, chars string) int {
	rest := s.text[s.at+skip:]
	return len(rest) - len(strings.TrimLeft(rest, chars))
}

// line returns the rest of the current line, without its line end.
func (s *scanner) line() string {
	line, _, _ := strings.Cut(s.rest(), "\n")
	return line
}

// emit makes a token of the next n bytes.
func (s *scanner) emit(kind lexer.TokenType, n int) {
	s.tokens = append(s.tokens, Token{Type: kind, Value: s.text[s.at : s.at+n], Pos: lexer.Position{Offset: s.at}})
	s.at += n
}

// reject reports the next n bytes and passes over them.
func (s *scanner) reject(n int, format string, args ...any) {
	s.errorf(s.at, format, args...)
	s.emit(Invalid, n)
}

// scan reports whether it stayed within maxTokens.
func (s *scanner) scan() bool {
	for s.skipSpace(); s.at < len(s.text); s.skipSpace() {
		if max(len(s.tokens), len(s.problems)) >= maxTokens {
			s.problems = append(s.problems, Problem{
				Offset: s.at, Code: "limit", Message: fmt.Sprintf("the grammar has more than the limit of %d tokens", maxTokens),
			})
			return false
		}
		if !s.foreignHabit() {
			s.token()
		}
	}
	return true
}

func (s *scanner) skipSpace() {
	for {
		s.at += s.run(0, blank+"\r\n")
		var text string
		switch rest := s.rest(); {
		case strings.HasPrefix(rest, "//"):
			text = s.line()
		case strings.HasPrefix(rest, "/*"):
			end := strings.Index(rest[2:], "*/")
			if end < 0 {
				s.reject(len(rest), "this comment is not closed with */")
				return
			}
			text = rest[:end+4]
		default:
			return
		}
		s.comments = append(s.comments, Comment{s.at, text})
		s.at += len(text)
	}
}

var punctuation = map[byte]lexer.TokenType{
	'.': Dot, '/': slash, '=': equals, ';': semicolon, '(': open, ')': closer, '}': closer, '>': closer,
	'&': prefix, '!': prefix, '~': prefix, '?': suffix, '+': suffix,
}

func (s *scanner) token() {
	c := s.text[s.at]
	if kind, ok := punctuation[c]; ok {
		s.emit(kind, 1)
		return
	}
	switch c {
	case '@':
		s.emit(prefix, max(1, s.indexedLinkLength()))
	case '^':
		s.negatedClass()
	case '\'':
		s.delimited(Literal, '\'', "literal")
	case '"':
		s.delimited(Quoted, '"', "quoted name")
	case '`':
		s.delimited(Replacement, '`', "replacement text")
	case '[':
		if n := s.annotationLength(); n > 0 {
			s.checkEncoding(n, "annotation")
			s.emit(Class, n)
		} else {
			s.delimited(Class, ']', "character class")
		}
	case '*':
		if n := s.run(1, digits); n == s.run(1, nameChars) {
			s.emit(suffix, 1+n)
		} else {
			s.emit(suffix, 1)
		}
	case '#', ':':
		if n := s.run(1, nameChars+"$"); n > 0 {
			s.emit(Tag, 1+n)
		} else {
			s.unexpected()
		}
	case '$':
		if n := 1 + s.run(1, nameChars); strings.HasPrefix(s.text[s.at+n:], "(") {
			s.emit(open, n+1)
		} else {
			s.reject(n, "a link is written $(e) or $label(e), and a fold {$ e } or {$label e }")
		}
	case '{':
		if bounds := boundsPattern.FindString(s.rest()); bounds != "" {
			s.bounds(bounds)
		} else {
			s.emit(open, s.braceLength())
		}
	case '<':
		s.operator()
	default:
		s.nameOrNumber()
	}
}

func (s *scanner) negatedClass() {
	if !strings.HasPrefix(s.rest(), "^[") {
		s.unexpected()
		return
	}
	s.at++
	s.delimited(Class, ']', "character class")
	t := &s.tokens[len(s.tokens)-1]
	t.Value, t.Pos.Offset = "^"+t.Value, t.Pos.Offset-1
}

var boundsPattern = regexp.MustCompile(`^\{([0-9]+,[0-9]*|,[0-9]+)\}`)

func (s *scanner) bounds(text string) {
	if n := len(s.tokens); n > 0 && End(s.tokens[n-1]) == s.at {
		s.emit(suffix, len(text))
	} else {
		fixer := s.asSuffix(text)
		s.reject(len(text), "no blank may come before %s, since a brace after a blank starts a node", text)
		s.fixWith(fixer)
	}
}

// braceLength tells a fold from a constructor that starts with a link.
func (s *scanner) braceLength() int {
	switch rest := s.rest(); {
	case strings.HasPrefix(rest, "{$"):
		if n := 2 + s.run(2, nameChars); !strings.HasPrefix(rest[n:], "(") {
			return n
		}
	case strings.HasPrefix(rest, "{@") && s.run(2, blank+"\r\n}") > 0:
		return 2
	}
	return 1
}

// delimitedLength returns the length of the text up to and including the next
// unescaped end on this line, or 0.
func (s *scanner) delimitedLength(end byte) int {
	rest := s.rest()
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch {
		case rest[i] == end:
			return i + 1
		case rest[i] == '\\' && i+1 < len(rest) && rest[i+1] != '\n':
			i++
		}
	}
	return 0
}

func (s *scanner) delimited(kind lexer.TokenType, end byte, what string) {
	n := s.delimitedLength(end)
	closed := n > 0
	if !closed {
		n = len(s.line())
	}
	switch {
	case !s.checkEncoding(n, what): // first, since half of a Shift JIS character may escape the end
		s.emit(Invalid, n)
	case closed:
		s.emit(kind, n)
	default:
		s.reject(n, "this %s is not closed with %c on its line", what, end)
	}
}

// checkEncoding reports an error, and false, unless the next n bytes are UTF-8.
func (s *scanner) checkEncoding(n int, what string) bool {
	for i, r := range s.rest()[:n] {
		if r == utf8.RuneError && !strings.HasPrefix(s.rest()[i:], "\uFFFD") {
			s.errorf(s.at+i, `byte 0x%02X in this %s is not UTF-8: the grammar seems to be saved in a legacy encoding; `+
				`save it as UTF-8, or write \x%02[1]X for that byte`, s.text[s.at+i], what)
			return false
		}
	}
	return true
}

func (s *scanner) nameOrNumber() {
	n := s.run(0, nameChars)
	switch name := s.rest()[:n]; {
	case n == 0:
		s.unexpected()
	case name[0] <= '9':
		s.emit(Number, n)
	case name == "U" && strings.HasPrefix(s.rest(), "U+") && s.run(2, hexDigits) >= 4:
		s.emit(CodePoint, 2+s.run(2, hexDigits))
	case name == "public" || name == "inline":
		s.emit(Modifier, n)
	case IsKeyword(name):
		s.keyword(name)
	default:
		s.emit(Name, n)
	}
}

// IsBitPattern reports whether a word is a byte such as 110xxxxx, unless a rule has that name.
func IsBitPattern(word string) bool {
	return 6 <= len(word) && len(word) <= 8 && strings.Trim(word, "01x") == ""
}

// IsKeyword reports whether a word cannot name a rule.
func IsKeyword(name string) bool {
	switch name {
	case "public", "inline", "import", "grammar", "example", "format", "define":
		return true
	}
	return false
}

func (s *scanner) unexpected() {
	r, size := utf8.DecodeRuneInString(s.rest())
	switch {
	case r == utf8.RuneError && size == 1:
		s.reject(1, "byte 0x%02X is not UTF-8: the grammar seems to be saved in a legacy encoding; save it as UTF-8", s.text[s.at])
	case r == '\\':
		s.reject(size, `an escape must stand in a literal or class, as in '\n' or [\p{L}]`)
	case r >= utf8.RuneSelf:
		s.reject(size, "unexpected character %s (%U)", source.Quote(string(r)), r)
	default:
		s.reject(size, "unexpected character %s", source.Quote(string(r)))
	}
}

// operator scans <word and the table, condition or mask after it.
func (s *scanner) operator() {
	n := 1 + s.run(1, nameChars)
	name := s.rest()[1:n]
	switch name {
	case "name", "token":
		s.emit(word, n)
		s.skipSpace()
		if rest := s.rest(); strings.HasPrefix(rest, "'") || strings.HasPrefix(rest, `"`) {
			s.delimited(Argument, rest[0], "literal")
		} else {
			s.reject(0, "<%s> needs a literal here, as in <%[1]s 'a number' [0-9]+>", name)
		}
	case "block", "repeat", "char", "indent":
		s.emit(word, n)
	case "scan":
		s.emit(word, n)
		s.skipSpace()
		if n := s.run(0, "01"); n > 0 && n == s.run(0, nameChars) {
			s.emit(Argument, n)
			// Digits that no expression follows are the operand, not a mask.
			s.skipSpace()
			if s.at < len(s.text) && strings.Contains(">?*+/", s.rest()[:1]) {
				s.tokens[len(s.tokens)-1].Type = Number
			}
		}
	case "on", "with", "without", "if":
		s.emit(word, n)
		s.skipSpace()
		if strings.HasPrefix(s.rest(), "!") {
			s.emit(negation, 1)
		}
		s.argument(name, "condition")
	case "symbol", "is", "isa", "match", "exists", "local", "def":
		s.emit(word, n)
		s.argument(name, "rule")
	default:
		if name != "" && unicode.IsUpper(rune(name[0])) {
			s.emit(word, n)
		} else {
			s.reject(n, "unknown operator <%s>; Nez has char, symbol, is, isa, match, exists, block, local, scan, repeat, on, if, "+
				"name and token, and a template's name starts with a capital", name)
		}
	}
}

func (s *scanner) argument(operator, what string) {
	s.skipSpace()
	if n := s.ruleNameLength(); n > 0 && (what == "rule" || s.text[s.at] != '"') {
		s.emit(Argument, n)
	} else {
		s.reject(0, "<%s> needs the name of a %s here", operator, what)
	}
}

// ruleNameLength returns the length of the plain or quoted name ahead, or 0.
func (s *scanner) ruleNameLength() int {
	if strings.HasPrefix(s.rest(), `"`) {
		n := s.delimitedLength('"')
		s.checkEncoding(n, "quoted name")
		return n
	}
	if n := s.run(0, nameChars); s.run(0, digits) == 0 && !IsKeyword(s.rest()[:n]) {
		return n
	}
	return 0
}

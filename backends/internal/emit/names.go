// Package emit holds what the emitters of source text share.
package emit

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// BaseName returns the identifier that emitted files are named after: ASCII
// letters, digits and single inner underscores, starting with a letter.
func BaseName(p *nezir.Program, o backends.Options) string {
	name := cmp.Or(o.Name, source.Stem(p.Grammar.File))
	var letters strings.Builder
	for _, r := range norm.NFD.String(name) {
		switch {
		case unicode.Is(unicode.Mn, r):
		case r < unicode.MaxASCII:
			letters.WriteRune(r)
		case unicode.IsLetter(r):
			fmt.Fprintf(&letters, "u%04x", r)
		default:
			letters.WriteByte('_')
		}
	}
	name = strings.Join(strings.FieldsFunc(letters.String(), func(r rune) bool { return !isAlphanumeric(r) }), "_")
	if name == "" || unicode.IsDigit(rune(name[0])) {
		return strings.TrimSuffix("grammar_"+name, "_")
	}
	return name
}

// Pascal turns an identifier such as xml_sym into XmlSym.
func Pascal(name string) string {
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' }) {
		b.WriteString(strings.ToUpper(word[:1]) + word[1:])
	}
	return b.String()
}

func isAlphanumeric(r rune) bool {
	return r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

var signs = map[rune]string{
	' ': "SPACE", '!': "BANG", '"': "QUOTE", '#': "HASH", '$': "DOLLAR", '%': "PERCENT", '&': "AMP", '\'': "APOS",
	'(': "LPAREN", ')': "RPAREN", '*': "STAR", '+': "PLUS", ',': "COMMA", '-': "MINUS", '.': "DOT", '/': "SLASH",
	':': "COLON", ';': "SEMI", '<': "LT", '=': "EQ", '>': "GT", '?': "QUESTION", '@': "AT", '[': "LBRACKET",
	'\\': "BACKSLASH", ']': "RBRACKET", '^': "CARET", '`': "BACKQUOTE", '{': "LBRACE", '|': "BAR", '}': "RBRACE",
	'~': "TILDE", '\n': "NEWLINE", '\t': "TAB",
}

// maxSpelled bounds an identifier made from text.
const maxSpelled = 60

// Identifier spells the name of a rule, tag or label in ASCII letters, digits
// and underscores, with no digit first. A plain name stays as it is; a quoted
// one is put in capitals, so "if" is IF and "+=" is PLUS_EQ.
func Identifier(name string) string {
	quoted := strings.HasPrefix(name, `"`)
	if quoted {
		name = strings.ToUpper(name[1 : len(name)-1])
	}
	var words []string
	inWord := false
	for _, r := range name {
		plain := isAlphanumeric(r) || r == '_'
		switch {
		case plain && inWord:
			words[len(words)-1] += string(r)
		case plain:
			words = append(words, string(r))
		case signs[r] != "":
			words = append(words, signs[r])
		default:
			words = append(words, fmt.Sprintf("U%04X", r))
		}
		inWord = plain
		if len(words) > maxSpelled || len(words[len(words)-1]) > 4*maxSpelled {
			break
		}
	}
	id := strings.Join(words, "_")
	switch {
	case id == "":
		return "EMPTY"
	case unicode.IsDigit(rune(id[0])):
		id = "N" + id
	}
	if quoted {
		id = id[:min(len(id), maxSpelled)]
	}
	return id
}

// A Scope hands out distinct identifiers.
type Scope struct{ uses map[string]int }

// NewScope returns a scope in which the given identifiers are taken.
func NewScope(reserved ...string) *Scope {
	s := &Scope{map[string]int{}}
	for _, id := range reserved {
		s.uses[id] = 1
	}
	return s
}

// Claim takes id or, if that is taken, id with a number added.
func (s *Scope) Claim(id string) string {
	free := id
	for s.uses[free] > 0 {
		s.uses[id]++
		free = id + "_" + strconv.Itoa(s.uses[id])
	}
	s.uses[free] = 1
	return free
}

// Rules names the rules of p, by index. adapt, if not nil, fits an Identifier
// to the host. Names that need no change have first claim.
func (s *Scope) Rules(p *nezir.Program, adapt func(id string) string) []string {
	wanted, names := make([]string, len(p.Rules)), make([]string, len(p.Rules))
	for i, r := range p.Rules {
		wanted[i] = Identifier(r.Name)
		if adapt != nil {
			wanted[i] = adapt(wanted[i])
		}
		if Identifier(r.Name) == r.Name && s.uses[wanted[i]] == 0 {
			names[i] = s.Claim(wanted[i])
		}
	}
	for i, name := range names {
		if name == "" {
			names[i] = s.Claim(wanted[i])
		}
	}
	return names
}

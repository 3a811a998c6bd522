package peggy

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/ucd"
)

// noChar is what a backslash at the end of a line stands for.
const noChar = -1

var (
	hexEscape      = regexp.MustCompile(`^\\(?:x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|u\{[[:xdigit:]]+\})`)
	badEscape      = regexp.MustCompile(`^\\(?:[1-9xu]|0[0-9])`)
	propertyEscape = regexp.MustCompile(`^\\[pP]\{([\w=]+)\}`)
	singleEscapes  = map[rune]rune{
		'0': 0, 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v',
		'\n': noChar, '\u2028': noChar, '\u2029': noChar,
	}
)

// char reads a character or an escape from text, which stands at an offset in the file.
func (r *reader) char(text string, offset int) (c rune, size int) {
	if text[0] != '\\' {
		return r.plainChar(text, offset)
	}
	if escape := hexEscape.FindString(text); escape != "" {
		n, err := strconv.ParseInt(strings.Trim(escape[2:], "{}"), 16, 32)
		if err != nil || n > unicode.MaxRune {
			r.src.Error(r.file.At(offset), "syntax", "the escape is beyond U+10FFFF")
		}
		return rune(n), len(escape)
	}
	if escape := badEscape.FindString(text); escape != "" {
		r.src.Error(r.file.At(offset), "syntax", "bad escape "+escape, `a character's number is written \xHH, \uHHHH or \u{H...}`)
	}
	c, size = r.plainChar(text[1:], offset+1)
	if meant, ok := singleEscapes[c]; ok {
		c = meant
	}
	return c, 1 + size
}

// plainChar reads a character that stands for itself.
func (r *reader) plainChar(text string, offset int) (c rune, size int) {
	c, size = utf8.DecodeRuneInString(text)
	if c == utf8.RuneError && size == 1 {
		r.src.Error(r.file.At(offset), "encoding", fmt.Sprintf("the byte 0x%02X is not UTF-8", text[0]), "save the grammar as UTF-8")
	}
	return c, size
}

// unescape returns the characters of text, with each surrogate pair as one.
func (r *reader) unescape(text string, offset int) []rune {
	var chars []rune
	for i := 0; i < len(text); {
		c, size := r.char(text[i:], offset+i)
		i += size
		if n := len(chars); n > 0 && isPair(chars[n-1], c) {
			chars[n-1] = utf16.DecodeRune(chars[n-1], c)
		} else if c != noChar {
			chars = append(chars, c)
		}
	}
	return chars
}

func (r *reader) name(token string, p lexer.Position) string {
	return string(r.unescape(token, p.Offset))
}

func (r *reader) literal(token string, p lexer.Position) *expr {
	token, caseless := strings.CutSuffix(token, "i")
	text := r.unescape(token[1:len(token)-1], p.Offset+1)
	if len(text) == 1 && utf16.IsSurrogate(text[0]) {
		return &expr{op: opClass, at: r.at(p), class: class{members: []nez.Member{{Lo: text[0], Hi: text[0]}}}}
	}
	return &expr{op: opLiteral, at: r.at(p), text: text, caseless: caseless}
}

func (r *reader) class(token string, p lexer.Position) *expr {
	end := strings.LastIndexByte(token, ']')
	flags := token[end+1:]
	c := class{negated: token[1] == '^', unicode: strings.Contains(flags, "u")}
	i := 1
	if c.negated {
		i++
	}
	for i < end {
		at := r.file.At(p.Offset + i)
		if match := propertyEscape.FindStringSubmatch(token[i:end]); match != nil {
			if _, _, found := ucd.Property(match[1]); !found {
				r.src.Error(at, "unsupported", fmt.Sprintf("Nez has no Unicode property %s", match[1]),
					"use a general category, a script or a binary property, or list the characters")
			}
			c.members, c.unicode = append(c.members, nez.Member{Property: match[0]}), true
			i += len(match[0])
			continue
		}
		lo, size := r.char(token[i:end], at.Offset)
		hi := lo
		if i += size; token[i] == '-' && i+1 < end && !propertyEscape.MatchString(token[i+1:end]) {
			hi, size = r.char(token[i+1:end], p.Offset+i+1)
			i += 1 + size
		}
		if lo > hi || lo == noChar && hi != noChar {
			r.src.Error(at, "syntax", "bad range "+r.file.Text[at.Offset:p.Offset+i])
		}
		if lo != noChar {
			c.members, c.unicode = append(c.members, nez.Member{Lo: lo, Hi: hi}), c.unicode || hi >= firstAstral
		}
	}
	if c.unicode {
		c.members = joinHalves(c.members)
	}
	return &expr{op: opClass, at: r.at(p), class: c, caseless: strings.Contains(flags, "i")}
}

// joinHalves reads the two escapes of a surrogate pair as one member, as a regular
// expression with the flag u does.
func joinHalves(members []nez.Member) []nez.Member {
	var joined []nez.Member
	for i, m := range members {
		if n := len(joined); i > 0 && m.Lo == m.Hi && joined[n-1].Lo == joined[n-1].Hi && isPair(joined[n-1].Lo, m.Lo) {
			pair := utf16.DecodeRune(joined[n-1].Lo, m.Lo)
			joined[n-1] = nez.Member{Lo: pair, Hi: pair}
		} else {
			joined = append(joined, m)
		}
	}
	return joined
}

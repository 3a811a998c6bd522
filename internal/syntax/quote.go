package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// A Member is one character or byte of a literal or class.
type Member struct {
	Offset int
	Value  rune
	IsByte bool // written \xHH
	Stray  bool // a backslash that starts no escape
	// Property is the text of \p{...} or \P{...}, if the member is one.
	Property string
}

const pairLength = len(`\uD83D\uDE00`)

var (
	bracedEscape = regexp.MustCompile(`^\\u\{([0-9a-fA-F]+)\}`)
	property     = regexp.MustCompile(`^\\[pP]\{[^{}\\]+\}`)
)

// hexEscape reads \xHH, \u{...} or \uXXXX, joining a surrogate pair. It returns a
// length of 0 if s starts with none.
func hexEscape(s string) (value rune, isByte bool, length int) {
	number := func(s, lead string, n int) (rune, bool) {
		if !strings.HasPrefix(s, lead) || len(s) < 2+n {
			return 0, false
		}
		v, err := strconv.ParseUint(s[2:2+n], 16, 16)
		return rune(v), err == nil
	}
	if strings.HasPrefix(s, `\u{`) {
		if m := bracedEscape.FindStringSubmatch(s); m != nil {
			v, _ := strconv.ParseInt(m[1], 16, 32) // saturates, and then is no character
			return rune(v), false, len(m[0])
		}
	}
	if v, ok := number(s, `\x`, 2); ok {
		return v, true, 4
	}
	v, ok := number(s, `\u`, 4)
	if !ok {
		return 0, false, 0
	}
	if low, ok := number(s[6:], `\u`, 4); ok && utf16.DecodeRune(v, low) != utf8.RuneError {
		return utf16.DecodeRune(v, low), false, pairLength
	}
	return v, false, 6
}

// CanonicalName is the same for all spellings of a name. A quoted one keeps its
// quotes, and loses its escapes.
func CanonicalName(name string) string {
	if !strings.HasPrefix(name, `"`) || !strings.HasSuffix(name, `"`) {
		return name
	}
	text, _ := Unquote(Token{Type: Quoted, Value: name})
	return `"` + text + `"`
}

// Unquote returns the bytes of a Literal, Quoted or Replacement token.
func Unquote(t Token) (string, []Problem) {
	var text []byte
	var problems []Problem
	body := t.Value[:len(t.Value)-1]
	for i := 1; i < len(body); {
		at := t.Pos.Offset + i
		value, isByte, n := hexEscape(body[i:])
		switch {
		case isByte:
			text = append(text, byte(value))
		case n > 0:
			if utf16.IsSurrogate(value) {
				problems = append(problems, Problem{at, "syntax", body[i:i+n] + " is half of a surrogate pair, not a character", false, nil})
			} else if value > utf8.MaxRune {
				problems = append(problems, Problem{at, "syntax", body[i:i+n] + " is not a Unicode character", false, nil})
			}
			text = utf8.AppendRune(text, value)
		case body[i] == '\\':
			c := body[i+1]
			if k := strings.IndexByte("abefnrtv", c); k >= 0 {
				c = "\a\b\x1b\f\n\r\t\v"[k]
			} else if c == 'x' || c == 'u' {
				problems = append(problems, Problem{at, "short-escape",
					`without its hex digits, \` + string(c) + " is just the letter " + string(c) + `; write \xHH, \uXXXX or \u{...}`, true, Site.padEscape})
			} else if name := property.FindString(body[i:]); name != "" {
				problems = append(problems, Problem{at, "regex-habit",
					name + " is just these letters here; outside the quotes, write [" + name + "]", true, propertyInLiteral(name)})
			} else if class := Shorthand(rune(c)); class != "" {
				problems = append(problems, Problem{at, "regex-habit",
					`\` + string(c) + " is just the letter " + string(c) + " here; outside the quotes, write " + class, true, shorthandInLiteral(class)})
			}
			text, n = append(text, c), 2
		default:
			text, n = append(text, body[i]), 1
		}
		i += n
	}
	return string(text), problems
}

// A Range is a part of a class; a single member has Lo equal to Hi.
type Range struct{ Lo, Hi Member }

// Ranges returns the parts of a Class token without an i, in the order written.
func Ranges(t Token) []Range {
	body := t.Value[:len(t.Value)-1]
	i := 1 + strings.IndexByte(body, '[')
	next := func(endsRange bool) Member {
		m := Member{Offset: t.Pos.Offset + i}
		var n int
		switch m.Value, m.IsByte, n = hexEscape(body[i:]); {
		case n == pairLength && body[i+2] != '{' && endsRange && strings.HasPrefix(body[i+n:], `-\u`):
			// In [\uD800-\uDBFF\uDC00-\uDFFF] the neighbours are ends of two ranges.
			m.Value, _, n = hexEscape(body[i : i+pairLength/2])
		case n > 0:
		case body[i] == '\\' && property.MatchString(body[i:]):
			m.Property = property.FindString(body[i:])
			n = len(m.Property)
		case body[i] == '\\' && i+1 < len(body):
			m.Value, m.Stray, n = '\\', true, 1
			if k := strings.IndexByte(`ntrvf\-]`, body[i+1]); k >= 0 {
				m.Value, m.Stray, n = rune("\n\t\r\v\f\\-]"[k]), false, 2
			}
		default:
			m.Value, n = utf8.DecodeRuneInString(body[i:])
		}
		i += n
		return m
	}
	var ranges []Range
	for i < len(body) {
		lo := next(false)
		hi := lo
		if i+1 < len(body) && body[i] == '-' && lo.Property == "" && !property.MatchString(body[i+1:]) {
			i++
			hi = next(true)
		}
		ranges = append(ranges, Range{lo, hi})
	}
	return ranges
}

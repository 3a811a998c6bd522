package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// countedRepeat has too few digits to be a constructor around a bit pattern.
var countedRepeat = regexp.MustCompile(`^\{[0-9]{1,5}(, +[0-9]{0,5})?\}`)

// Shorthand returns the Nez for a class of regular expressions such as \d,
// given its letter, or "".
func Shorthand(letter rune) string {
	switch letter {
	case 'd':
		return "[0-9]"
	case 'w':
		return "[A-Za-z0-9_]"
	case 's':
		return `[ \t\r\n]`
	case 'D', 'W', 'S':
		return "^" + Shorthand(unicode.ToLower(letter))
	}
	return ""
}

// foreignHabit reports, and passes over, a piece of another grammar notation.
// Where the intent is plain it scans as what Nez would write, so that the rest
// of the file is still checked.
func (s *scanner) foreignHabit() bool {
	rest := s.rest()
	for _, arrow := range []string{"<-", "::=", ":=", "←", "->"} {
		if strings.HasPrefix(rest, arrow) {
			s.foreignEquals(arrow)
			return true
		}
	}
	switch r, size := utf8.DecodeRuneInString(rest); {
	case r == ':' && s.run(1, nameChars+"$") == 0:
		s.foreignEquals(":")
	case r == '|':
		s.errorf(s.at, "Nez separates alternatives with /, not |")
		s.fixWith(Replace("Write /", s.at, s.at+1, "/"))
		s.emit(slash, 1)
	case r == '#' && (s.run(1, nameChars+"$") == 0 || len(s.tokens) == 0):
		s.errorf(s.at, "Nez starts a comment with //, not #; a tag is written #Name")
		s.fixWith(s.asComment())
		s.at += len(s.line())
	case strings.HasPrefix(rest, "--") || strings.HasPrefix(rest, "%"):
		s.errorf(s.at, "Nez starts a comment with //, not %s", rest[:s.run(0, "-%")])
		s.fixWith(s.asComment())
		s.at += len(s.line())
	case strings.HasPrefix(rest, "(*"):
		comment, _, closed := strings.Cut(rest, "*)")
		s.errorf(s.at, "Nez writes a comment as /* text */, not (* text *)")
		if text, opened := strings.CutPrefix(comment, "(*"); opened && closed && !strings.Contains(text, "*/") {
			s.fixWith(Replace("Write /* text */", s.at, s.at+len(comment)+len("*)"), "/*"+text+"*/"))
		}
		s.at += len(comment)
		if closed {
			s.at += len("*)")
		}
	case r == ',':
		s.errorf(s.at, "Nez writes a sequence with blanks between its parts, not commas")
		s.fixWith(Site.removeComma)
		s.at++
	case r == '{' && countedRepeat.MatchString(rest):
		count := countedRepeat.FindString(rest)
		fixer := s.asSuffix(count)
		s.reject(len(count), "Nez has no %s: write e*3 for three turns, e{3,} for three or more, and e{3,4} for three or four", count)
		s.fixWith(fixer)
	case strings.ContainsRune("‘’“”", r):
		if end := strings.IndexAny(rest[size:], "‘’“”\n"); end >= 0 {
			_, last := utf8.DecodeRuneInString(rest[size+end:])
			size += end + last
		}
		s.reject(size, `Nez writes straight quotes, 'text' or "text", not curly ones such as %c`, r)
		s.fixWith(straightenQuotes(rest[:size]))
	default:
		return false
	}
	return true
}

// foreignEquals scans a sign with which other notations define a rule. It stands
// for = only after a name that starts its line.
func (s *scanner) foreignEquals(sign string) {
	if n := len(s.tokens); n > 0 && (s.tokens[n-1].Type == Name || s.tokens[n-1].Type == Quoted) && s.startsLine(s.tokens[n-1].Pos.Offset) {
		s.errorf(s.at, "Nez defines a rule with =, not %s", sign)
		s.fixWith(Replace("Write =", s.at, s.at+len(sign), "="))
		s.emit(equals, len(sign))
		return
	}
	s.reject(len(sign), "Nez has no %s; a rule is Name = e, and a node is built with { e #Tag }", sign)
}

// asComment returns the Fixer that writes // for the #, % or -- ahead. It is nil
// where the sign may be part of an expression, as in %x41 or -->, since the fix
// would hide the rest of the line.
func (s *scanner) asComment() Fixer {
	rest := s.line()
	sign := s.run(0, rest[:1])
	inMargin := s.at == 0 || s.text[s.at-1] == '\n'
	if !inMargin && sign < len(rest) && s.run(sign, blank) == 0 {
		return nil
	}
	return Replace("Write //", s.at, s.at+min(sign, len("//")), "//")
}

func (s Site) removeComma() []Fix {
	space := " "
	if after := s.At + 1; s.blanksAfter(after) > after || s.isLineEnd(after) || s.blanksBefore(s.At) < s.At {
		space = ""
	}
	return s.fix("Remove the comma", Splice{s.At, s.At + 1, space})
}

// asSuffix returns the Fixer that makes the count in braces ahead a suffix of the
// item before it, or nil.
func (s *scanner) asSuffix(count string) Fixer {
	if len(s.tokens) == 0 {
		return nil
	}
	last := s.tokens[len(s.tokens)-1]
	endsItem := last.Type <= Replacement || last.Type == suffix || last.Type == closer
	least, most, bounded := strings.Cut(strings.Trim(count, "{}"), ",")
	most = strings.TrimSpace(most)
	lo, _ := strconv.Atoi(least) // saturates
	hi, _ := strconv.Atoi(most)
	if !endsItem || strings.TrimLeft(s.text[End(last):s.at], blank) != "" || most != "" && lo > hi {
		return nil
	}
	text := "*" + least
	if bounded {
		text = "{" + least + "," + most + "}"
	}
	return Replace("Write e"+text, End(last), s.at+len(count), text)
}

// straightenQuotes returns the Fixer for a text that starts with a curly quote.
func straightenQuotes(curly string) Fixer {
	return func(s Site) []Fix {
		for _, q := range []struct{ open, close, straight string }{{"‘", "’", "'"}, {"’", "’", "'"}, {"“", "”", `"`}, {"”", "”", `"`}} {
			body, opened := strings.CutPrefix(curly, q.open)
			body, closed := strings.CutSuffix(body, q.close)
			text := q.straight + body + q.straight
			if opened && closed && utf8.ValidString(text) && (&scanner{text: text}).delimitedLength(text[0]) == len(text) {
				return Respell("Write straight quotes", s.At, s.At+len(curly), text)(s)
			}
		}
		return nil
	}
}

package syntax

import (
	"strings"
	"unicode/utf8"
)

// foreignHabit reports, and passes over, a piece of another grammar notation.
// Where the intent is plain it scans as what Nez would write, so that the rest
// of the file is still checked.
func (s *scanner) foreignHabit() bool {
	rest := s.rest()
	for _, arrow := range []string{"<-", "::=", ":=", "←", "->"} {
		if strings.HasPrefix(rest, arrow) {
			s.errorf(s.at, "Nez defines a rule with =, not %s", arrow)
			s.emit(equals, len(arrow))
			return true
		}
	}
	switch r, size := utf8.DecodeRuneInString(rest); {
	case r == ':' && s.run(1, nameChars+"$") == 0:
		s.errorf(s.at, "Nez defines a rule with =, not :")
		s.emit(equals, 1)
	case r == '|':
		s.errorf(s.at, "Nez separates alternatives with /, not |")
		s.emit(slash, 1)
	case r == '#' && (s.run(1, nameChars+"$") == 0 || len(s.tokens) == 0):
		s.errorf(s.at, "Nez starts a comment with //, not #; a tag is written #Name")
		s.at += len(s.line())
	case strings.ContainsRune("‘’“”", r):
		if end := strings.IndexAny(rest[size:], "‘’“”\n"); end >= 0 {
			_, last := utf8.DecodeRuneInString(rest[size+end:])
			size += end + last
		}
		s.reject(size, `Nez writes straight quotes, 'text' or "text", not curly ones such as %c`, r)
	default:
		return false
	}
	return true
}

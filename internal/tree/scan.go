package tree

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"unicode/utf8"
)

// A scanner reads JSON tokens. After its first error it reads nothing more.
// encoding/json cannot do this job: it refuses deep nesting.
type scanner struct {
	data []byte
	pos  int
	err  error
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("at byte %d: %s", s.pos, fmt.Sprintf(format, args...))
	}
	s.pos = len(s.data)
}

func (s *scanner) skipSpace() {
	for s.pos < len(s.data) {
		if c := s.data[s.pos]; c != ' ' && c != '\t' && c != '\r' && c != '\n' {
			return
		}
		s.pos++
	}
}

func (s *scanner) accept(c byte) bool {
	s.skipSpace()
	if s.pos < len(s.data) && s.data[s.pos] == c {
		s.pos++
		return true
	}
	return false
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.fail("expected %q", c)
	}
}

// member reads up to the next value of an object, and returns its key. At the
// object's end, or after an error, it returns false.
func (s *scanner) member(first bool) (key []byte, ok bool) {
	if s.accept('}') {
		return nil, false
	}
	if !first {
		s.expect(',')
	}
	key = s.string()
	s.expect(':')
	return key, s.err == nil
}

// strings reads an array of strings. The result is not nil.
func (s *scanner) strings() []string {
	all := []string{}
	for s.expect('['); s.err == nil && !s.accept(']'); {
		if len(all) > 0 {
			s.expect(',')
		}
		all = append(all, string(s.string()))
	}
	return all
}

func (s *scanner) bool() bool {
	s.skipSpace()
	for _, word := range []string{"true", "false"} {
		if bytes.HasPrefix(s.data[s.pos:], []byte(word)) {
			s.pos += len(word)
			return word == "true"
		}
	}
	s.fail("expected true or false")
	return false
}

// number reads a whole number from 0 to limit.
func (s *scanner) number(limit int) int {
	s.skipSpace()
	start, n := s.pos, int64(0)
	for ; s.pos < len(s.data) && s.data[s.pos]-'0' <= 9 && n <= math.MaxInt32; s.pos++ {
		n = n*10 + int64(s.data[s.pos]-'0')
	}
	if s.pos == start || n > int64(limit) {
		s.pos = start
		s.fail("expected a number from 0 to %d", limit)
		return 0
	}
	return int(n)
}

// string returns the value of a string, which may share memory with the data.
func (s *scanner) string() []byte {
	s.expect('"')
	start, escaped, all := s.pos, false, byte(0)
	for ; s.pos < len(s.data) && s.data[s.pos] >= ' '; s.pos++ {
		c := s.data[s.pos]
		all |= c
		switch c {
		case '\\':
			escaped = true
			s.pos++
		case '"':
			s.pos++
			return s.unquote(s.data[start-1:s.pos], escaped, all < utf8.RuneSelf)
		}
	}
	s.fail("a string is not closed, or holds a control character")
	return nil
}

func (s *scanner) unquote(quoted []byte, escaped, ascii bool) []byte {
	if !ascii && !utf8.Valid(quoted) {
		s.fail("a string is not UTF-8")
		return nil
	}
	if !escaped {
		return quoted[1 : len(quoted)-1]
	}
	var value string
	if err := json.Unmarshal(quoted, &value); err != nil {
		s.fail("%v", err)
	}
	return []byte(value)
}

package syntax

import (
	"slices"
	"strings"
)

// joinCaseFlags makes the i of 'text'i and [a-z]i part of the token before it. If
// the file gives that name to a rule or a parameter, the i stays a call.
func (s *scanner) joinCaseFlags() {
	defined := s.definesI()
	joined := s.tokens[:0]
	for _, t := range s.tokens {
		var before *Token
		if t.Type == Name && t.Value == "i" && len(joined) > 0 {
			before = &joined[len(joined)-1]
		}
		switch {
		case before == nil || End(*before) != t.Pos.Offset || before.Type != Literal && before.Type != Quoted && before.Type != Class:
		case defined:
			s.problems = append(s.problems, Problem{
				Offset: t.Pos.Offset, Code: "rule-named-i", Warning: true,
				Message: "this i is a call, and does not ignore case, since the file defines that name; rename it, or put a blank before the call",
				Fixer:   Either(Site.renameRuleI, Respell("Put a blank before the call", t.Pos.Offset, t.Pos.Offset, " ")),
			})
		default:
			before.Value += "i"
			continue
		}
		joined = append(joined, t)
	}
	s.tokens = joined
}

func (s *scanner) definesI() bool {
	isI := func(t Token) bool { return t.Value == "i" }
	for i, t := range s.tokens {
		switch {
		case t.Type == Whole:
			if d := s.wholes[t.Pos.Offset].Import; d != nil && slices.ContainsFunc(d.Names, func(n ImportedName) bool { return isI(n.Alias) }) {
				return true
			}
		case t.Type == Argument:
			if isI(t) && s.tokens[i-1].Value == "<def" {
				return true
			}
		case isI(t) || IsTemplate(t):
			if _, n, ok := head(s.tokens[i:]); ok && slices.ContainsFunc(s.tokens[i:i+n], isI) {
				return true
			}
		}
	}
	return false
}

// Caseless returns a Literal, Quoted or Class token without its i, and whether it had one.
func Caseless(t Token) (Token, bool) {
	var found bool
	t.Value, found = strings.CutSuffix(t.Value, "i")
	return t, found
}

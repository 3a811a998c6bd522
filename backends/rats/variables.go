package rats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// reservedVariables are the names that an action needs for other things.
var reservedVariables = strings.Fields(javaKeywords + " tree symbols saved")

var (
	plainVariable = regexp.MustCompile(`^[a-z][A-Za-z]{0,19}$`)
	// Rats! keeps yy for itself, and outerVariable has the others.
	takenPrefix = regexp.MustCompile(`^(yy|outer$|ahead$)`)
)

// variable returns a name that is new to the alternative: the wanted one, or that with a number.
func (s *sequence) variable(wanted string) string {
	name := wanted
	for n := 2; slices.Contains(s.variables, name); n++ {
		name = wanted + strconv.Itoa(n)
	}
	s.variables = append(s.variables, name)
	return name
}

// outerVariable returns a name that is new to the production, for a variable that Java
// may declare outside the block of its alternative.
func (s *sequence) outerVariable(wanted string) string {
	if s.p.outerVariables == nil {
		s.p.outerVariables = emit.NewScope()
	}
	return s.p.outerVariables.Claim(wanted)
}

// nameFor returns what to call the value of e, which calls p: the label that it is
// linked under, or else what p is for.
func (s *sequence) nameFor(e *nezir.Expr, p *production) string {
	var names []string
	if s.link != nil {
		names, s.link = append(names, s.link.Label), nil
	}
	words := strings.Split(p.name, "_")
	if isLoop(e) && e.Edits == nezir.EditFold {
		names = append(names, "steps")
	} else if isLoop(e) {
		names = append(names, "items")
	}
	// A helper's name ends in its purpose, in lower case, and perhaps a number.
	for _, word := range slices.Backward(words[1:]) {
		if word == strings.ToLower(word) {
			names = append(names, word)
		}
	}
	for _, name := range append(names, words[0]) {
		if name == "" {
			continue
		}
		name = strings.ToLower(name[:1]) + name[1:]
		if plainVariable.MatchString(name) && !takenPrefix.MatchString(name) && !slices.Contains(reservedVariables, name) {
			return name
		}
	}
	return "value"
}

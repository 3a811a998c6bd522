package emit

import (
	"regexp"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

// Reshape is [nezir.Program.Reshape] for rules that people will edit. A helper rule
// is named for its Purpose, and equal ones are merged. What the author wrote once
// and lowering has copied, as in [0-9]*4 or a template's argument, becomes a helper
// rule, unless it is only a call or a literal.
func Reshape(p *nezir.Program, b nezir.Bounds) *nezir.Program {
	copied, lift := findCopies(p), b.Lift
	b.Name = Purpose
	b.Lift = func(parent, part *nezir.Expr) bool {
		return copied.has(part) || lift != nil && lift(parent, part)
	}
	return p.Reshape(b)
}

// An origin is where an expression was written. Its copies share it, but so
// do the different expansions of a template, which only their spellings tell apart.
type origin struct {
	offset int
	op     nezir.Op
}

func originOf(e *nezir.Expr) origin { return origin{e.Offset, e.Op} }

// A copySet holds the spellings of expressions. Spelling a large one is slow,
// so a lookup tries the origin first.
type copySet map[origin]map[string]bool

func (s copySet) has(e *nezir.Expr) bool {
	spellings := s[originOf(e)]
	return spellings != nil && spellings[e.String()]
}

func (s copySet) add(e *nezir.Expr) {
	at := originOf(e)
	if s[at] == nil {
		s[at] = map[string]bool{}
	}
	s[at][e.String()] = true
}

// findCopies returns the largest expressions that stand twice in one rule.
func findCopies(p *nezir.Program) copySet {
	copied := copySet{}
	for _, r := range p.Rules {
		count, seen := map[origin]int{}, copySet{}
		r.Body.Walk(func(e *nezir.Expr) { count[originOf(e)]++ })
		var walk func(e *nezir.Expr)
		walk = func(e *nezir.Expr) {
			if count[originOf(e)] > 1 && worthSharing(e) {
				if seen.has(e) {
					copied.add(e)
					return
				}
				seen.add(e)
			}
			for _, sub := range e.Sub {
				walk(sub)
			}
		}
		walk(r.Body)
	}
	return copied
}

// worthSharing reports whether e holds a class or a choice, which an owner is likely to extend.
func worthSharing(e *nezir.Expr) bool {
	return Contains(e, func(e *nezir.Expr) bool {
		return e.Op == nezir.OpChoice || e.Op == nezir.OpClass || e.Op == nezir.OpSet && !e.Set.IsFull()
	})
}

// Contains reports whether e or anything written inside it passes the test.
func Contains(e *nezir.Expr, test func(*nezir.Expr) bool) bool {
	if test(e) {
		return true
	}
	for _, sub := range e.Sub {
		if Contains(sub, test) {
			return true
		}
	}
	return false
}

var (
	plainWords = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9 _]{0,29}$`)
	article    = regexp.MustCompile(`^(an?|the) +\b`)
)

// Purpose returns a word or two, in letters, digits and inner underscores, for what
// a part does in its parent, which may be nil. A helper rule adds it to its rule's name.
func Purpose(parent, part *nezir.Expr) string {
	for _, name := range givenNames(parent, part) {
		if plainWords.MatchString(name) {
			return strings.Join(strings.Fields(strings.ReplaceAll(article.ReplaceAllString(name, ""), "_", " ")), "_")
		}
	}
	switch {
	case part.Edits == nezir.EditFold:
		return "step"
	case part.Edits == nezir.EditTag:
		return "tag"
	case part.Op == nezir.OpClass || part.IsSet():
		return "char"
	case parent != nil && purposeInside[parent.Op] != "":
		return purposeInside[parent.Op]
	case purposeOf[part.Op] != "":
		return purposeOf[part.Op]
	}
	return "part"
}

// givenNames returns what the grammar itself calls a part, the best name first.
func givenNames(parent, part *nezir.Expr) []string {
	var names []string
	for _, e := range []*nezir.Expr{part, parent} {
		switch {
		case e == nil:
		case e.Op == nezir.OpName || e.Op == nezir.OpToken:
			names = append(names, e.Text)
		case e.Op == nezir.OpLink:
			names = append(names, e.Label)
		case e.Op == nezir.OpNode || e.Op == nezir.OpFold:
			names = append(names, e.Tag)
		}
	}
	return names
}

// The purpose of a part, by its parent's operator and by its own.
var (
	purposeInside = map[nezir.Op]string{
		nezir.OpStar: "item", nezir.OpPlus: "item", nezir.OpRepeat: "item", nezir.OpOption: "option",
		nezir.OpAnd: "ahead", nezir.OpNot: "excluded", nezir.OpLink: "child", nezir.OpScan: "count",
		nezir.OpBlock: "scope", nezir.OpLocal: "scope",
	}
	purposeOf = map[nezir.Op]string{
		nezir.OpStar: "items", nezir.OpPlus: "items", nezir.OpRepeat: "items", nezir.OpOption: "option",
		nezir.OpAnd: "ahead", nezir.OpNot: "unless", nezir.OpChoice: "choice", nezir.OpLink: "child", nezir.OpNode: "node",
		nezir.OpLiteral: "text", nezir.OpCaseless: "text", nezir.OpToken: "token", nezir.OpScan: "count",
		nezir.OpBlock: "scope", nezir.OpLocal: "scope", nezir.OpSymbol: "declare",
		nezir.OpIs: "latest", nezir.OpMatch: "latest", nezir.OpIsa: "known",
	}
)

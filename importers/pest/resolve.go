package pest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/ucd"
)

// keywords are the built-ins that a grammar cannot define anew.
var keywords = strings.Fields("_ ANY DROP EOI PEEK PEEK_ALL POP POP_ALL PUSH PUSH_LITERAL SOI")

var primitives = map[string]op{"ANY": opAny, "SOI": opStart, "PEEK": opPeek, "PEEK[-1..]": opPeek, "POP": opPop, "DROP": opDrop}

// asciiClasses holds the first and last character of each range.
var asciiClasses = map[string]string{
	"ASCII_DIGIT": "09", "ASCII_NONZERO_DIGIT": "19", "ASCII_BIN_DIGIT": "01", "ASCII_OCT_DIGIT": "07",
	"ASCII_HEX_DIGIT": "09afAF", "ASCII_ALPHA_LOWER": "az", "ASCII_ALPHA_UPPER": "AZ", "ASCII_ALPHA": "azAZ",
	"ASCII_ALPHANUMERIC": "azAZ09", "ASCII": "\x00\x7F",
}

// resolve binds every name to its rule or built-in.
func (g *grammar) resolve() {
	for _, r := range g.rules {
		switch {
		case slices.Contains(keywords, r.name):
			g.Error(r.at, "syntax", r.name+" is a keyword of pest, and cannot name a rule")
		case g.byName[r.name] != nil:
			g.Error(r.at, "duplicate-rule", "the rule "+r.name+" is already defined")
		default:
			g.byName[r.name] = r
		}
	}
	for _, name := range []string{"WHITESPACE", "COMMENT"} {
		if r := g.byName[name]; r != nil {
			g.trivia = append(g.trivia, r)
		}
	}
	known := slices.Concat(g.ruleNames(), slices.Sorted(maps.Keys(asciiClasses)), []string{"ANY", "SOI", "EOI", "NEWLINE"})
	suggestions := 20 // each costs a search
	for _, r := range g.rules {
		called := map[*rule]bool{}
		for e := range r.body.walk(true) {
			if e.op == opCall && !g.bind(e) {
				message := "the rule " + e.text + " is not defined"
				if suggestions--; suggestions >= 0 {
					message += nez.Suggest(e.text, known)
				}
				g.Error(e.at, "undefined-rule", message)
			}
			if e.rule != nil && !called[e.rule] {
				called[e.rule] = true
				r.callees, e.rule.callers = append(r.callees, e.rule), append(e.rule.callers, r)
			}
		}
	}
}

// bind finds what a call names, and reports whether that exists.
func (g *grammar) bind(e *expr) bool {
	name := e.text
	if e.rule = g.byName[name]; e.rule != nil {
		return true
	}
	primitive, isPrimitive := primitives[name]
	switch ranges := asciiClasses[name]; {
	case isPrimitive:
		e.op = primitive
	case ranges != "":
		e.op = opClass
		for i := 0; i < len(ranges); i += 2 {
			e.members = append(e.members, nez.Member{Lo: rune(ranges[i]), Hi: rune(ranges[i+1])})
		}
	case name == "EOI":
		e.rule = g.addBuiltin(e, "", &expr{op: opEnd})
	case name == "NEWLINE":
		e.rule = g.addBuiltin(e, silent, join(opChoice, &expr{text: "\n"}, &expr{text: "\r\n"}, &expr{text: "\r"}))
	case name == "PUSH_LITERAL":
		g.Error(e.at, "stack", "PUSH_LITERAL cannot be imported: a symbol of Nez is always a piece of the input",
			`give each literal an alternative of its own, as in "(" ~ inner ~ ")" | "[" ~ inner ~ "]"`)
	case name == "PEEK_ALL" || name == "POP_ALL" || strings.HasPrefix(name, "PEEK["):
		g.Error(e.at, "stack", name+" cannot be imported: Nez can match only the top of the stack",
			"keep the whole text in one entry: push with PUSH(PEEK ~ more), after a first PUSH(\"\"), and match with PEEK")
	default:
		// pest knows a property only by its full name, in capitals.
		_, fullName, _ := ucd.Property(name)
		e.op, e.members = opClass, []nez.Member{{Property: `\p{` + fullName + `}`}}
		return strings.ToUpper(fullName) == name
	}
	return true
}

func (g *grammar) addBuiltin(call *expr, m modifier, body *expr) *rule {
	r := &rule{name: call.text, modifier: m, body: body, at: call.at, builtin: true}
	g.rules, g.byName[r.name] = append(g.rules, r), r
	return r
}

// starts returns the named rules or, if there are none, the most plausible start.
func (g *grammar) starts(names []string) []*rule {
	if len(names) == 0 {
		return []*rule{g.defaultStart()}
	}
	var starts []*rule
	for _, name := range names {
		r := g.byName[name]
		if r == nil || r.builtin {
			g.Error(g.Files[0].At(0), "undefined-rule", fmt.Sprintf("there is no rule %s to start from%s", name, nez.Suggest(name, g.ruleNames())))
		}
		starts = append(starts, r)
	}
	return starts
}

func (r *rule) uncalled() bool {
	return len(r.callers) == 0 || len(r.callers) == 1 && r.callers[0] == r
}

// uncalledFirst returns the source's rules, those that no other calls in front.
func (g *grammar) uncalledFirst() []*rule {
	return slices.Concat(filter(g.rules, (*rule).uncalled), filter(g.rules, func(r *rule) bool { return !r.uncalled() && !r.builtin }))
}

// defaultStart prefers a rule that is no part of what is skipped, then one that reaches
// SOI or EOI, then the one that reaches the most rules, then the first.
func (g *grammar) defaultStart() *rule {
	const mostCandidates = 200 // each costs a walk of the grammar
	skipped := reach(g.trivia, callees)
	anchored := reach(filter(g.rules, func(r *rule) bool {
		return r.body.has(false, func(e *expr) bool { return e.op == opStart || e.op == opEnd })
	}), callers)
	points := map[bool]int{false: 0, true: 1}
	var best *rule
	var bestScore []int
	candidates := g.uncalledFirst()
	for _, r := range candidates[:min(len(candidates), mostCandidates)] {
		score := []int{points[!r.isTrivia()], points[!skipped[r]], points[anchored[r]], len(reach([]*rule{r}, callees))}
		if slices.Compare(score, bestScore) > 0 {
			best, bestScore = r, score
		}
	}
	return best
}

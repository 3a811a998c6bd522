package nez

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/nezir"
)

// Names hands out the names of a grammar's rules.
type Names struct {
	bySource map[string]string
	taken    map[string]bool
}

var (
	notInName = regexp.MustCompile(`[^A-Za-z0-9_]`)
	// A rule named i would turn the flag of every caseless literal into a call.
	reserved = strings.Fields("public inline import grammar example format define i")
)

// Identifier spells any text as a name, a tag or a label.
func Identifier(text string) string {
	id := notInName.ReplaceAllStringFunc(text, func(c string) string {
		if r, _ := utf8.DecodeRuneInString(c); r >= utf8.RuneSelf {
			return fmt.Sprintf("u%04X", r)
		}
		return "_"
	})
	if id == "" || unicode.IsDigit(rune(id[0])) {
		return "_" + id
	}
	return id
}

// NewNames names the source's rules. Those that Nez can take as they are have first claim.
func NewNames(rules []string) *Names {
	n := &Names{map[string]string{}, map[string]bool{}}
	for _, unchanged := range []bool{true, false} {
		for _, rule := range rules {
			if n.bySource[rule] == "" && (fitted(rule) == rule) == unchanged {
				n.bySource[rule] = n.Fresh(rule)
			}
		}
	}
	return n
}

func fitted(name string) string {
	id := Identifier(name)
	if slices.Contains(reserved, id) || syntax.IsBitPattern(id) {
		return id + "_"
	}
	return id
}

// Of returns the name of one of the source's rules, or "".
func (n *Names) Of(rule string) string { return n.bySource[rule] }

// Fresh returns an unused name for a helper rule, like the wanted one.
func (n *Names) Fresh(wanted string) string {
	name := fitted(wanted)
	for i := 2; n.taken[name]; i++ {
		name = fmt.Sprintf("%s_%d", fitted(wanted), i)
	}
	n.taken[name] = true
	return name
}

// Result returns what an import that fails can still tell.
func (n *Names) Result() importers.Result { return importers.Result{Rules: n.bySource} }

// A Rule is a rule or a template to be written.
type Rule struct {
	Name     string   // or the heading of a template, such as "<List item>"
	Doc      []string // the comment above it, without delimiters
	Trailing []string // the comment after it
	Spaced   bool     // a blank line comes before it, and before its comment
	Body     Expr
	At       Place // what it stands for in the source
}

// A Grammar is a Nez file to be written.
type Grammar struct {
	Names  *Names
	Header []string // the comment that opens the file
	Rules  []Rule
	Footer []string // the comment that ends it
	// Stubs names the rules that are called and left undefined on purpose.
	Stubs []string
}

// Finish writes the grammar in the canonical layout, with the rule start first,
// unless the source has errors. It loads the text, and reports what Nez refuses
// at the source of the rule concerned.
func (s *Source) Finish(g Grammar, start string) (importers.Result, error) {
	result := g.Names.Result()
	if err := s.Err(); err != nil {
		return result, err
	}
	rules := slices.Clone(g.Rules)
	if i := slices.IndexFunc(rules, func(r Rule) bool { return r.Name == start }); i > 0 {
		rules = slices.Concat(rules[i:i+1], rules[:i], rules[i+1:])
		rules[1].Spaced = true
	}
	var b strings.Builder
	if len(g.Header) > 0 {
		b.WriteString(comment(g.Header) + "\n")
	}
	offsets := make([]int, len(rules))
	for i, r := range rules {
		offsets[i] = b.Len()
		if r.Spaced {
			b.WriteString("\n")
		}
		if len(r.Doc) > 0 {
			b.WriteString(comment(r.Doc))
		}
		body := r.Body.String()
		if len(r.Trailing) > 0 {
			body += " " + comment(r.Trailing)
		}
		b.WriteString(r.Name + " = " + strings.TrimSuffix(body, "\n") + "\n")
	}
	if len(g.Footer) > 0 {
		b.WriteString("\n" + comment(g.Footer))
	}
	text, err := checked(b.String(), g.Stubs)
	if ds, ok := errors.AsType[nezir.Diagnostics](err); ok {
		for _, d := range ds {
			at := s.Files[0].At(0)
			if i, _ := slices.BinarySearch(offsets, d.Offset+1); i > 0 && rules[i-1].At.File != nil {
				at = rules[i-1].At
			}
			s.Error(at, d.Code, "as Nez: "+d.Message, d.Notes...)
		}
		err = s.Err()
	}
	result.Text, result.Warnings = text, s.diagnostics(nezir.Warning)
	return result, err
}

// checked formats a text that loads and lowers, once its stubs are defined.
func checked(text string, stubs []string) ([]byte, error) {
	const file = "imported.nez"
	complete := text
	for _, stub := range stubs {
		complete += stub + " = ''\n"
	}
	g, err := nezir.Load(file, []byte(complete))
	if err != nil {
		return nil, err
	}
	if _, err := g.Lower(nezir.Options{}); err != nil {
		return nil, err
	}
	return nezir.Format(file, []byte(text))
}

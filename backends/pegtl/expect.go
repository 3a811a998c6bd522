package pegtl

import (
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// isUnnamed reports whether the runtime cannot spell a terminal from its rule.
func isUnnamed(e *nezir.Expr) bool {
	return e.Op == nezir.OpClass || (e.Op == nezir.OpLiteral || e.Op == nezir.OpCaseless) && len(e.Text) > maxWidth
}

// items are the texts of names and tokens. C++17 takes no string as a template's
// argument, so each is a constant beside the rules.
type items struct {
	ids         map[string]string // by text
	declarators []string
}

var words = regexp.MustCompile(`^[A-Za-z]+( [A-Za-z]+)*$`)

// item returns the constant for what e, a name or a token, expects.
func (g *grammar) item(e *nezir.Expr) term {
	text := e.Expected()
	if g.items.ids[text] == "" {
		id := g.rules[g.current.Index] + "_item"
		if text == "" {
			id = "no_item"
		} else if words.MatchString(text) {
			id = identifier(strings.ReplaceAll(text, " ", "_"))
		}
		if slices.Contains(runtimeNames, id) || slices.Contains(basicCombinators, id) || slices.Contains(otherCombinators, id) {
			id += "_item"
		}
		g.items.ids[text] = claim(g.scope, id)
		g.items.declarators = append(g.items.declarators, g.items.ids[text]+"[] = "+emit.CString(text))
	}
	return term{name: g.items.ids[text]}
}

// definitions returns the constants, and a blank line after them.
func (x items) definitions() string {
	if len(x.declarators) == 0 {
		return ""
	}
	return enclose("inline constexpr char ", x.declarators, ";") + "\n"
}

func layoutDefinition(p *nezir.Program) string {
	layout := []string{emit.CString(rejection.AnyByte)}
	for _, item := range p.Grammar.Layout() {
		layout = append(layout, emit.CString(item))
	}
	return "inline constexpr std::string_view layout[] = {\n" + indent + fill(layout, 1) + "\n};\n"
}

func spellingsDefinition(spellings []emit.Spelling) string {
	pairs := []string{`{"[]", ""}`}
	for _, s := range spellings {
		pairs = append(pairs, "{"+emit.CString(s.Ranges)+", "+emit.CString(s.Item)+"}")
	}
	return "// How errors spell some classes.\ninline constexpr std::pair<std::string_view, std::string_view> spellings[] = {\n" +
		indent + fill(pairs, 1) + "\n};\n"
}

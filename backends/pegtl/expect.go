package pegtl

import (
	"fmt"
	"regexp"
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
// argument, so each is a constant.
type items struct {
	namespace   string
	scope       *emit.Scope
	ids         map[string]string
	definitions strings.Builder
}

func newItems(namespace string) *items {
	return &items{namespace: namespace, scope: emit.NewScope("token", "name", "detail"), ids: map[string]string{}}
}

var words = regexp.MustCompile(`^[A-Za-z]+( [A-Za-z]+)*$`)

// apply returns the rule, token or name, that gives some rules an item.
func (x *items) apply(combinator, item string, rules ...term) term {
	if x.ids[item] == "" {
		id := "item"
		if item == "" {
			id = "nothing"
		} else if words.MatchString(item) {
			id = identifier(strings.ReplaceAll(item, " ", "_"))
		}
		x.ids[item] = x.scope.Claim(id)
		fmt.Fprintf(&x.definitions, "inline constexpr char %s[] = %s;\n", x.ids[item], emit.CString(item))
	}
	args := append([]term{{name: x.namespace + "::" + x.ids[item]}}, rules...)
	return term{name: x.namespace + "::" + combinator, isTemplate: true, args: args}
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

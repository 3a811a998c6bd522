package pegtl

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

var (
	keywords = strings.Fields(`
		alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class
		co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue contract_assert
		decltype default delete do double dynamic_cast else enum explicit export extern false float for friend goto if
		inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public
		register reinterpret_cast requires return short signed sizeof static static_assert static_cast struct switch
		template this thread_local throw true try typedef typeid typename typeof union unsigned using virtual void
		volatile wchar_t while xor xor_eq`)

	// mixedCaseMacro fits what system headers define, apart from names in capitals.
	mixedCaseMacro = regexp.MustCompile(`^(errno|std(in|out|err)|linux|unix|sun|i386|mips|sparc|complex|interface|near|far|small|pascal|cdecl` +
		`|math_errhandling|sched_priority|(si|sa|sigev|st|d|h)_.*|(L|P|M|SYS|NEZTRANS)_.*|(PRI|SCN)[a-z].*)$`)

	// In namespace rules, these mean something to the runtime or to PEGTL.
	runtimeNames = strings.Fields(`
		tag label table table_count operation detail std start_rules function_rules memo_rules symbol_memo_rules
		match rule_t subs_t peek_t data_t test test_one test_any can_match_eol`)

	// A rule with the name of one of these combinators gives way. Any other combinator
	// is hidden by a rule of its name, and is then qualified.
	basicCombinators = strings.Fields(`
		any at eof failure not_at not_one not_range one opt plus range ranges seq sor star string success
		advance block build drop exists exists_text fold is isa link local match_symbol repeat scan set_tag set_text symbol`)

	underscores = regexp.MustCompile(`__+`)

	namespaceWord = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
)

// identifier keeps id clear of keywords and macros. Any header may define a
// name in capitals, and those that start with an underscore are the compiler's.
func identifier(id string) string {
	switch {
	case id[0] == '_':
		return "r" + id
	case id == strings.ToUpper(id) && (len(id) > 1 || id == "I"), slices.Contains(keywords, id), mixedCaseMacro.MatchString(id):
		return id + "_"
	}
	return id
}

// singleUnderscores shortens each run of underscores, since C++ reserves names with two in a row.
func singleUnderscores(id string) string { return underscores.ReplaceAllString(id, "_") }

// claim takes a name like id that C++ does not reserve.
func claim(scope *emit.Scope, id string) string {
	id = singleUnderscores(id)
	if free := scope.Claim(id); !strings.Contains(free, "__") {
		return free
	}
	return scope.Claim(id + "2")
}

// ruleNames claims a name for each rule of p, by index. Users start from and attach
// actions to the rules that the author named, so those keep their underscores.
func ruleNames(p *nezir.Program, scope *emit.Scope) []string {
	names := scope.Rules(p, func(id string) string {
		if slices.Contains(runtimeNames, id) || slices.Contains(basicCombinators, id) {
			return id + "_"
		}
		return identifier(id)
	})
	for i, start := range startRules(p) {
		if !start && p.Grammar.Rule(p.Rules[i].Name) == nil && strings.Contains(names[i], "__") {
			names[i] = claim(scope, names[i])
		}
	}
	return names
}

// startRules tells, by index, which rules a parse may start from.
func startRules(p *nezir.Program) []bool {
	starts := make([]bool, len(p.Rules))
	for _, s := range p.Starts {
		starts[s.Rule.Index] = true
	}
	return starts
}

// namespaceOf returns the namespace for a grammar. The parts of pkg are
// separated by "::" or, as other targets have it, by ".".
func namespaceOf(pkg, name string) (string, error) {
	parts := strings.Split(strings.ReplaceAll(cmp.Or(pkg, "nez"), "::", "."), ".")
	for _, part := range parts {
		if !namespaceWord.MatchString(part) || part == "std" || slices.Contains(keywords, part) {
			return "", fmt.Errorf("the package %q is not a C++ namespace, such as acme::parsers: %q cannot be part of one", pkg, part)
		}
	}
	if name == "std" {
		name += "_"
	}
	return strings.Join(append(parts, identifier(name)), "::"), nil
}

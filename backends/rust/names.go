package rust

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

// unfitModules are the keywords, and the names that mean something to Cargo or would hide std.
var unfitModules = strings.Fields(`abstract as async await become box break const continue crate do dyn else enum extern
	false final fn for gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super
	trait true try type typeof unsafe unsized use virtual where while yield build lib main std`)

// moduleName returns a name for which `mod NAME;` gives no error or warning.
func moduleName(base string) string {
	base = snake(base)
	if slices.Contains(unfitModules, base) {
		return base + "_parser"
	}
	return base
}

// unfitVariants are a keyword, and the constant that a variant of its name would hide.
var unfitVariants = []string{"Self", "ALL"}

// A namer holds the variants that are taken. It numbers clashes itself, since
// rustc warns of the underscore that the plan would add.
type namer map[string]bool

// identifier spells an opcode, a table of characters, a function or a variant.
func (taken namer) identifier(kind, name string) string {
	switch kind {
	case "Op", "Chars":
		return strings.ToUpper(snake(kind + "_" + name))
	case "Parse", "Match":
		return strings.ToLower(kind) + "_" + cmp.Or(snake(name), "underscore")
	}
	variant := emit.Pascal(name)
	if variant == "" || variant[0] <= '9' {
		variant = "Underscore" + variant
	}
	free := variant
	for n := 2; taken[kind+"::"+free] || slices.Contains(unfitVariants, free); n++ {
		free = variant + strconv.Itoa(n)
	}
	id := kind + "::" + free
	taken[id] = true
	return id
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// snake turns an identifier such as SkipTo into skip_to.
func snake(name string) string {
	words := strings.FieldsFunc(wordStart.ReplaceAllString(name, "${1}_$2"), func(r rune) bool { return r == '_' })
	return strings.ToLower(strings.Join(words, "_"))
}

func byteLiteral(b byte) string {
	if b > '~' || b < ' ' && !strings.ContainsRune("\t\n\r", rune(b)) {
		return fmt.Sprintf("0x%02x", b)
	}
	return "b'" + emit.Escaper{Signs: "'"}.Byte(b) + "'"
}

var inString = emit.Escaper{Signs: `"`, Numeric: `\x%02x`}

func byteString(text string) string {
	var b strings.Builder
	for i := range len(text) {
		b.WriteString(inString.Byte(text[i]))
	}
	return `b"` + b.String() + `"`
}

func stringLiteral(text string) string {
	var b strings.Builder
	for _, r := range text {
		if r > '~' {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteString(inString.Byte(byte(r)))
		}
	}
	return `"` + b.String() + `"`
}

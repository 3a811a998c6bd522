package rats

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// productionName fits an identifier to Rats!, which takes only single inner
// underscores. The capital keeps it clear of null and of Rats!' attributes, and
// its method, p and the name, clear of peek and parse.
func productionName(id string) string {
	name := strings.Join(strings.FieldsFunc(id, func(r rune) bool { return r == '_' }), "_")
	switch {
	case name == "":
		return "Underscore"
	case strings.HasPrefix(id, "__"): // such as a copy of the rule _ for a condition
		return productionName("Underscore_" + name)
	case name[0] <= '9':
		return "N" + name
	}
	return strings.ToUpper(name[:1]) + strings.TrimSuffix(name[1:min(len(name), maxName)], "_")
}

// maxName keeps names far below the length that a class file can hold.
const maxName = 200

// escaper spells the bytes of a literal or class, in which signs need a backslash.
func escaper(signs string) emit.Escaper { return emit.Escaper{Signs: signs, Numeric: `\u%04x`} }

func literal(text string) string {
	quote := `"`
	if len(text) == 1 {
		quote = "'"
	}
	return quote + escaper(quote).Text(text) + quote
}

func class(set nezir.ByteSet) string {
	if set.Len() == 1 {
		return literal(string(emit.Members(set)))
	}
	return brackets(set)
}

func brackets(set nezir.ByteSet) string { return "[" + escaper("-[]").Class(set) + "]" }

// classAtom is a character that Nez and Rats! write alike in a class.
const classAtom = `([ -,.-Z^-~]|\\[-tnr\\\[\]])`

var classRange = regexp.MustCompile(classAtom + `(?:-` + classAtom + `)?`)

// writtenClass spells an OpSet as its author did, if Rats! reads that the same way.
// It refuses ranges that overlap.
func writtenClass(e *nezir.Expr) string {
	byteOf := func(atom string) byte {
		return strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`, `\`, "").Replace(atom)[0]
	}
	var set nezir.ByteSet
	inside, text := strings.TrimPrefix(e.Spelling, "["), "["
	for _, parts := range classRange.FindAllStringSubmatch(inside, -1) {
		r := nezir.ByteRange{Lo: byteOf(parts[1]), Hi: byteOf(cmp.Or(parts[2], parts[1]))}
		if parts[2] != "" && r.Lo >= r.Hi || set.Overlaps(r.Set()) {
			break
		}
		set, text = set.Union(r.Set()), text+parts[0]
	}
	if set == e.Set && text+"]" == e.Spelling {
		return e.Spelling
	}
	return brackets(e.Set)
}

// javaBytes returns a Java expression for a string with one char for each byte.
func javaBytes(text string) string { return javaString(byteUnits(text)) }

func byteUnits(text string) []uint16 {
	units := make([]uint16, len(text))
	for i := range units {
		units[i] = uint16(text[i])
	}
	return units
}

// javaText returns a Java expression for the characters of text.
func javaText(text string) string { return javaString(utf16.Encode([]rune(text))) }

// maxConstant is a number of chars that fits the 65,535 bytes of a string constant.
const maxConstant = 20_000

// javaString uses octal escapes where it can, since Java reads \u000a as a line
// end even in a string. Rats! indents an action by counting its braces, so those
// are escaped too.
func javaString(units []uint16) string {
	var parts []string
	for part := range slices.Chunk(units, maxConstant) {
		var b strings.Builder
		for _, c := range part {
			switch {
			case c > 0xff:
				fmt.Fprintf(&b, `\u%04x`, c)
			case c == '"':
				b.WriteString(`\"`)
			case c < ' ' || c > '~' || c == '\\' || c == '{' || c == '}':
				fmt.Fprintf(&b, `\%03o`, c)
			default:
				b.WriteByte(byte(c))
			}
		}
		parts = append(parts, b.String())
	}
	if len(parts) > 1 {
		return `String.join("", "` + strings.Join(parts, `", "`) + `")`
	}
	return `"` + strings.Join(parts, "") + `"`
}

package pegjs

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// A class keeps its author's order and escapes. The tools hand its members, in that
// order, to describe in errors.js, so an error spells the class as it now stands.

// A writtenClass is a Nez class of bytes, or the ^[...] of one.
type writtenClass struct {
	negated bool
	flag    string        // "i" or ""
	members string        // for the tools
	item    string        // what describe makes of it
	set     nezir.ByteSet // the listed bytes, in both cases if flagged
}

const classMember = `\\x[[:xdigit:]]{2}|\\u00[0-7][[:xdigit:]]|\\[ntrvf\\\]-]|[ -\[^-~]`

var (
	classForm  = regexp.MustCompile(`^(\^?)\[(.+)\](i?)$`)
	classRange = regexp.MustCompile(`^(` + classMember + `)(?:-(` + classMember + `))?`)
	inClass    = escaper("]^-")
	asciiBytes = nezir.ByteRange{Hi: utf8.RuneSelf - 1}.Set()
)

// readClass reads the spelling of a class, if the tools can take it much as it is.
func readClass(spelling string) (c writtenClass, ok bool) {
	form := classForm.FindStringSubmatch(spelling)
	if form == nil {
		return c, false
	}
	c.negated, c.flag = form[1] != "", form[3]
	for rest := form[2]; rest != ""; {
		m := classRange.FindStringSubmatch(rest)
		if m == nil {
			return c, false
		}
		rest = rest[len(m[0]):]
		ends := slices.DeleteFunc(m[1:], func(end string) bool { return end == "" })
		r := nezir.ByteRange{Lo: memberByte(ends[0]), Hi: memberByte(ends[len(ends)-1])}
		if r.Lo > r.Hi || r.Hi == 0 { // see literal about NUL
			return c, false
		}
		for i, end := range ends {
			if end == "-" || end == "^" && c.members == "" {
				end = `\` + end
			}
			c.members += "-"[:i] + end
			c.item += "-"[:i] + describeMember(memberByte(end))
		}
		c.set = c.set.Union(r.Set())
	}
	c.item = form[1] + "[" + c.item + "]" + c.flag
	if c.flag == "" {
		return c, true
	}
	for _, b := range emit.Members(c.set) {
		if b >= utf8.RuneSelf { // the tools would take it for Latin-1, and fold it
			return c, false
		}
		c.set = c.set.Union(bothCases(b))
	}
	return c, true
}

func memberByte(member string) byte {
	if text, err := strconv.Unquote(`"` + member + `"`); err == nil {
		return text[0]
	}
	return member[len(member)-1]
}

func describeMember(b byte) string {
	if i := strings.IndexByte("\v\f", b); i >= 0 {
		return `\` + "vf"[i:i+1]
	}
	return rejection.Escape(string([]byte{b}), `]-\`)
}

func bytesOf(text string) (set nezir.ByteSet) {
	for _, b := range []byte(text) {
		set = set.Union(nezir.ByteRange{Lo: b, Hi: b}.Set())
	}
	return set
}

// bothCases returns an ASCII byte and its other case.
func bothCases(b byte) nezir.ByteSet {
	return bytesOf(strings.ToLower(string(rune(b))) + strings.ToUpper(string(rune(b))))
}

// classes spells the sets and classes of a program.
type classes struct {
	tables  *emit.CharTables
	written map[nezir.ByteSet]string // the members of the grammar's plain classes
}

func classesOf(p *nezir.Program) classes {
	c := classes{emit.CharTablesOf(p), map[nezir.ByteSet]string{}}
	for _, r := range slices.Backward(p.Grammar.Rules) {
		if r.Body == nil {
			continue
		}
		r.Body.Walk(func(e *nezir.Expr) {
			if w, ok := readClass(e.Spelling); ok && !w.negated && w.flag == "" {
				c.written[w.set] = w.members
			}
		})
	}
	return c
}

// nonASCII ends the class that is the ASCII half of ^[...].
const nonASCII = `\x80-\xff`

// bytes matches a byte of the Set of e, an OpSet or OpClass. It also returns the
// item that the runtime would list for it, or "" if that is of no use.
func (c classes) bytes(e *nezir.Expr) (x *expr, item string) {
	w, ok := readClass(e.Spelling)
	switch members := emit.Members(e.Set); {
	case ok && w.negated && e.Set == asciiBytes.Minus(w.set):
		return terminal("[^" + w.members + nonASCII + "]" + w.flag), w.item
	case ok && !w.negated && e.Set == w.set:
		return &expr{kind: kindTerminal, text: "[" + w.members + "]" + w.flag, oneChar: true}, w.item
	case e.Set.IsFull():
		return terminal("."), rejection.AnyByte
	case e.Expected() == rejection.AnyByte:
		return c.anyByteBut(e.Set.Complement())
	case len(members) == 2 && members[1] < utf8.RuneSelf && e.Set == bothCases(members[1]):
		letter := string(members[1:])
		if e.Expected() == rejection.Quote(string(members[:1]))+"i" {
			letter = string(members[:1])
		}
		return caselessLiteral(letter), rejection.Quote(letter) + "i"
	case len(members) == 1 && members[0] != 0:
		return plainLiteral(string(members)), rejection.Quote(string(members))
	}
	return class(e.Set), ""
}

// anyByteBut is bytes for ![...] . which lowering has made one set.
func (c classes) anyByteBut(set nezir.ByteSet) (x *expr, item string) {
	members := c.written[set]
	switch {
	case members != "":
	case set.Has(0) && !set.Has(1):
		members = inClass.Class(set.Minus(bytesOf("\x00"))) + `\x00` // where no digit follows it
	default:
		members = inClass.Class(set)
	}
	if !strings.Contains(strings.ToLower(members), nonASCII) {
		item = rejection.AnyByte
	}
	return terminal("[^" + members + "]"), item
}

// class matches a byte of set. It never spells NUL, for the reason given at literal.
func class(set nezir.ByteSet) *expr {
	if set.Has(0) {
		return terminal("[^" + inClass.Class(set.Complement()) + "]")
	}
	return &expr{kind: kindTerminal, text: "[" + inClass.Class(set) + "]", oneChar: true}
}

// charClass translates an OpClass into a choice of its bytes and its other characters.
func (t *translator) charClass(e *nezir.Expr) *expr {
	chars := helper("_NonAscii")
	if table := t.classes.tables.Of(e); !table.HasAll() {
		chars = sequence(predicate(t.invoke("enterChar", t.members(table))), terminal("."))
	}
	bytes, item := t.classes.bytes(e)
	switch {
	case e.Set.IsEmpty() && item == "":
		return chars
	case emit.BytesFirst(e):
		return choice(bytes, chars)
	}
	return choice(chars, bytes)
}

// members spells the characters of a table: a few as a regular expression, and
// many as the name of an array in the runtime.
func (t *translator) members(table *emit.CharTable) string {
	const mostInline = 8
	if len(table.Chars) <= mostInline {
		return charPattern(table.Chars)
	}
	name := "Chars_" + table.Name // with a capital, so that no label hides it
	if !t.imports[name] {
		ranges := make([]string, len(table.Chars))
		for i, r := range table.Chars {
			ranges[i] = fmt.Sprintf("%#x,%#x", r.Lo, r.Hi)
		}
		t.imports[name] = true
		t.charTables = append(t.charTables, "const "+name+" = ["+filled(ranges)+"];")
	}
	return name
}

// charPattern spells a regular expression that, outside ASCII, matches just chars.
func charPattern(chars []nezir.CharRange) string {
	pattern := "/["
	if chars[len(chars)-1].Hi == utf8.MaxRune {
		pattern, chars = "/[^", gaps(chars)
	}
	spell := func(r rune) string {
		if unicode.IsLetter(r) {
			return string(r)
		}
		return fmt.Sprintf(`\u{%x}`, r)
	}
	for _, r := range chars {
		pattern += spell(r.Lo)
		if r.Hi > r.Lo {
			pattern += "-" + spell(r.Hi)
		}
	}
	return pattern + "]/u"
}

// gaps returns the characters that lie between ASCII and the ranges, and between those.
func gaps(chars []nezir.CharRange) (missing []nezir.CharRange) {
	next := rune(utf8.RuneSelf)
	for _, r := range chars {
		if gap := (nezir.CharRange{Lo: next, Hi: r.Lo - 1}); gap.Lo <= gap.Hi && gap != (nezir.CharRange{Lo: 0xD800, Hi: 0xDFFF}) {
			missing = append(missing, gap)
		}
		next = r.Hi + 1
	}
	return missing
}

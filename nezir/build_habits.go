package nezir

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/syntax"
)

// These warn of text that is valid Nez, but means something else in the
// notation that its author probably had in mind. The IR no longer shows it.

func (b *builder) checkClass(t syntax.Token, ranges []syntax.Range) {
	if b.checkCodePoints(t) {
		return
	}
	if members, found := strings.CutPrefix(t.Value, "[^"); found && len(ranges) > 1 {
		b.found.add(t.Pos.Offset+1, Warning, "regex-habit", "^ does not negate a class: it is one of its members",
			"write ^["+shorten(members)+" for any other character; if you do mean ^, put it last")
		b.found.fixWith(syntax.Site.MoveCaret)
	}
	meant := slices.ContainsFunc(ranges, func(r syntax.Range) bool { return r.Lo.Value == '\\' && !r.Lo.Stray })
	for i, r := range ranges {
		if !r.Hi.Stray || i+1 == len(ranges) {
			continue
		}
		next := ranges[i+1].Lo.Value
		fix := `leave out the backslash, or write \\ if you do mean one`
		switch class := syntax.Shorthand(next); {
		case class != "":
			fix = "write " + class + ` for \` + string(next)
		case next == 'x' || next == 'u':
			fix = `write \xHH, \uXXXX or \u{...} with all its hex digits`
		case next == 'p' || next == 'P':
			fix = `put the property in braces, as in \p{L}`
		case strings.ContainsRune("0abe", next):
			fix = `list the characters that you mean, as \xHH or \uXXXX if need be`
		case meant:
			continue
		}
		b.found.add(r.Hi.Offset, Warning, "regex-habit",
			`\`+string(next)+" is no escape in a class: the backslash is a member, and so is "+string(next), fix)
		b.found.fixWith(func(s syntax.Site) []syntax.Fix { return s.MendEscape(next) })
	}
}

// checkDots looks for 'a'..'z' in a sequence, given as written and as built.
func (b *builder) checkDots(written []*syntax.Item, built []*Expr) {
	isChar := func(e *Expr) bool { return e.Op == OpLiteral && utf8.RuneCountInString(e.Text) == 1 }
	for i := 0; i+3 < len(built); i++ {
		lo, hi := built[i], built[i+3]
		if !isChar(lo) || !isChar(hi) || lo.Text >= hi.Text {
			continue
		}
		if string(b.file.text[written[i].End():written[i+3].Pos.Offset]) == ".." {
			from, _ := utf8.DecodeRuneInString(lo.Text)
			to, _ := utf8.DecodeRuneInString(hi.Text)
			class := spellClass(ByteSet{}, []CharRange{{from, to}})
			b.found.add(written[i].End(), Warning, "regex-habit", ".. is no range: it matches any two bytes", "write "+class)
			if written[i].Group == nil && written[i+3].Group == nil && utf8.ValidString(lo.Text) && utf8.ValidString(hi.Text) {
				class = strings.Replace(class, "[^", `[\x5E`, 1) // or it would look negated
				b.found.fixWith(syntax.Replace("Write "+class, written[i].Pos.Offset, written[i+3].End(), class))
			}
		}
	}
}

// foreignCodePoint matches how other notations write a character by its number.
var foreignCodePoint = regexp.MustCompile(`\\\\|\\U([0-9a-fA-F]{8})|U\+([0-9a-fA-F]{4,6})`)

// checkCodePoints looks for \U0001F600 in a literal or class, and for U+1F600 in
// a class. It reports whether it found one.
func (b *builder) checkCodePoints(t syntax.Token) bool {
	at := -1
	var meant strings.Builder
	done := 0
	sure := true // that what is meant is well-formed
	for _, m := range foreignCodePoint.FindAllStringSubmatchIndex(t.Value, -1) {
		if m[2] < 0 && (m[4] < 0 || t.Type != syntax.Class) {
			continue
		}
		if at < 0 {
			at = m[0]
		}
		digits := strings.TrimLeft(t.Value[max(m[2], m[4]):m[1]], "0")
		n, _ := strconv.ParseInt(cmp.Or(digits, "0"), 16, 32) // saturates, and then is no character
		sure = sure && utf8.ValidRune(rune(n)) && t.Value[m[0]-1] != '\\'
		meant.WriteString(t.Value[done:m[0]] + `\u{` + cmp.Or(digits, "0") + "}")
		done = m[1]
	}
	if at >= 0 {
		text := meant.String() + t.Value[done:]
		b.found.add(t.Pos.Offset+at, Warning, "regex-habit", "this is not a character's number: each of its letters and digits stands for itself",
			"write "+shorten(text))
		if sure {
			b.found.fixWith(syntax.Respell("Write "+shorten(text), t.Pos.Offset, syntax.End(t), text))
		}
	}
	return at >= 0
}

// checkQuotedName warns of a quoted word that is taken as a literal, though it
// is one slip away from the name of a rule.
func (b *builder) checkQuotedName(name string, t syntax.Token) {
	const shortest = len(`"word"`) // shorter words, such as "in" and "if", are all alike
	if len(name) < shortest || strings.ContainsFunc(name[1:len(name)-1], func(r rune) bool { return !unicode.IsLetter(r) && r != '_' }) {
		return
	}
	if rule, distance := b.quotedRules.nearest(name); rule != "" && distance <= 1 {
		b.found.add(t.Pos.Offset, Warning, "misspelled-name", "no rule is named "+name+", so this is a literal; did you mean "+rule+"?",
			"if you do mean the literal, write it in single quotes")
		b.found.fixWith(changeTo(t, spellName(rule)), changeTo(t, "'"+name[1:len(name)-1]+"'"))
	}
}

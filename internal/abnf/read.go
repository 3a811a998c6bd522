package abnf

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/alecthomas/participle/v2/lexer"
)

const (
	maxCount = 100_000
	maxExprs = 400_000 // once lists are written out
)

// builtins are the core rules of RFC 5234, and the blanks in a list of RFC 9110.
const builtins = `
ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / %x41-46 / %x61-66
HTAB = %x09
LF = %x0A
LWSP = *(WSP / CRLF WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
OWS = *(SP / HTAB)
`

type reader struct {
	Grammar
	file     int
	scopes   []map[string]*Rule // for each file and then the builtins, by name in lower case
	comments []lexer.Token      // those of the definition in hand that have no owner yet
	last     *Expr              // the element that ended last, which owns the next comment
	exprs    int
	errors   []Error
}

// Read reads files that together are one grammar. Their line ends must be LF.
// With bytes, values are bytes and not characters.
func Read(texts []string, bytes bool) (*Grammar, []Error) {
	r := &reader{Grammar: Grammar{Bytes: bytes}}
	for i, text := range append(slices.Clone(texts), builtins) {
		r.file, r.scopes = i, append(r.scopes, map[string]*Rule{})
		r.readFile(text, i == len(texts))
	}
	if len(r.errors) == 0 && r.Rules[0].Builtin {
		r.errors = append(r.errors, Error{Code: "syntax", Message: "the grammar has no rule"})
	}
	if len(r.errors) > 0 {
		return nil, r.errors
	}
	r.link()
	return &r.Grammar, nil
}

func (r *reader) fail(offset int, code, message string, notes ...string) {
	r.errors = append(r.errors, Error{Place{r.file, offset}, code, message, notes})
}

func (r *reader) readFile(text string, builtin bool) {
	chunks, footer := r.parse(text)
	line := -1
	for i, c := range chunks {
		if c.definition == nil {
			continue
		}
		above, first := c.above, c.Name.Pos.Line
		if i == 0 && r.file == 0 { // The header ends at the last blank line.
			n := len(above)
			for ; n > 0 && above[n-1].Pos.Line == first-1; n-- {
				first--
			}
			r.Header, above = commentLines(above[:n]), above[n:]
		}
		if len(above) > 0 {
			first = above[0].Pos.Line
		}
		rule := &Rule{
			Name: c.Name.Value, At: Place{r.file, c.Name.Pos.Offset}, Builtin: builtin,
			Doc: commentLines(above), Spaced: first > line+1 && (!builtin || i == 0),
		}
		line = c.tokens[len(c.tokens)-1].Pos.Line
		if len(c.inside) > 0 {
			line = max(line, c.inside[len(c.inside)-1].Pos.Line)
		}
		r.define(rule, c)
	}
	r.Footer = append(r.Footer, commentLines(footer)...)
}

func (r *reader) define(rule *Rule, c *chunk) {
	opening := &Expr{}
	r.comments, r.last = c.inside, opening
	rule.Body = r.alternation(c.Body)
	rule.Doc = append(rule.Doc, opening.Comment...)
	if len(r.comments) == len(c.inside) && c.Sign == "=" {
		rule.Trailing = commentLines(r.comments)
	} else {
		r.last.Comment = append(r.last.Comment, commentLines(r.comments)...)
	}

	key := strings.ToLower(rule.Name)
	earlier := r.scopes[r.file][key]
	switch {
	case c.Sign == "=" && earlier == nil:
		r.scopes[r.file][key], r.Rules = rule, append(r.Rules, rule)
		return
	case c.Sign == "=":
		r.fail(rule.At.Offset, "duplicate", rule.Name+" is defined twice", "names are the same in any case; write =/ to add alternatives")
		return
	}
	if earlier = r.lookup(key, r.file, nil); earlier == nil {
		r.fail(rule.At.Offset, "undefined", "=/ adds to "+rule.Name+", which is not defined before it", "write =, or name the file that defines it first")
		return
	}
	known := alternatives(earlier.Body)
	last := known[len(known)-1]
	last.Comment, earlier.Trailing = append(last.Comment, earlier.Trailing...), nil
	earlier.Body = &Expr{Op: Choice, Items: append(known, alternatives(rule.Body)...), At: earlier.Body.At}
	earlier.Doc = append(earlier.Doc, rule.Doc...)
}

func alternatives(e *Expr) []*Expr {
	if e.Op == Choice && e.Comment == nil {
		return e.Items
	}
	return []*Expr{e}
}

// commentLines returns the text of comments, with an empty line for each gap.
func commentLines(comments []lexer.Token) []string {
	var lines []string
	for i, c := range comments {
		if i > 0 && c.Pos.Line > comments[i-1].Pos.Line+1 {
			lines = append(lines, "")
		}
		lines = append(lines, strings.TrimPrefix(strings.TrimLeft(c.Value, ";"), " "))
	}
	return lines
}

func (r *reader) alternation(a *alternation) *Expr {
	var choice []*Expr
	for _, c := range a.Alternatives {
		var seq []*Expr
		for _, item := range c.Items {
			seq = append(seq, r.repetition(item))
		}
		choice = append(choice, group(Seq, seq...))
	}
	return group(Choice, choice...)
}

func group(op Op, items ...*Expr) *Expr {
	if len(items) == 1 {
		return items[0]
	}
	return &Expr{Op: op, Items: items, At: items[0].At}
}

func repeat(e *Expr, least, most int) *Expr {
	if least == 1 && most == 1 {
		return e
	}
	return &Expr{Op: Repeat, Items: []*Expr{e}, Min: least, Max: most, At: e.At}
}

func (r *reader) repetition(item *repetition) *Expr {
	n := 0
	for n < len(r.comments) && r.comments[n].Pos.Offset < item.Pos.Offset {
		n++
	}
	r.last.Comment, r.comments = append(r.last.Comment, commentLines(r.comments[:n])...), r.comments[n:]

	waiting := len(r.comments)
	var e *Expr
	switch {
	case item.Group != nil:
		e = r.alternation(item.Group)
	case item.Option != nil:
		e = repeat(r.alternation(item.Option), 0, 1)
	default:
		e = r.atom(item.Atom)
	}
	if item.Count != "" {
		e = r.counted(e, item.Count, item.Pos.Offset)
	}
	if len(r.comments) == waiting { // or else the parts have comments, and the next is the last part's
		r.last = e
	}
	return e
}

func (r *reader) counted(e *Expr, count string, offset int) *Expr {
	number := func(digits string, otherwise int) int {
		if digits == "" {
			return otherwise
		}
		n, err := strconv.Atoi(digits)
		if err != nil || n > maxCount {
			r.fail(offset, "limit", fmt.Sprintf("a count may be at most %d", maxCount))
			return otherwise
		}
		return n
	}
	from, to, ranged := strings.Cut(strings.Replace(count, "#", "*", 1), "*")
	least := number(from, 0)
	most := least
	if ranged {
		most = number(to, Unbounded)
	}
	if most != Unbounded && most < least {
		r.fail(offset, "syntax", "the least count of "+count+" is above the most")
	}
	if most == 0 || !strings.Contains(count, "#") {
		return repeat(e, least, most)
	}

	// A list is e *(OWS "," OWS e).
	if most != Unbounded {
		most--
	}
	if r.exprs > maxExprs {
		return e
	}
	blanks := func() *Expr { return &Expr{Op: Call, Text: "OWS", At: e.At} }
	comma := &Expr{Op: Literal, Values: []rune{','}, Text: `","`, At: e.At}
	list := group(Seq, e, repeat(group(Seq, blanks(), comma, blanks(), r.uncommented(e)), max(least-1, 0), most))
	if r.exprs > maxExprs {
		r.fail(offset, "limit", fmt.Sprintf("the lists expand to more than %d expressions", maxExprs))
	}
	return repeat(list, min(least, 1), 1)
}

func (r *reader) uncommented(e *Expr) *Expr {
	r.exprs++
	c := *e
	c.Comment, c.Items = nil, nil
	for _, item := range e.Items {
		c.Items = append(c.Items, r.uncommented(item))
	}
	return &c
}

func (r *reader) atom(t lexer.Token) *Expr {
	e := &Expr{Op: Unknown, Text: t.Value, At: Place{r.file, t.Pos.Offset}}
	switch t.Type {
	case tokenType["String"]:
		flag, text, _ := strings.Cut(strings.TrimSuffix(t.Value, `"`), `"`)
		e.Op, e.Values, e.Caseless = Literal, []rune(text), !strings.EqualFold(flag, "%s")
		if i := slices.IndexFunc(e.Values, func(c rune) bool { return c < ' ' || c > '~' }); i >= 0 {
			r.fail(t.Pos.Offset, "syntax", "a string may hold only printable ASCII", fmt.Sprintf("write %%x%02X outside the quotes", e.Values[i]))
		}
	case tokenType["Number"]:
		r.number(e)
	}
	return e
}

func (r *reader) number(e *Expr) {
	base := map[byte]int{'b': 2, 'd': 10, 'x': 16}[e.Text[1]|0x20]
	parts := strings.Split(e.Text[2:], ".")
	e.Op = Literal
	if lo, hi, ranged := strings.Cut(e.Text[2:], "-"); ranged {
		e.Op, parts = Range, []string{lo, hi}
	}
	for _, digits := range parts {
		n, err := strconv.ParseUint(digits, base, 64)
		switch {
		case err != nil:
			r.fail(e.At.Offset, "syntax", e.Text+" is not a value", "write one as %x41, a range as %x41-5A, or a sequence as %x0D.0A")
			return
		case r.Bytes && n > 0xFF:
			r.fail(e.At.Offset, "value", e.Text+" goes beyond a byte", "leave out --bytes to read values as characters")
			return
		case n > unicode.MaxRune:
			r.fail(e.At.Offset, "value", e.Text+" goes beyond the last character, %x10FFFF")
			return
		}
		e.Values = append(e.Values, rune(n))
	}
	switch {
	case e.Op == Range && e.Values[0] > e.Values[1]:
		r.fail(e.At.Offset, "value", "the range "+e.Text+" runs backward")
	case e.Op == Range && utf16.IsSurrogate(e.Values[0]) && utf16.IsSurrogate(e.Values[1]),
		e.Op == Literal && slices.ContainsFunc(e.Values, utf16.IsSurrogate):
		r.fail(e.At.Offset, "value", e.Text+" needs a surrogate, which UTF-8 cannot hold", "write the characters themselves, from %x10000")
	}
}

// lookup finds a rule other than except: in the given file, or else in the first that has one.
func (r *reader) lookup(name string, file int, except *Rule) *Rule {
	name = strings.ToLower(name)
	for _, scope := range slices.Concat(r.scopes[file:file+1], r.scopes) {
		if rule := scope[name]; rule != nil && rule != except {
			return rule
		}
	}
	return nil
}

// citation matches prose that names a rule: <port> or <port, see RFC 3986>.
var citation = regexp.MustCompile(`^<([A-Za-z][A-Za-z0-9-]*)(>|,\s*(?i:see|defined|as defined|from)\s)`)

// cited returns the rule that prose in the rule owner names, or nil.
func (r *reader) cited(e *Expr, owner *Rule) *Rule {
	m := citation.FindStringSubmatch(e.Text)
	if m == nil {
		return nil
	}
	for file, scope := range r.scopes {
		rule := scope[strings.ToLower(m[1])]
		if rule != nil && file != e.At.File && !citation.MatchString(rule.Body.Text) {
			return rule
		}
	}
	if m[2] == ">" { // RFC 5234 allows angle brackets around any name.
		return r.lookup(m[1], e.At.File, owner)
	}
	return nil
}

// link resolves names, and drops the builtins that nothing uses.
func (r *reader) link() {
	core := r.scopes[len(r.scopes)-1]
	blanks := core["ows"]
	delete(core, "ows")
	// port = <port, see ...> stands for the other file's rule, and is no rule itself.
	r.Rules = slices.DeleteFunc(r.Rules, func(rule *Rule) bool {
		target := r.cited(rule.Body, rule)
		if target == nil || target.Builtin || !strings.EqualFold(target.Name, rule.Name) {
			return false
		}
		r.scopes[rule.At.File][strings.ToLower(rule.Name)] = target
		target.Doc = slices.Concat(target.Doc, rule.Doc, rule.Trailing)
		return true
	})
	var own []*Rule
	for _, rule := range r.Rules {
		rule.Core = core[strings.ToLower(rule.Name)] != nil || rule.Builtin
		if !rule.Builtin {
			own = append(own, rule)
		}
		rule.Body.Walk(func(e *Expr) {
			switch {
			case e.Op == Call: // the blanks of a list
				if e.Rule = r.lookup(e.Text, e.At.File, nil); e.Rule == nil {
					e.Rule = blanks
				}
			case e.Op != Unknown:
			case e.Text[0] == '<':
				e.Rule = r.cited(e, rule)
			case rule.Builtin: // Here too, a name means the grammar's own rule if it has one.
				e.Rule = r.lookup(e.Text, 0, nil)
			default:
				e.Rule = r.lookup(e.Text, e.At.File, nil)
			}
			if e.Rule != nil {
				e.Op = Call
			}
		})
	}
	used := slices.DeleteFunc(Reached(own...), func(rule *Rule) bool { return !rule.Builtin })
	slices.SortFunc(used, func(a, b *Rule) int { return a.At.Offset - b.At.Offset })
	for i, rule := range used {
		rule.Spaced = i == 0
	}
	r.Rules = append(own, used...)

	taken := map[string]bool{}
	for _, rule := range r.Rules {
		name := rule.Name
		for n := 2; taken[strings.ToLower(name)] || name != rule.Name && r.lookup(name, 0, nil) != nil; n++ {
			name = fmt.Sprintf("%s-%d", rule.Name, n)
		}
		rule.Name, taken[strings.ToLower(name)] = name, true
	}
}

package pest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/replay"
	"github.com/neztrans/neztrans/internal/source"
)

type fileSyntax struct {
	Rules []*ruleSyntax `parser:"@@*"`
}

type ruleSyntax struct {
	Name     lexer.Token `parser:"@Name '='"`
	Modifier string      `parser:"@('_' | '@' | '$' | '!')?"`
	Body     *expression `parser:"'{' @@"`
	Close    lexer.Token `parser:"@'}'"`
}

type expression struct {
	First *term        `parser:"'|'? @@"`
	Rest  []*operation `parser:"@@*"`
}

type operation struct {
	Operator string `parser:"@('~' | '|')"`
	Term     *term  `parser:"@@"`
}

type term struct {
	Pos, EndPos lexer.Position
	Tag         string    `parser:"(@Tag '=')?"`
	Prefixes    []string  `parser:"@('&' | '!')*"`
	Operand     *operand  `parser:"@@"`
	Suffixes    []*suffix `parser:"@@*"`
}

type operand struct {
	Pos      lexer.Position
	Group    *expression `parser:"  '(' @@ ')'"`
	Pushed   *expression `parser:"| 'PUSH' '(' @@ ')'"`
	Constant string      `parser:"| 'PUSH_LITERAL' '(' @String ')'"`
	Name     string      `parser:"| @Name"`
	Slice    string      `parser:"  @('[' Number? '..' Number? ']')?"`
	String   lexer.Token `parser:"| @String"`
	Caseless lexer.Token `parser:"| '^' @String"`
	Lo       lexer.Token `parser:"| @Character '..'"`
	Hi       lexer.Token `parser:"  @Character"`
}

type suffix struct {
	Pos      lexer.Position
	Operator string `parser:"  @('?' | '*' | '+')"`
	Least    string `parser:"| '{' @Number?"`
	Comma    bool   `parser:"  @','?"`
	Most     string `parser:"  @Number? '}'"`
}

// The first token decides every choice, so without lookahead errors are at their place.
var parser = sync.OnceValue(func() *participle.Parser[fileSyntax] {
	return participle.MustBuild[fileSyntax](participle.Lexer(lexicon), participle.UseLookahead(0))
})

// A reader adds the rules of one file to a grammar.
type reader struct {
	*grammar
	file     *nez.File
	comments []comment // those that have no owner yet
	// crLines says that lines ended in CR or CRLF before the file was decoded.
	crLines bool
}

func (r *reader) fail(at int, code, message string, notes ...string) {
	r.Error(r.file.At(at), code, message, notes...)
}

func (r *reader) tooDeep(at int) {
	r.fail(at, "limit", fmt.Sprintf("the expression nests deeper than the limit of %d", nez.MaxNesting))
}

func (g *grammar) read(file *nez.File, raw []byte) {
	decoded, _ := source.GrammarForm(raw).Decode(raw) // nez.Read has reported any error
	r := &reader{grammar: g, file: file, crLines: string(decoded) != file.Text}
	tokens, ok := r.scan()
	if !ok {
		return
	}
	syntax, err := replay.Parse(parser(), tokens)
	if err != nil {
		r.syntaxError(err)
		return
	}
	end := 0 // of the rule before
	for _, s := range syntax.Rules {
		g.rules = append(g.rules, r.rule(s, end))
		end = s.Close.Pos.Offset
	}
	g.footer = r.paragraphs(g.footer, len(file.Text))
}

func (r *reader) syntaxError(err error) {
	at, message := 0, err.Error()
	if e, ok := errors.AsType[participle.Error](err); ok {
		at, message = e.Position().Offset, e.Message()
	}
	if e, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		message = fmt.Sprintf("unexpected %.40q", e.Unexpected.Value)
		if e.Unexpected.EOF() {
			message = "unexpected end of the file"
		}
	}
	r.fail(at, "syntax", message, `a rule of pest looks like this: name = { "a" ~ other* | 'a'..'z' }`)
}

// take removes the comments that start before an offset, as long as they pass a test.
func (r *reader) take(before int, test func(comment) bool) (lines []string) {
	for len(r.comments) > 0 && r.comments[0].start < before && test(r.comments[0]) {
		lines, r.comments = append(lines, r.comments[0].lines...), r.comments[1:]
	}
	return lines
}

func anyComment(comment) bool { return true }

func endsLine(c comment) bool { return !c.ownLine }

// paragraphs adds the comments before an offset to lines, with an empty line for a blank one.
func (r *reader) paragraphs(lines []string, before int) []string {
	for len(r.comments) > 0 && r.comments[0].start < before {
		c := r.comments[0]
		lines, r.comments = append(lines, c.lines...), r.comments[1:]
		if len(r.comments) > 0 && r.comments[0].start < before && r.blankAfter(c) {
			lines = append(lines, "")
		}
	}
	return lines
}

func (r *reader) blankAfter(c comment) bool {
	rest := r.file.Text[c.end:]
	return strings.Count(rest[:len(rest)-len(strings.TrimLeft(rest, " \t\r\n"))], "\n") > 1
}

func (r *reader) blankBefore(at int) bool {
	text := r.file.Text[:at]
	return strings.Count(text[len(strings.TrimRight(text, " \t\r\n")):], "\n") > 1
}

func (r *reader) rule(s *ruleSyntax, previousEnd int) *rule {
	at := s.Name.Pos.Offset
	if len(r.rules) == 0 {
		// The header ends with the last comment that is about the file, or stands apart.
		end := 0
		for _, c := range r.comments {
			if c.start < at && (r.blankAfter(c) || strings.HasPrefix(r.file.Text[c.start:], "//!")) {
				end = c.end
			}
		}
		r.header = r.paragraphs(nil, end)
	}
	top := at
	if len(r.comments) > 0 {
		top = min(at, r.comments[0].start)
	}
	result := &rule{name: s.Name.Value, modifier: modifier(s.Modifier), at: r.file.At(at)}
	result.spaced = previousEnd == 0 && len(r.rules) > 0 || r.blankBefore(top) || r.blankBefore(at)
	result.doc = r.paragraphs(nil, at)
	result.doc = append(result.doc, r.take(s.Body.First.Pos.Offset, endsLine)...)
	result.body = r.expression(s.Body, 0, 0)
	result.trailing = r.take(s.Close.Pos.Offset, anyComment)
	for end := s.Close.Pos.Offset + 1; len(r.comments) > 0 && r.comments[0].start >= end; {
		c := r.comments[0]
		if strings.Trim(r.file.Text[end:c.start], " \t") != "" {
			break
		}
		result.trailing, r.comments, end = append(result.trailing, c.lines...), r.comments[1:], c.end
	}
	return result
}

// expression converts s. The comments before the offset end go to its last term.
func (r *reader) expression(s *expression, depth, end int) *expr {
	var alternatives, items []*expr
	t := s.First
	for _, next := range s.Rest {
		item := r.term(t, depth)
		item.after = append(item.after, r.take(next.Term.Pos.Offset, endsLine)...)
		items, t = append(items, item), next.Term
		if next.Operator == "|" {
			alternatives, items = append(alternatives, join(opSeq, items...)), nil
		}
	}
	last := r.term(t, depth)
	last.after = append(last.after, r.take(end, anyComment)...)
	return join(opChoice, append(alternatives, join(opSeq, append(items, last)...))...)
}

func (r *reader) term(s *term, depth int) *expr {
	at := r.file.At(s.Pos.Offset)
	depth += len(s.Prefixes) + len(s.Suffixes)
	if depth > nez.MaxNesting {
		r.tooDeep(at.Offset)
		return &expr{at: at}
	}
	before := r.take(s.Operand.Pos.Offset, anyComment)
	end := s.EndPos.Offset
	if len(s.Suffixes) > 0 {
		end = s.Suffixes[0].Pos.Offset
	}
	e := r.operand(s.Operand, depth, end)
	for _, suffix := range s.Suffixes {
		e = r.repetition(suffix, e)
	}
	for _, prefix := range slices.Backward(s.Prefixes) {
		e = &expr{op: map[string]op{"&": opAnd, "!": opNot}[prefix], at: at, items: []*expr{e}}
	}
	switch {
	case s.Tag != "" && r.extras:
		e = &expr{op: opTag, at: at, text: s.Tag[1:], items: []*expr{e}}
	case s.Tag != "":
		r.Warn(at, "tag", "the tag "+s.Tag+" is left out, as pest ignores it by default", "to make it a label, import with --grammar-extras")
	}
	e.before = append(before, e.before...)
	return e
}

func (r *reader) operand(s *operand, depth, end int) *expr {
	e := &expr{at: r.file.At(s.Pos.Offset)}
	switch {
	case s.Group != nil:
		return r.expression(s.Group, depth+1, end)
	case s.Pushed != nil:
		e.op, e.items = opPush, []*expr{r.expression(s.Pushed, depth+1, end)}
	case s.Constant != "":
		e.op, e.text = opCall, "PUSH_LITERAL"
	case s.Slice != "" && s.Name != "PEEK":
		r.fail(s.Pos.Offset, "syntax", "only PEEK takes a slice")
	case s.Name != "":
		e.op, e.text = opCall, s.Name+s.Slice
	case s.String.Value != "":
		e.op, e.text = opLiteral, r.unquote(s.String)
	case s.Caseless.Value != "":
		e.op, e.text = opCaseless, r.unquote(s.Caseless)
	default:
		e.op = opClass
		if lo, hi := r.character(s.Lo), r.character(s.Hi); lo <= hi {
			e.members = []nez.Member{{Lo: lo, Hi: hi}}
		}
	}
	return e
}

func (r *reader) character(token lexer.Token) rune {
	text := []rune(r.unquote(token))
	if len(text) != 1 {
		r.fail(token.Pos.Offset, "syntax", noToken(token.Value))
		return 0
	}
	return text[0]
}

func (r *reader) repetition(s *suffix, item *expr) *expr {
	e := &expr{op: opCount, at: item.at, items: []*expr{item}}
	if s.Operator != "" {
		e.op = map[string]op{"?": opOption, "*": opStar, "+": opPlus}[s.Operator]
		return e
	}
	count := func(digits string, otherwise int) int {
		if digits == "" {
			return otherwise
		}
		n, err := strconv.ParseUint(digits, 10, 31)
		if err != nil {
			r.fail(s.Pos.Offset, "syntax", fmt.Sprintf("%.20s is out of range for a count", digits))
			return 1
		}
		return int(n)
	}
	e.least, e.most = count(s.Least, 0), count(s.Most, nez.Unbounded)
	switch {
	case s.Least+s.Most == "" || s.Most != "" && !s.Comma:
		r.fail(s.Pos.Offset, "syntax", "a count is {n}, {m,}, {,n} or {m,n}")
	case !s.Comma:
		e.most = e.least
	case e.most != nez.Unbounded:
		e.least = min(e.least, e.most) // as pest reads {3,2}
	}
	if e.most == 0 {
		r.fail(s.Pos.Offset, "syntax", "pest cannot repeat 0 times")
	}
	return e
}

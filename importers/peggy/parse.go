package peggy

import (
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/neztrans/neztrans/importers/internal/nez"
)

// parse reads the files, and reports their faults to src.
func parse(src *nez.Source) *grammar {
	g := &grammar{src: src}
	tokensLeft := nez.MaxTokens
	for _, f := range src.Files {
		var file *fileSyntax
		tokens, comments, fault := lex(f.Text, tokensLeft)
		if fault == nil {
			tokensLeft = max(0, tokensLeft-len(tokens))
			file, fault = parseTokens(tokens)
		}
		if fault != nil {
			src.Error(f.At(fault.offset), fault.code, fault.message)
			continue
		}
		(&reader{g, f, comments}).read(file)
	}
	if len(g.rules) == 0 && src.Err() == nil {
		src.Error(src.Files[0].At(0), "no-rules", "the grammar has no rule")
	}
	return g
}

// A reader adds one file's syntax tree to the grammar.
type reader struct {
	*grammar
	file     *nez.File
	comments []lexer.Token // those not yet given a place
}

func (r *reader) at(p lexer.Position) nez.Place { return r.file.At(p.Offset) }

func (r *reader) read(file *fileSyntax) {
	for _, i := range file.Imports {
		r.src.Error(r.at(i.Pos), "unsupported", "an import names a generated parser, whose rules cannot be read",
			"remove it, call the rules by their own names, and import both grammar files together")
	}
	for _, c := range file.Initializers {
		r.blocks = append(r.blocks, newCode(r.at(c.Pos), "initializer", c.Text))
	}
	if len(r.rules) == 0 && len(file.Rules) > 0 {
		r.header = r.takeComments(r.docStart(file.Rules[0].Tokens[0].Pos.Offset))
	}
	previousEnd := 0
	for _, s := range file.Rules {
		start, end := s.Tokens[0].Pos, endOf(s.Tokens[len(s.Tokens)-1])
		next := &rule{name: r.name(s.Name, start), at: r.at(start)}
		next.spaced = previousEnd == 0 || hasBlankLine(r.file.Text[previousEnd:start.Offset])
		if s.DisplayName != "" {
			next.displayName = new(string(r.literal(s.DisplayName, s.Tokens[1].Pos).text))
		}
		next.doc = append(r.footer, r.takeComments(s.Body.Pos.Offset)...)
		r.footer = nil
		next.body = r.choice(s.Body)
		next.trailing = r.takeComments(end)
		for len(r.comments) > 0 && strings.Trim(r.file.Text[end:r.comments[0].Pos.Offset], " \t") == "" {
			end = endOf(r.comments[0])
			next.trailing = append(next.trailing, r.takeComments(end)...)
		}
		r.rules, previousEnd = append(r.rules, next), end
	}
	r.footer = append(r.footer, r.takeComments(len(r.file.Text))...)
}

func (r *reader) choice(s *choiceSyntax) *expr {
	e := &expr{op: opChoice, at: r.at(s.Pos)}
	for i, alternative := range s.Alternatives {
		var above []string
		if i > 0 {
			e.items[i-1].after, above = r.commentsBetween(alternative.Pos.Offset)
		}
		e.items = append(e.items, item{expr: r.sequence(alternative), above: above})
	}
	if len(e.items) == 1 {
		return e.operand()
	}
	return e
}

func (r *reader) sequence(s *sequenceSyntax) *expr {
	e := &expr{op: opSequence, at: r.at(s.Pos)}
	for i, element := range s.Elements {
		var above []string
		if i > 0 {
			e.items[i-1].after, above = r.commentsBetween(element.Pos.Offset)
		}
		e.items = append(e.items, item{expr: r.element(element), label: r.name(element.Label, element.Pos), plucked: element.Plucked, above: above})
		if element.Plucked && s.Action != nil {
			r.src.Error(r.at(element.Pos), "syntax", `"@" cannot be used in a sequence that has an action`)
		}
	}
	if s.Action != nil {
		e.code = newCode(r.at(s.Action.Pos), "action", s.Action.Text)
		r.blocks = append(r.blocks, e.code)
	} else if len(e.items) == 1 {
		return e.operand()
	}
	return e
}

var prefixes = map[string]op{"$": opText, "&": opAnd, "!": opNot}

func (r *reader) element(s *elementSyntax) *expr {
	e := r.primary(s.Primary)
	switch {
	case s.Repeat != nil:
		e = r.repetition(e, s.Repeat)
	case s.Suffix != "":
		e = unary(opRepeat, e.at, e)
		e.most = nez.Unbounded
		switch s.Suffix {
		case "?":
			e.most = 1
		case "+":
			e.least = 1
		}
	}
	if s.Prefix != "" {
		e = unary(prefixes[s.Prefix], r.at(s.Pos), e)
	}
	return e
}

func (r *reader) repetition(body *expr, s *repeatSyntax) *expr {
	e := unary(opRepeat, r.at(s.Pos), body)
	bound := func(text string, otherwise int) int {
		if text == "" {
			return otherwise
		}
		if text[0] < '0' || text[0] > '9' {
			e.computed = true
			return 1
		}
		n, err := strconv.ParseInt(text, 10, 32)
		if err != nil {
			r.src.Error(e.at, "limit", "the count is too large")
		}
		return int(n)
	}
	e.least = bound(s.Least, 0)
	if e.most = e.least; s.Range {
		e.most = bound(s.Most, nez.Unbounded)
	}
	if e.most == 0 {
		r.src.Error(e.at, "syntax", "the largest count of a repetition must be above 0")
	}
	if s.Delimiter != nil {
		e.items = append(e.items, item{expr: r.choice(s.Delimiter)})
	}
	return e
}

func (r *reader) primary(s *primarySyntax) *expr {
	at := r.at(s.Pos)
	switch {
	case s.Call != "":
		return &expr{op: opCall, at: at, name: r.name(s.Call, s.Pos)}
	case s.Literal != "":
		return r.literal(s.Literal, s.Pos)
	case s.Class != "":
		return r.class(s.Class, s.Pos)
	case s.Any:
		return &expr{op: opClass, at: at, class: class{negated: true}}
	case s.Group != nil:
		return r.choice(s.Group)
	default:
		return unary(prefixes[s.Sign], at, &expr{op: opPredicate, at: at, code: newCode(at, "predicate", s.Predicate.Text)})
	}
}

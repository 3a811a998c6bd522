package nezir

import (
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/internal/syntax"
)

var operators = map[string]Op{
	"symbol": OpSymbol, "def": OpSymbol, "is": OpIs, "isa": OpIsa, "match": OpMatch, "exists": OpExists,
	"block": OpBlock, "local": OpLocal, "scan": OpScan, "repeat": OpRepeat, "on": OpOn, "with": OpOn, "if": OpIf,
	"without": OpOn, "indent": OpMatch, "name": OpName, "token": OpToken,
}

func (b *builder) operator(o *syntax.Operator) *Expr {
	if syntax.IsTemplate(o.Word) {
		return b.templateUse(o)
	}
	word := o.Word.Value[1:]
	e := &Expr{Op: operators[word], Offset: o.Word.Pos.Offset, Negated: o.Negated}
	if e.Op == OpOn || e.Op == OpIf {
		b.refuseParameter(o.Argument, "condition")
	}
	switch word {
	case "char", "indent":
		if o.Body != nil {
			return b.broken(o.Body.Alternatives[0].Items[0].Pos.Offset, "expected >: <"+word+"> takes nothing")
		}
		if word == "char" {
			return anyCharacter(e.Offset)
		}
		b.older(e.Offset, "<indent>", "<match Indent>")
		e.Table = b.tableOf(b.rule("Indent"))
		return e
	case "name", "token":
		e.Text = b.unquote(o.Argument)
	case "without":
		e.Text, e.Negated = o.Argument.Value, !e.Negated
		b.older(e.Offset, "<without C e>", "<on !C e>",
			"the tool that had it started conditions as true; if the grammar counts on that, run it with --on "+e.Text)
	case "symbol", "is", "isa":
		// With an expression, these run it in place of the table's rule.
		e.Table = b.table(o.Argument)
		e.Table.Searched = e.Table.Searched || e.Op == OpIsa
		if o.Body == nil {
			e.Sub = []*Expr{b.call(o.Argument)}
			return e
		}
	case "exists":
		return b.exists(e, o)
	case "match", "if":
		if o.Body != nil {
			return b.broken(o.Body.Alternatives[0].Items[0].Pos.Offset, "expected >: <"+word+"> takes only a name")
		}
		if word == "if" {
			e.Text = o.Argument.Value
		} else {
			e.Table = b.table(o.Argument)
		}
		return e
	case "def", "local":
		e.Table = b.table(o.Argument)
	case "with":
		b.older(e.Offset, "<with C e>", "<on C e>")
		fallthrough
	case "on":
		e.Text = o.Argument.Value
	case "scan", "repeat":
		e.Table = b.tableOf(nil)
		if mask := o.Argument.Value; mask != "" {
			var err error
			if e.N, err = strconv.ParseUint(mask, 2, 64); err != nil || e.N == 0 || len(mask) > 64 {
				return b.broken(o.Argument.Pos.Offset, "a mask has up to 64 bits, at least one of them 1")
			}
		}
	}
	if o.Body == nil {
		return b.broken(o.Close.Pos.Offset, "<"+word+"> needs an expression here")
	}
	e.Sub = []*Expr{b.choice(o.Body, e.Offset)}
	if word == "def" {
		if b.parameters != nil {
			return b.broken(e.Offset, "a template cannot hold <def A e>; write <symbol A e>")
		}
		name := b.name(o.Argument)
		b.older(e.Offset, "<def "+name+" e>", "<symbol "+name+"> and a rule "+name+" = e")
		b.implied = append(b.implied, &Rule{Name: name, Offset: o.Argument.Pos.Offset, Body: e.Sub[0]})
		e.Sub[0] = b.call(o.Argument)
	}
	return e
}

func (b *builder) exists(e *Expr, o *syntax.Operator) *Expr {
	e.Table = b.table(o.Argument)
	if o.Body == nil {
		return e
	}
	items := o.Body.Alternatives[0].Items
	text := items[0]
	if len(o.Body.Alternatives) > 1 || len(items) > 1 || len(text.Prefixes)+len(text.Suffixes) > 0 ||
		text.Atom.Type != syntax.Literal && text.Atom.Type != syntax.Quoted || strings.HasSuffix(text.Atom.Value, "i") {
		return b.broken(text.Pos.Offset, "<exists> takes a name and at most one literal, as in <exists A 'x'>")
	}
	e.Op, e.Text, e.Table.Searched = OpExistsText, b.unquote(text.Atom), true
	return e
}

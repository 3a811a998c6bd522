package nezir

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/internal/syntax"
	"github.com/neztrans/neztrans/internal/ucd"
)

var hexByte = regexp.MustCompile(`^0x[0-9a-fA-F]{2}$`)

func (b *builder) atom(t syntax.Token) *Expr {
	offset := t.Pos.Offset
	switch t.Type {
	case syntax.Literal:
		return b.literal(t)
	case syntax.Quoted:
		if plain, caseless := syntax.Caseless(t); caseless {
			if name := b.name(plain); b.defined[name] {
				return b.broken(offset, plain.Value+" calls a rule, and a call cannot ignore case; for the text, use single quotes",
					changeTo(t, source.Quote(name[1:len(name)-1])+"i"))
			}
			return b.literal(t)
		}
	case syntax.Class:
		return b.class(t)
	case syntax.Dot:
		return spelledSet(allBytes(), spellsAnyByte, offset)
	case syntax.Number:
		return b.number(t)
	case syntax.CodePoint:
		n, err := strconv.ParseInt(t.Value[2:], 16, 32)
		if err != nil || !utf8.ValidRune(rune(n)) {
			return b.broken(offset, t.Value+" is not a Unicode character")
		}
		return literal(string(rune(n)), offset)
	case syntax.Tag:
		if t.Value[0] == ':' {
			b.older(offset, t.Value, "#"+t.Value[1:])
		}
		return &Expr{Op: OpTag, Tag: t.Value[1:], Offset: offset}
	case syntax.Replacement:
		return &Expr{Op: OpReplace, Text: b.unquote(t), Offset: offset}
	}
	switch name := b.name(t); {
	case b.parameter(name) >= 0:
		return &Expr{Op: opParameter, N: uint64(b.parameter(name)), Offset: offset}
	case b.defined[name]:
	case t.Type == syntax.Quoted:
		b.checkCodePoints(t)
		b.checkQuotedName(name, t)
		return literal(name[1:len(name)-1], offset)
	case syntax.IsBitPattern(name):
		return b.number(t)
	}
	return b.call(t)
}

func (b *builder) literal(t syntax.Token) *Expr {
	t, caseless := syntax.Caseless(t)
	b.checkCodePoints(t)
	e := literal(b.unquote(t), t.Pos.Offset)
	if caseless && strings.ContainsFunc(e.Text, func(r rune) bool { return len(ucd.Cases(r)) > 1 }) {
		e.Op = OpCaseless
	}
	return e
}

func (b *builder) call(name syntax.Token) *Expr {
	return &Expr{Op: OpCall, Rule: b.rule(b.name(name)), Offset: name.Pos.Offset}
}

func (b *builder) number(t syntax.Token) *Expr {
	if hexByte.MatchString(t.Value) {
		n, _ := strconv.ParseUint(t.Value[2:], 16, 8) // the pattern admits only valid ones
		return byteSet(oneByte(byte(n)), t.Pos.Offset)
	}
	if !syntax.IsBitPattern(t.Value) {
		return b.broken(t.Pos.Offset, fmt.Sprintf(
			"%s is neither a byte (0x41) nor a pattern of 6 to 8 bits (110xxxxx); text is written '%[1]s'", t.Value), syntax.MendNumber(t))
	}
	var want, free byte
	for _, place := range t.Value {
		want, free = want<<1, free<<1
		switch place {
		case '1':
			want |= 1
		case 'x':
			free |= 1
		}
	}
	var set ByteSet
	for i := range 256 {
		if byte(i)&^free == want {
			set = set.Union(oneByte(byte(i)))
		}
	}
	return spelledSet(set, t.Value, t.Pos.Offset)
}

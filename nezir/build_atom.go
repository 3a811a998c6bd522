package nezir

import (
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/neztrans/neztrans/nezir/internal/syntax"
)

var (
	bitPattern = regexp.MustCompile(`^[01x]{6,8}$`)
	hexByte    = regexp.MustCompile(`^0x[0-9a-fA-F]{2}$`)
)

func (b *builder) atom(t syntax.Token) *Expr {
	offset := t.Pos.Offset
	switch t.Type {
	case syntax.Literal:
		b.checkCodePoints(t)
		return literal(b.unquote(t), offset)
	case syntax.Class:
		return b.class(t)
	case syntax.Dot:
		return byteSet(allBytes(), offset)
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
	case b.defined[name]:
	case t.Type == syntax.Quoted:
		b.checkCodePoints(t)
		b.checkQuotedName(name, offset)
		return literal(name[1:len(name)-1], offset)
	case bitPattern.MatchString(name):
		return b.number(t)
	}
	return b.call(t)
}

func (b *builder) call(name syntax.Token) *Expr {
	return &Expr{Op: OpCall, Rule: b.rule(b.name(name)), Offset: name.Pos.Offset}
}

func (b *builder) number(t syntax.Token) *Expr {
	if hexByte.MatchString(t.Value) {
		n, _ := strconv.ParseUint(t.Value[2:], 16, 8) // the pattern admits only valid ones
		return byteSet(oneByte(byte(n)), t.Pos.Offset)
	}
	if !bitPattern.MatchString(t.Value) {
		return b.broken(t.Pos.Offset, fmt.Sprintf(
			"%s is neither a byte (0x41) nor a pattern of 6 to 8 bits (110xxxxx); text is written '%[1]s'", t.Value))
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
	return byteSet(set, t.Pos.Offset)
}

func (b *builder) class(t syntax.Token) *Expr {
	var set ByteSet
	var chars []CharRange
	ranges := syntax.Ranges(t)
	b.checkClass(t, ranges)
	for _, r := range ranges {
		lo, hi := r.Lo.Value, r.Hi.Value
		switch {
		case lo > hi:
			b.found.add(r.Lo.Offset, Warning, "reversed-range", "this range is reversed, so it adds nothing to the class",
				`swap its ends, or write \- for a hyphen`)
		case r.Hi.IsByte || hi < utf8.RuneSelf:
			set = set.Union(ByteRange{byte(lo), byte(hi)}.Set())
		default:
			if lo < utf8.RuneSelf {
				set = set.Union(ByteRange{byte(lo), utf8.RuneSelf - 1}.Set())
			}
			chars = append(chars, CharRange{max(lo, utf8.RuneSelf), hi})
		}
	}
	if chars = normalChars(chars); len(chars) == 0 {
		return byteSet(set, t.Pos.Offset)
	}
	return &Expr{Op: OpClass, Set: set, Chars: chars, Offset: t.Pos.Offset}
}

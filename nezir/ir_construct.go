package nezir

import "slices"

// These make expressions in their simplest form, and give them the offset of
// their first part. They leave Facts to the analysis.

func unary(op Op, e *Expr) *Expr { return &Expr{Op: op, Offset: e.Offset, Sub: []*Expr{e}} }

func literal(text string, offset int) *Expr {
	if text == "" {
		return &Expr{Op: OpEmpty, Offset: offset}
	}
	return &Expr{Op: OpLiteral, Text: text, Offset: offset}
}

func byteSet(set ByteSet, offset int) *Expr {
	switch set.Len() {
	case 0:
		return &Expr{Op: OpFail, Offset: offset}
	case 1:
		return literal(string([]byte{set.Ranges()[0].Lo}), offset)
	}
	return &Expr{Op: OpSet, Set: set, Offset: offset}
}

// spelledSet is byteSet for a terminal that was written in the given way. One that
// matches a single byte is a literal, and is spelled as one.
func spelledSet(set ByteSet, spelling string, offset int) *Expr {
	e := byteSet(set, offset)
	if e.Op == OpSet {
		e.Spelling = spelling
	}
	return e
}

func seq(items ...*Expr) *Expr { return list(OpSeq, OpEmpty, items) }

func choice(alternatives ...*Expr) *Expr { return list(OpChoice, OpFail, alternatives) }

// list joins parts with op, flattening it and leaving out its unit.
func list(op, unit Op, parts []*Expr) *Expr {
	e := &Expr{Op: op}
	if len(parts) > 0 {
		e.Offset = parts[0].Offset
	}
	for _, part := range parts {
		switch part.Op {
		case op:
			e.Sub = append(e.Sub, part.Sub...)
		case unit:
		default:
			e.Sub = append(e.Sub, part)
		}
	}
	switch len(e.Sub) {
	case 0:
		e.Op = unit
	case 1:
		return e.Sub[0]
	}
	return e
}

// asSet returns the bytes of a terminal that matches one byte.
func asSet(e *Expr) (ByteSet, bool) {
	if e.Op == OpLiteral && len(e.Text) == 1 {
		return oneByte(e.Text[0]), true
	}
	return e.Set, e.Op == OpSet
}

// equal reports whether a and b are written alike.
func equal(a, b *Expr) bool {
	if a.Op != b.Op || a.Negated != b.Negated || a.Text != b.Text || a.Spelling != b.Spelling || a.Tag != b.Tag || a.Label != b.Label ||
		a.Set != b.Set || a.N != b.N || a.Max != b.Max || a.Rule != b.Rule || a.Table != b.Table ||
		len(a.Sub) != len(b.Sub) || len(a.Chars) != len(b.Chars) {
		return false
	}
	for i := range a.Chars {
		if a.Chars[i] != b.Chars[i] {
			return false
		}
	}
	for i := range a.Sub {
		if !equal(a.Sub[i], b.Sub[i]) {
			return false
		}
	}
	return true
}

// clone returns a copy of e that shares no expression with it.
func clone(e *Expr) *Expr {
	c := *e
	c.Sub = slices.Clone(e.Sub)
	for i, sub := range c.Sub {
		c.Sub[i] = clone(sub)
	}
	return &c
}

// rewrite replaces each expression by what change returns for it, parts first.
func rewrite(e *Expr, change func(*Expr) *Expr) *Expr {
	for i, sub := range e.Sub {
		e.Sub[i] = rewrite(sub, change)
	}
	return change(e)
}

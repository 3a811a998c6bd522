package vm

import (
	"encoding/binary"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

func (c *compiler) byteOf(set nezir.ByteSet, next, alt int32) int32 {
	if set.Len() == 1 {
		return c.emit(instr{Op: opByte, B: set.Ranges()[0].Lo, Next: next, Alt: alt})
	}
	return c.emit(instr{Op: opSet, X: c.set(set), Next: next, Alt: alt})
}

const wordSize = 8

// word emits an instruction about text, which has at most wordSize bytes.
func (c *compiler) word(op opcode, text string, next, alt int32) int32 {
	if len(text) == 1 {
		return c.emit(instr{Op: opByte, B: text[0], Next: next, Alt: alt})
	}
	var bytes [wordSize]byte
	copy(bytes[:], text)
	return c.emit(instr{Op: op, B: uint8(len(text)), Word: binary.LittleEndian.Uint64(bytes[:]), Next: next, Alt: alt})
}

func (c *compiler) literal(e *nezir.Expr, next int32) int32 {
	piece := func(text string, next, alt int32) int32 {
		if e.Op == nezir.OpCaseless {
			return c.caseless(text, next, alt)
		}
		return c.word(opWord, text, next, alt)
	}
	if len(e.Text) <= wordSize {
		return piece(e.Text, next, c.expectedExpr(e))
	}
	return c.asTerminal(e, then(next), func(k continuation) int32 {
		next := k.pc
		for at := (len(e.Text) - 1) / wordSize * wordSize; at >= 0; at -= wordSize {
			next = piece(e.Text[at:min(at+wordSize, len(e.Text))], next, 0)
		}
		return next
	})
}

// caseless emits an instruction for ASCII text of at most wordSize bytes.
func (c *compiler) caseless(text string, next, alt int32) int32 {
	in := instr{Op: opCaseless, B: uint8(len(text)), Next: next, Alt: alt}
	for i, b := range []byte(strings.ToLower(text)) {
		in.Word |= uint64(b) << (8 * i)
		if 'a' <= b && b <= 'z' {
			in.X |= 1 << i
		}
	}
	return c.emit(in)
}

// class tries the bytes first, unless one of them also starts a character.
func (c *compiler) class(e *nezir.Expr, next int32) int32 {
	char := func(alt int32) int32 {
		return c.emit(instr{Op: opChar, X: int32(c.classTables.Of(e).Index), Next: next, Alt: alt})
	}
	switch failure := c.expectedExpr(e); {
	case e.Set.IsEmpty():
		return char(failure)
	case emit.BytesFirst(e):
		return c.byteOf(e.Set, next, char(failure))
	default:
		return char(c.byteOf(e.Set, next, failure))
	}
}

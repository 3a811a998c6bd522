package descent

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// smallClass is the most ranges of characters that are tested in place, by their
// bytes. With more, a character is decoded and looked up in a table.
const smallClass = 8

// A CharTable is the characters outside ASCII of a big class.
type CharTable struct {
	ID, Spelling string
	Chars        []nezir.CharRange
}

// Operand returns the table as an argument of code.SkipChar.
func (t CharTable) Operand() code.Chars { return code.Chars{ID: t.ID, Bounds: 2 * len(t.Chars)} }

// boundsPerBlock is also known to the runtimes' skipChar.
const boundsPerBlock = 16

// Rows spells the bounds of the table, in lines. A bound is a code point at which a
// range starts, or the one after its end. The first of each block is written in
// full, for a binary search, and the others as distances from the one before.
func (t CharTable) Rows(indent string) string {
	var bounds []rune
	for _, r := range t.Chars {
		bounds = append(bounds, r.Lo, r.Hi+1)
	}
	var blocks []string
	for block := range slices.Chunk(bounds, boundsPerBlock) {
		text, previous := "", rune(0)
		for _, bound := range block {
			text, previous = text+strconv.Itoa(int(bound-previous))+",", bound
		}
		blocks = append(blocks, text)
	}
	return indent + emit.Filler{Space: " ", Break: "\n" + indent, Width: 110}.Fill(blocks, len(indent)) + "\n"
}

// newCharTable gives a table its identifier. Only those that the code names are kept.
func (pl *planner) newCharTable(t *emit.CharTable) CharTable {
	return CharTable{pl.constant("Chars", t.Name).ID, clip(t.Spelling, 100), t.Chars}
}

func (s *analysis) isBigClass(e *nezir.Expr) bool {
	return e.Op == nezir.OpClass && isBig(s.chars.Of(e))
}

func isBig(t *emit.CharTable) bool { return len(t.Chars) > smallClass }

// usesAnyChar reports whether a class holds all characters outside ASCII, as <char>
// does, and the runtime has a function for that.
func (s *analysis) usesAnyChar(class *nezir.Expr) bool {
	return s.anyChar && s.chars.Of(class).HasAll()
}

// isTestedInPlace reports whether e is a class for which the runtime has no function.
func (s *analysis) isTestedInPlace(e *nezir.Expr) bool {
	return e.Op == nezir.OpClass && !s.isBigClass(e) && !s.usesAnyChar(e)
}

// skipChar returns the call that gives the offset after a character of a class, or fail.
func (w *writer) skipChar(class *nezir.Expr) code.Expr {
	if w.analysis.usesAnyChar(class) {
		return call(code.SkipAnyChar, code.Pos)
	}
	return call(code.SkipChar, code.Pos, w.CharTables[w.analysis.chars.Of(class).Index].Operand())
}

// charClass tries the bytes that start no character of e, then its characters,
// and then its other bytes.
func (w *writer) charClass(e *nezir.Expr, next lookahead, fail *handler) {
	done, single := &code.Name{Text: "done"}, lookahead{bytes: e.Single}
	consume := func(c code.Expr, move code.Stmt) {
		w.when(c, func() {
			w.add(move)
			w.leave(done)
		})
	}
	w.block(done, func() {
		consume(w.test(single, next), code.Advance{By: code.Int(1)})
		next = next.minus(single)
		w.require(w.test(admits(e), next), fail)
		next = next.and(admits(e))
		if w.analysis.isTestedInPlace(e) {
			for _, ranges := range emit.UTF8Sequences(w.analysis.chars.Of(e).Chars) {
				consume(w.testBytes(ranges, next), code.Advance{By: code.Int(len(ranges))})
			}
		} else {
			w.open() // for a local of its own
			after := w.let("after", w.skipChar(e))
			consume(matched(after), code.Set{Var: code.Pos, Value: after})
		}
		w.require(w.test(lookahead{bytes: e.Set}, next), fail)
		w.advance(1)
	})
}

// testClass returns the condition that a big class matches.
func (w *writer) testClass(e *nezir.Expr, next lookahead) code.Expr {
	c := code.Both(code.InRange{At: byteAhead, Lo: utf8.RuneSelf, Hi: 0xFF}, matched(w.skipChar(e)))
	c = code.Either(w.testByte(e.Set, next.bytes), c)
	if next.end {
		return code.Both(inside, c)
	}
	return c
}

// testBytes returns the condition that the bytes from pos on lie in the ranges,
// given that the first exists and is in next.
func (w *writer) testBytes(ranges []nezir.ByteRange, next lookahead) code.Expr {
	c := code.Both(w.testByte(ranges[0].Set(), next.bytes), fits(code.ByteAt(len(ranges)-1)))
	for i := 1; i < len(ranges); i++ {
		c = code.Both(c, inRange(code.ByteAt(i), ranges[i]))
	}
	return c
}

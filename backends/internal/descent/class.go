package descent

import (
	"slices"
	"strconv"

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
func (w *writer) skipChar(class *nezir.Expr) string {
	if w.analysis.usesAnyChar(class) {
		return w.syntax.Call("skipAnyChar", "pos")
	}
	t := w.CharTables[w.analysis.chars.Of(class).Index]
	return w.syntax.Call("skipChar", "pos", w.syntax.Array(t.ID, 2*len(t.Chars)))
}

// charClass tries the bytes that start no character of e, then its characters,
// and then its other bytes.
func (w *writer) charClass(e *nezir.Expr, next lookahead, fail *handler) {
	done, single := w.label(), lookahead{bytes: e.Single}
	w.branch(w.test(single, next), "pos++", done)
	next = next.minus(single)
	w.require(w.test(admits(e), next), fail)
	next = next.and(admits(e))
	if !w.analysis.isTestedInPlace(e) {
		w.open() // for a local of its own
		after := w.assign("after", w.skipChar(e))
		w.branch(compare(after, "fail").not(), "pos = "+after, done)
	} else {
		for _, ranges := range emit.UTF8Sequences(w.analysis.chars.Of(e).Chars) {
			w.branch(w.testBytes(ranges, next), "pos += "+strconv.Itoa(len(ranges)), done)
		}
	}
	w.require(w.test(lookahead{bytes: e.Set}, next), fail)
	w.do("pos++")
	w.place(done)
}

// testClass returns the condition that a big class matches.
func (w *writer) testClass(e *nezir.Expr, next lookahead) cond {
	c := cond{"in[pos] >= 0x80", "in[pos] < 0x80"}.and(compare(w.skipChar(e), "fail").not())
	c = w.testByte(e.Set, next.bytes).or(c)
	if next.end {
		return inside.and(c)
	}
	return c
}

// testBytes returns the condition that the bytes from pos on lie in the ranges,
// given that the first exists and is in next.
func (w *writer) testBytes(ranges []nezir.ByteRange, next lookahead) cond {
	last := "pos + " + strconv.Itoa(len(ranges)-1)
	c := w.testByte(ranges[0].Set(), next.bytes).and(cond{last + " < end", last + " >= end"})
	for i := 1; i < len(ranges); i++ {
		c = c.and(inRange("in[pos + "+strconv.Itoa(i)+"]", ranges[i]))
	}
	return c
}

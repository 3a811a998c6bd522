package lpeg

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

const (
	// maxFewRanges is the size up to which the runtime makes a table a pattern of bytes,
	// which is faster than a callback but is copied to each use (MAX_FEW_RANGES in text.lua).
	maxFewRanges = 24
	// maxWrittenRanges is the size up to which a table stands in its rule.
	maxWrittenRanges = 6
)

// analysisCost estimates the steps that LPeg's analyses spend on e, without its parts.
func analysisCost(e *nezir.Expr) int { return 1 + min(len(e.Chars), maxFewRanges) }

// set translates an OpSet.
func (t *translator) set(e *nezir.Expr) code {
	switch {
	case e.Set.IsEmpty():
		return atom("P(false)", 1)
	case e.Expected() != rejection.AnyByte:
		return t.union(members(e.Set))
	case e.Set.IsFull():
		return atom("P(1)", 1)
	}
	c := around("1 - ", sum(members(e.Set.Complement())...).atLeast(precAtom), "", precDifference)
	c.values += 1 + contextValues
	return c
}

// members returns up to two terminals that together match one byte of a set. Each
// counts as a value, which it is in the grammar that explains an error.
func members(set nezir.ByteSet) (parts []code) {
	var ranges []string
	var singles []byte
	for _, r := range set.Ranges() {
		if r.Hi-r.Lo >= 4 {
			ranges = append(ranges, quoteBytes(string([]byte{r.Lo, r.Hi})))
			continue
		}
		singles = append(singles, emit.Members(r.Set())...)
	}
	switch {
	case len(ranges) == 1:
		parts = append(parts, atom("R"+ranges[0], 1))
	case len(ranges) > 1:
		parts = append(parts, atom("R("+strings.Join(ranges, ", ")+")", 1))
	}
	if len(singles) > 0 {
		parts = append(parts, atom("S"+quoteBytes(string(singles)), 1))
	}
	return parts
}

// union joins terminals into one.
func (t *translator) union(parts []code) code {
	if len(parts) == 1 {
		return parts[0]
	}
	return t.call("class", parts...)
}

// A charClass is an OpClass as the rules write it.
type charClass struct {
	bytes   nezir.ByteSet
	table   *emit.CharTable // nil if the class is all characters but the bytes
	written bool            // the table stands in the rule, and not in the runtime
}

func charClassOf(e *nezir.Expr, tables *emit.CharTables) charClass {
	ascii, table := nezir.ByteRange{Hi: utf8.RuneSelf - 1}.Set(), tables.Of(e)
	if table.HasAll() && e.Set.Minus(ascii).IsEmpty() {
		return charClass{bytes: ascii.Minus(e.Set)}
	}
	return charClass{e.Set, table, len(table.Chars) <= maxWrittenRanges}
}

var hexNumber = regexp.MustCompile(`[0-9A-F]+`)

// item is what the runtime calls the class if it is given no spelling.
func (c charClass) item() string {
	bytes := emit.Escaper{Signs: "]-", Numeric: `\x%02X`}.Class(c.bytes)
	switch {
	case c.table == nil:
		return "^[" + bytes + "]"
	case !c.written:
		return "[" + bytes + "<" + c.table.Name + ">]"
	}
	for _, r := range emit.HexRanges(c.table.Chars) {
		bytes += hexNumber.ReplaceAllString(r, `\u{$0}`)
	}
	return "[" + bytes + "]"
}

// class translates an OpClass, as one terminal.
func (t *translator) class(e *nezir.Expr) code {
	c := charClassOf(e, t.tables)
	var chars code
	switch {
	case c.table == nil:
		all := t.call("anyCharBut", members(c.bytes)...)
		all.values++
		return all
	case c.written:
		chars = t.constantHelper("chars", strings.Join(emit.HexRanges(c.table.Chars), " "))
	default:
		chars = t.constantHelper("charTable", c.table.Name)
	}
	if emit.BytesFirst(e) {
		return t.union(append(members(c.bytes), chars))
	}
	return t.union(append([]code{chars}, members(c.bytes)...))
}

// nameTerminals is emit.NameTerminals for a runtime that spells classes of characters too.
func nameTerminals(p *nezir.Program, tables *emit.CharTables) (*nezir.Program, []emit.Spelling) {
	var ofClasses []emit.Spelling
	items := map[string]string{}
	p, ofSets := emit.NameTerminals(p, func(e *nezir.Expr) bool {
		if e.Op != nezir.OpClass {
			return false
		}
		derived, item := charClassOf(e, tables).item(), e.Expected()
		if items[derived] == "" {
			items[derived] = item
			if item != derived {
				ofClasses = append(ofClasses, emit.Spelling{Ranges: derived, Item: item})
			}
		}
		return items[derived] != item
	})
	return p, append(ofSets, ofClasses...)
}

// charTables defines the fields of the runtime's CHAR_TABLES.
func charTables(tables *emit.CharTables) string {
	var b strings.Builder
	for _, table := range tables.All {
		if len(table.Chars) <= maxWrittenRanges {
			continue
		}
		if len(table.Spelling) < lineWidth {
			b.WriteString(emit.Comment("--", table.Spelling))
		}
		ranges := emit.Filler{Space: " ", Break: "\n  ", Width: lineWidth}.Fill(emit.HexRanges(table.Chars), 2)
		b.WriteString("CHAR_TABLES[" + quote(table.Name) + "] = [[\n  " + ranges + "\n]]\n")
	}
	return b.String()
}

package rats

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// terminals holds what Rats! has no syntax for: caseless text, and characters of
// more than one byte. Each is a production that all its uses share.
type terminals struct {
	productions []*production
	byText      map[string]*production // the caseless ones
	chars       *emit.CharTables
	byTable     map[*emit.CharTable]*production
	tables      []charTable
}

// A charTable is a Java constant: its name, and the string that lists its ranges.
type charTable struct{ Name, Ranges string }

// wide returns the production for the characters outside ASCII of a class.
func (t *terminals) wide(class *nezir.Expr) *production { return t.byTable[t.chars.Of(class)] }

// isMixedClass reports whether e is a class that has single bytes as well as
// longer characters. It is written as a choice, so that a byte costs no call.
func isMixedClass(e *nezir.Expr) bool { return e.Op == nezir.OpClass && !e.Set.IsEmpty() }

// classParts returns the alternatives of a mixed class. A byte that can start one
// of its characters is tried after them.
func classParts(e *nezir.Expr) []*nezir.Expr {
	bytes := func(set nezir.ByteSet) []*nezir.Expr {
		if set.IsEmpty() {
			return nil
		}
		return []*nezir.Expr{{Op: nezir.OpSet, Offset: e.Offset, Spelling: e.Spelling, Set: set, Facts: nezir.Facts{First: set, Single: set}}}
	}
	chars := &nezir.Expr{Op: nezir.OpClass, Chars: e.Chars, Facts: nezir.Facts{First: e.First.Minus(e.Single)}}
	return append(append(bytes(e.Single), chars), bytes(e.Set.Minus(e.Single))...)
}

// defineCharTables gives each table of the program a production.
func (m *module) defineCharTables() {
	m.terminals.chars, m.terminals.byTable = emit.CharTablesOf(m.program), map[*emit.CharTable]*production{}
	constants := emit.NewScope()
	for _, t := range m.terminals.chars.All {
		stem := productionName(t.Name)
		p := m.addTerminal(stem+"_wide", "The characters of "+t.Spelling+" outside ASCII.")
		p.labels, p.runtime, m.terminals.byTable[t] = " "+label("token", ""), t.HasAll(), p
		if encodings := emit.UTF8Sequences(t.Chars); len(encodings) <= maxEncodings {
			spellInBytes(p, encodings)
			continue
		}
		constant := constants.Claim(strings.ToUpper(stem) + "_CHARS")
		m.uses["chars"] = true
		m.terminals.tables = append(m.terminals.tables, charTable{constant, m.rangeLines(t.Chars)})
		// Rats! does not declare yyResult in a production that calls no other.
		p.runtime, p.code = true, class(nezir.ByteRange{Lo: 0xC2, Hi: 0xF4}.Set())+" ^{ Result yyResult = wide("+constant+", yyStart); }"
	}
}

// maxEncodings bounds the alternatives of a table that is spelled in bytes.
const maxEncodings = 16

func spellInBytes(p *production, encodings [][]nezir.ByteRange) {
	for _, encoding := range encodings {
		var words []string
		for _, r := range encoding {
			words = append(words, class(r.Set()))
		}
		p.alternatives = append(p.alternatives, words)
	}
}

// rangeLines returns the arguments of the runtime's table. Rats! recurses along
// a string as it reads it, so each holds only a line.
func (m *module) rangeLines(chars []nezir.CharRange) string {
	var lines []string
	for line := range strings.SplitSeq(emit.Filler{Space: " ", Break: "\n", Width: 90}.Fill(emit.HexRanges(chars), 0), "\n") {
		lines = append(lines, "\n      "+m.bytes(line))
	}
	return strings.Join(lines, ",")
}

// caseless returns the production for an OpCaseless.
func (m *module) caseless(e *nezir.Expr) *production {
	if m.terminals.byText == nil {
		m.terminals.byText = map[string]*production{}
	}
	if m.terminals.byText[e.Text] == nil {
		p := m.addTerminal(productionName(emit.Identifier(strings.ToLower(e.Text))) + "_i")
		p.code, m.terminals.byText[e.Text] = m.caselessBody(e), p
	}
	return m.terminals.byText[e.Text]
}

func (m *module) caselessBody(e *nezir.Expr) string {
	m.uses["caseless"] = true
	return m.parserAction("yyResult = caseless(" + m.bytes(e.Text) + ", yyBase);")
}

func (m *module) addTerminal(name string, doc ...string) *production {
	name = m.claim(name)
	p := &production{name: name, origin: name, doc: doc}
	m.terminals.productions = append(m.terminals.productions, p)
	return p
}

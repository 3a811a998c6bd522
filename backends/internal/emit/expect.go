package emit

import (
	"github.com/neztrans/neztrans/internal/rejection"
	"github.com/neztrans/neztrans/nezir"
)

// A target whose rules are edited by hand finds what a rejection expected by
// running those same rules again. Its runtime spells an item from the host's own
// terminal, so that an edited one is reported as it now stands.

// A Spelling is the item of a set of bytes whose author did not write it as the
// runtimes do.
type Spelling struct{ Ranges, Item string }

// spellRanges spells a set as the runtimes do.
func spellRanges(set nezir.ByteSet) string { return "[" + Escaper{"]-", `\x%02X`}.Class(set) + "]" }

// defaultItem is what the runtimes call a set that has no Spelling.
func defaultItem(set nezir.ByteSet) string {
	if set.Has(0) && set.Has(0xFF) {
		return rejection.AnyByte
	}
	return spellRanges(set)
}

// NameTerminals returns a copy of p, which keeps expectations, and the spellings
// that its runtime needs. Where the runtime could not tell a terminal's item, the
// copy has it inside a token: in a second spelling of one set, and where the
// target's unnamed reports true. The tokens get their facts from the next Reshape.
func NameTerminals(p *nezir.Program, unnamed func(*nezir.Expr) bool) (*nezir.Program, []Spelling) {
	p = p.Reshape(nezir.Bounds{})
	var spellings []Spelling
	// Hosts have a terminal of their own for any byte, which has no spelling.
	items := map[nezir.ByteSet]string{nezir.ByteSet{}.Complement(): rejection.AnyByte}
	WalkNoted(p, func(e *nezir.Expr) {
		item := e.Expected()
		if e.Op == nezir.OpSet && items[e.Set] == "" {
			items[e.Set] = item
			if item != defaultItem(e.Set) {
				spellings = append(spellings, Spelling{spellRanges(e.Set), item})
			}
		}
		if e.Op == nezir.OpSet && items[e.Set] != item || unnamed(e) {
			terminal := *e
			*e = nezir.Expr{Op: nezir.OpToken, Offset: e.Offset, Text: item, Sub: []*nezir.Expr{&terminal}, Facts: e.Facts}
		}
	})
	return p, spellings
}

// WalkNoted visits each expression of p whose failure a rejection can report:
// those that a start rule reaches outside predicates and tokens.
func WalkNoted(p *nezir.Program, visit func(*nezir.Expr)) {
	var pending []*nezir.Rule
	seen := map[*nezir.Rule]bool{}
	reach := func(r *nezir.Rule) {
		if !seen[r] {
			seen[r], pending = true, append(pending, r)
		}
	}
	var walk func(e *nezir.Expr)
	walk = func(e *nezir.Expr) {
		visit(e)
		switch e.Op {
		case nezir.OpAnd, nezir.OpNot, nezir.OpToken, nezir.OpIs:
		case nezir.OpCall:
			reach(e.Rule)
		default:
			for _, sub := range e.Sub {
				walk(sub)
			}
		}
	}
	for _, s := range p.Starts {
		reach(s.Rule)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		walk(pending[0].Body)
	}
}

package nezir

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/internal/source"
)

// largeClass is the number of ranges past which a class that is spelled out gets
// a rule of its own, which all its uses share.
const largeClass = 8

// spellOutText replaces the caseless literals and classes that the program may
// not hold. That may add at most budget expressions.
func (p *Program) spellOutText(budget int) error {
	var overflow *Expr
	charged := func(e, spelled *Expr) *Expr {
		spelled.Walk(func(*Expr) { budget-- })
		if budget < 0 {
			overflow = e
		}
		return spelled
	}
	names := map[string]bool{}
	for _, r := range p.Rules {
		names[r.Name] = true
	}
	shared := map[string]*Rule{}
	var spell func(e *Expr) *Expr
	spell = func(e *Expr) *Expr {
		switch {
		case overflow != nil:
			return e
		case e.Op == OpCaseless && (!p.Options.Extended || len(e.Text) == 1 || !isASCII(e.Text)):
			spelled := rewrite(charged(e, spellOutCaseless(e)), spell)
			switch {
			case !p.Options.Expectations:
			case len(spelled.Sub) == 0:
				spelled.Spelling = e.Expected()
			default:
				spelled = asToken(spelled, e.Expected())
			}
			return spelled
		case e.Op != OpClass || p.Options.Extended:
			return simplify(e)
		case len(e.Chars) <= largeClass:
			return charged(e, expandClass(e))
		case shared[e.Spelling] == nil:
			r := &Rule{Name: unusedName("Class", names), Doc: []string{source.Printable(e.Spelling)}, Offset: e.Offset, Body: charged(e, expandClass(e))}
			shared[e.Spelling], p.Rules = r, append(p.Rules, r)
		}
		return &Expr{Op: OpCall, Rule: shared[e.Spelling], Offset: e.Offset}
	}
	p.rewriteRules(spell)
	if overflow != nil {
		return p.Grammar.ErrorAt(overflow.Offset, "limit", fmt.Sprintf("the grammar grows past the limit of %d expressions when its text is spelled in bytes", maxExprs))
	}
	return nil
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}

// expandClass spells a class in bytes.
func expandClass(e *Expr) *Expr {
	var alternatives []*Expr
	chars := e.Chars
	for size, lead := range []byte{0xC0, 0xE0, 0xF0} {
		n := 0
		for n < len(chars) && utf8.RuneLen(chars[n].Lo) == size+2 {
			n++
		}
		alternatives = append(alternatives, utf8Trie(chars[:n], lead, size+1, e.Offset))
		chars = chars[n:]
	}
	if e.Set.Overlaps(leadBytes(e.Chars)) {
		return choice(append(alternatives, byteSet(e.Set, e.Offset))...)
	}
	return choice(append([]*Expr{byteSet(e.Set, e.Offset)}, alternatives...)...)
}

// utf8Trie matches the sorted values, each as a byte that has the bits of lead
// followed by the given number of continuation bytes. Bytes that go on alike
// share an alternative.
func utf8Trie(values []CharRange, lead byte, more, offset int) *Expr {
	type branch struct {
		bytes ByteSet
		rest  []CharRange
	}
	var branches []branch
	shift := 6 * more
	for digit := range rune(64) {
		base, top := digit<<shift, (digit+1)<<shift-1
		for len(values) > 0 && values[0].Hi < base {
			values = values[1:]
		}
		var rest []CharRange
		for i := 0; i < len(values) && values[i].Lo <= top; i++ {
			rest = append(rest, CharRange{max(values[i].Lo, base) - base, min(values[i].Hi, top) - base})
		}
		if rest == nil {
			continue
		}
		i := slices.IndexFunc(branches, func(b branch) bool { return slices.Equal(b.rest, rest) })
		if i < 0 {
			i, branches = len(branches), append(branches, branch{rest: rest})
		}
		branches[i].bytes = branches[i].bytes.Union(oneByte(lead | byte(digit)))
	}
	alternatives := make([]*Expr, len(branches))
	for i, b := range branches {
		if alternatives[i] = byteSet(b.bytes, offset); more > 0 {
			alternatives[i] = seq(alternatives[i], utf8Trie(b.rest, 0x80, more-1, offset))
		}
	}
	return choice(alternatives...)
}

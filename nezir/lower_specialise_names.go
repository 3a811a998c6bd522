package nezir

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// nameVariants lists the rules in the grammar's order. A start, or else the
// first variant, keeps the rule's name; the others add their
// true conditions to it.
func (s *specialiser) nameVariants() {
	slices.SortFunc(s.variants, func(a, b *variant) int {
		return cmp.Or(cmp.Compare(a.origin.Index, b.origin.Index), a.on.Cmp(b.on))
	})
	starts := map[*Rule]bool{}
	for _, start := range s.p.Starts {
		starts[start.Rule] = true
	}
	taken := map[string]bool{}
	plain := map[*Rule]*variant{}
	for _, v := range s.variants {
		if old := plain[v.origin]; old == nil || starts[v.rule] {
			plain[v.origin] = v
		}
	}
	for i, v := range s.variants {
		if i == 0 || s.variants[i-1].origin != v.origin {
			v.rule.Doc = v.origin.Doc
		}
		v.rule.Setting = s.spellSetting(v)
		s.p.Rules = append(s.p.Rules, v.rule)
		if plain[v.origin] == v {
			continue
		}
		var suffix string
		for bit := range v.on.BitLen() {
			if v.on.Bit(bit) == 1 && len(suffix) < 100 {
				suffix += "_" + s.conditions[bit]
			}
		}
		v.rule.Name = suffixed(v.origin.Name, cmp.Or(suffix, "_0"))
		for n := i; taken[v.rule.Name] || s.p.Grammar.byName[v.rule.Name] != nil; n++ {
			v.rule.Name = suffixed(v.origin.Name, suffix+"_"+strconv.Itoa(n))
		}
		taken[v.rule.Name] = true
	}
}

// spellSetting spells the conditions that a variant can see, as in "Strict !InLoop".
func (s *specialiser) spellSetting(v *variant) string {
	const mostShown = 8
	var words []string
	sees := &s.sees[v.origin.Index]
	for bit := 0; bit < sees.BitLen() && len(words) <= mostShown; bit++ {
		switch {
		case sees.Bit(bit) == 0:
		case len(words) == mostShown:
			words = append(words, "...")
		case v.on.Bit(bit) == 1:
			words = append(words, s.conditions[bit])
		default:
			words = append(words, "!"+s.conditions[bit])
		}
	}
	return strings.Join(words, " ")
}

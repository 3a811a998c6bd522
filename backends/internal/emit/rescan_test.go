package emit

import "testing"

func TestRulesMadeOfLoopsHaveNamesOfTheirOwn(t *testing.T) {
	p := lower(t, `T = ('[' (!']' .)* ']' / '(' (!')' .)* ')' / T_rest / .)*  T_rest = 'x' T_rest? 'y'`)
	if n := len(p.Rescans()); n != 2 {
		t.Fatalf("%d loops may rescan, want 2", n)
	}
	seen := map[string]bool{}
	for _, r := range MemoizeRescans(p).Rules {
		if seen[r.Name] {
			t.Errorf("two rules are called %s", r.Name)
		}
		seen[r.Name] = true
	}
}

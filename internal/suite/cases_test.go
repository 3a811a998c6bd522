package suite

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/hosttest"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

// A testCase is a line of a cases.jsonl file: the result of a prefix match.
type testCase struct {
	Grammar, Start string
	Input          string
	InputHex       string `json:"input_hex"`
	OK             bool
	Consumed       int
	Tree           json.RawMessage
	Digest         string
}

// A caseSet is the cases of one grammar.
type caseSet struct {
	grammar string
	cases   []testCase
}

func readCases(t *testing.T, text string, count int) []caseSet {
	t.Helper()
	var sets []caseSet
	for line := range strings.Lines(text) {
		var c testCase
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		raw, err := hex.DecodeString(c.InputHex)
		if err != nil {
			t.Fatal(err)
		}
		c.Input += string(raw)
		if len(sets) == 0 || sets[len(sets)-1].grammar != c.Grammar {
			sets = append(sets, caseSet{grammar: c.Grammar})
		}
		last := &sets[len(sets)-1]
		last.cases = append(last.cases, c)
		count--
	}
	if count > 0 {
		t.Fatalf("%d cases are missing", count)
	}
	return sets
}

// starts returns the first rules and then those that the cases start from.
func (s caseSet) starts(first ...string) []string {
	for _, c := range s.cases {
		if !slices.Contains(first, c.Start) {
			first = append(first, c.Start)
		}
	}
	return first
}

func (s caseSet) check(t *testing.T, r hosttest.Runner, prefix, trees bool) {
	t.Helper()
	inputs := make([]host.Input, len(s.cases))
	for i, c := range s.cases {
		inputs[i] = host.Input{Name: fmt.Sprintf("%s %.80q", c.Start, c.Input), Start: c.Start, Data: []byte(c.Input)}
	}
	for i, got := range hosttest.Run(t, r, prefix, inputs...) {
		c := s.cases[i]
		want := c.result(t, prefix, trees)
		if trees && c.Digest != "" && !got.Root.IsZero() {
			if digest := tree.Digest(got.Root); digest != c.Digest {
				t.Errorf("%s: digest is %s, want %s, of %.2000s", inputs[i].Name, digest, c.Digest, got.Root)
			}
			got.Root = tree.Node{}
		} else if trees && c.Digest != "" && got.Failure == nil {
			t.Errorf("%s: no tree", inputs[i].Name)
		}
		if d := tree.Compare(want, got); d != nil {
			t.Errorf("%s (prefix: %t): %v\n got %.2000s\nwant %.2000s",
				inputs[i].Name, prefix, d, hosttest.Summary(got), hosttest.Summary(want))
		}
	}
}

// result returns what the case expects, but for a digest.
func (c testCase) result(t *testing.T, prefix, trees bool) tree.Result {
	t.Helper()
	switch {
	case !c.OK || !prefix && c.Consumed < len(c.Input):
		return tree.Result{Failure: &tree.Failure{Kind: tree.Syntax}}
	case !trees || c.Tree == nil:
		return tree.Result{Consumed: c.Consumed}
	}
	line := fmt.Appendf(nil, `{"file":"","ok":true,"consumed":%d,"tree":%s}`, c.Consumed, c.Tree)
	_, r, err := tree.ReadJSON(line, []byte(c.Input))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestConformance(t *testing.T) { conformance(t, true) }

func TestConformanceWithoutTrees(t *testing.T) { conformance(t, false) }

func conformance(t *testing.T, trees bool) {
	const dir = "../../testdata/conformance"
	sets := readCases(t, hosttest.ReadFile(t, filepath.Join(dir, "cases.jsonl")), 197)
	eachTarget(t, func(t *testing.T, target target) {
		for _, set := range sets {
			t.Run(set.grammar, func(t *testing.T) {
				t.Parallel()
				grammar := hosttest.ReadFile(t, filepath.Join(dir, set.grammar))
				r := target.build(t, set.grammar, grammar, nezir.Options{Starts: set.starts(), NoTree: !trees})
				set.check(t, r, true, trees)
				set.check(t, r, false, trees)
			})
		}
	})
}

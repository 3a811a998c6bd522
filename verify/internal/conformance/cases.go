// Package conformance holds grammars for every operator with the recorded
// results of their cases, and checks a parser against such records.
package conformance

import (
	"embed"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

//go:embed testdata
var files embed.FS

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := files.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// Sets returns the cases of each conformance grammar.
func Sets(t *testing.T) []CaseSet {
	t.Helper()
	return readCases(t, 263, func(name string) string { return read(t, name) })
}

// Corpus returns the recorded cases of each published grammar, or skips the test.
func Corpus(t *testing.T) []CaseSet {
	t.Helper()
	if !testenv.CorpusHas("cases.jsonl") {
		t.Skip("NEZ_CORPUS names no folder with a cases.jsonl")
	}
	return readCases(t, 368, func(name string) string { return testenv.Corpus(t, name) })
}

// CorpusSet returns a published grammar, with its cases if they are recorded. It
// skips the test without NEZ_CORPUS.
func CorpusSet(t *testing.T, grammar string) CaseSet {
	t.Helper()
	if testenv.CorpusHas("cases.jsonl") {
		for _, set := range Corpus(t) {
			if set.Grammar == grammar {
				return set
			}
		}
	}
	return CaseSet{Grammar: grammar, Text: testenv.Corpus(t, grammar)}
}

// A Case is a line of a cases.jsonl file: the result of a prefix match.
type Case struct {
	Grammar, Start string
	Input          string
	InputHex       string `json:"input_hex"`
	OK             bool
	Consumed       int
	Tree           json.RawMessage
	Digest         string
}

// A CaseSet is the cases of one grammar.
type CaseSet struct {
	Grammar string // the file's name
	Text    string // its content
	Cases   []Case
}

// readCases reads a cases.jsonl, which must hold at least count cases, and its grammars.
func readCases(t *testing.T, count int, read func(name string) string) []CaseSet {
	t.Helper()
	var sets []CaseSet
	for line := range strings.Lines(read("cases.jsonl")) {
		var c Case
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		raw, err := hex.DecodeString(c.InputHex)
		if err != nil {
			t.Fatal(err)
		}
		c.Input += string(raw)
		if len(sets) == 0 || sets[len(sets)-1].Grammar != c.Grammar {
			sets = append(sets, CaseSet{Grammar: c.Grammar, Text: read(c.Grammar)})
		}
		last := &sets[len(sets)-1]
		last.Cases = append(last.Cases, c)
		count--
	}
	if count > 0 {
		t.Fatalf("%d cases are missing", count)
	}
	return sets
}

// Starts returns the first rules and then those that the cases start from.
func (s CaseSet) Starts(first ...string) []string {
	for _, c := range s.Cases {
		if !slices.Contains(first, c.Start) {
			first = append(first, c.Start)
		}
	}
	return first
}

// From returns the set with only the cases that start from the given rules.
func (s CaseSet) From(starts []string) CaseSet {
	s.Cases = slices.DeleteFunc(slices.Clone(s.Cases), func(c Case) bool { return !slices.Contains(starts, c.Start) })
	return s
}

// Check runs the cases on r and compares the results with the recorded ones.
func (s CaseSet) Check(t *testing.T, r host.Parser, prefix, trees bool) {
	t.Helper()
	inputs := make([]host.Input, len(s.Cases))
	for i, c := range s.Cases {
		inputs[i] = host.Input{Name: fmt.Sprintf("%s %.80q", c.Start, c.Input), Start: c.Start, Data: []byte(c.Input)}
	}
	for i, got := range hosttest.Run(t, r, prefix, inputs...) {
		c := s.Cases[i]
		want := c.Result(t, prefix, trees)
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

// Result returns what the case expects, but for a digest.
func (c Case) Result(t *testing.T, prefix, trees bool) tree.Result {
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

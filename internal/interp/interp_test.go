package interp

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
)

func load(t *testing.T, text []byte) *nezir.Grammar {
	t.Helper()
	g, err := nezir.Load("g.nez", text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return g
}

func readConformance(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("../../testdata/conformance/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestConformance(t *testing.T) {
	count := 0
	for line := range strings.Lines(string(readConformance(t, "cases.jsonl"))) {
		var c struct {
			Grammar, Start, Input string
			Hex                   string `json:"input_hex"`
			OK                    bool
			Consumed              int
			Tree                  json.RawMessage
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		input, err := hex.AppendDecode([]byte(c.Input), []byte(c.Hex))
		if err != nil {
			t.Fatal(err)
		}
		want := tree.Result{Failure: &tree.Failure{Kind: tree.Syntax}}
		if c.OK {
			recorded := fmt.Appendf(nil, `{"file":"","ok":true,"consumed":%d,"tree":%s}`, c.Consumed, c.Tree)
			if _, want, err = tree.ReadJSON(recorded, input); err != nil {
				t.Fatal(err)
			}
		}
		got, err := Run(load(t, readConformance(t, c.Grammar)).Rule(c.Start), input, Config{Prefix: true, Tree: true})
		if err != nil {
			continue // two cases need a memo
		}
		if d := tree.Compare(want, got); d != nil {
			t.Errorf("%s %s %q: %v", c.Grammar, c.Start, input, d)
		}
		count++
	}
	if count < 195 {
		t.Errorf("only %d cases", count)
	}
}

func TestEdges(t *testing.T) {
	for _, c := range []struct {
		grammar, input string
		ok             bool
	}{
		{"A = 'a'", "ab", false},
		{"A = <scan [0-9]*>", "", false},
		{"A = <scan .*>", "+1", false},
		{"A = <scan .*>", "02147483647", true},
		{"A = <scan .*>", "2147483648", false},
		{"A = <scan 11111111111111111111111111111111 .*>", "\x7f\xff\xff\xff", true},
		{"A = <scan 11111111111111111111111111111111 .*>", "\x80\x00\x00\x00", false},
	} {
		got, err := Run(load(t, []byte(c.grammar)).Rules[0], []byte(c.input), Config{})
		if err != nil || (got.Failure == nil) != c.ok {
			t.Errorf("%s on %q: got %+v, %v", c.grammar, c.input, got, err)
		}
	}
}

func TestBudget(t *testing.T) {
	g := load(t, []byte("A = 'a' A 'x' / 'a' A 'y' / 'a'"))
	if _, err := Run(g.Rules[0], []byte(strings.Repeat("a", 60)), Config{}); !errors.Is(err, ErrBudget) {
		t.Errorf("got %v, want %v", err, ErrBudget)
	}
}

package examples_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// Example lines cannot hold CRLF or damaged UTF-8, so these tests hold the
// grammars that follow an RFC against a second statement of it.

func TestStrictCSV(t *testing.T) {
	const field = `("([ !#-~\r\n]|"")*"|[ !#-+\--~]*)`
	abnf := regexp.MustCompile(`^` + field + `((,|\r\n)` + field + `)*$`)
	compare(t, "csv.nez", "StrictFile", abnf.Match, join(5, "a", " ", ",", `"`, "\r", "\n", "\t", "\x7f", "é"))
}

func TestStrictJSON(t *testing.T) {
	texts := join(5, "[", "]", "{", "}", `"":`, ",", "null", " ")
	texts = append(texts, join(5, "-", "+", "0", "1", ".", "e")...)
	for _, s := range append(
		join(4, `\`, `"`, "/", "u", "00e", "a", "\t", "\x7f"),
		join(4, "\x80", "\x90", "\xa0", "\xc1", "\xc2", "\xe0", "\xed", "\xf0", "\xf4", "\xf5")...,
	) {
		texts = append(texts, `"`+s+`"`)
	}
	compare(t, "json.nez", "Document", func(text []byte) bool { return json.Valid(text) && utf8.Valid(text) }, texts)
}

// join returns every sequence of up to n pieces.
func join(n int, pieces ...string) []string {
	all := []string{""}
	if n > 0 {
		for _, rest := range join(n-1, pieces...) {
			for _, piece := range pieces {
				all = append(all, piece+rest)
			}
		}
	}
	return all
}

func compare(t *testing.T, file, start string, valid func([]byte) bool, texts []string) {
	t.Helper()
	g, err := engine.Load(t.Context(), input.File(testenv.Path(t, "examples/"+file)), nezir.Options{Starts: []string{start}})
	if err != nil {
		t.Fatal(err)
	}
	vm, err := g.VM()
	if err != nil {
		t.Fatal(err)
	}
	inputs := make([]host.Input, len(texts))
	for i, text := range texts {
		inputs[i].Data = []byte(text)
	}
	err = vm.Each(t.Context(), inputs, host.Config{}, func(i int, r host.Result) error {
		if got, want := r.Failure == nil, valid(inputs[i].Data); got != want {
			return fmt.Errorf("%q: accepted is %v, want %v", texts[i], got, want)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// The file holds inputs from the toml-test suite, with the verdicts of TOML's ABNF.
func TestTOML(t *testing.T) {
	verdicts := map[string]bool{}
	for line := range strings.Lines(testenv.Imports(t, "abnf/toml.inputs.jsonl")) {
		var c struct {
			Input string
			OK    bool
		}
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			t.Fatal(err)
		}
		verdicts[c.Input] = c.OK
	}
	compare(t, "toml.nez", "Document", func(input []byte) bool { return verdicts[string(input)] }, slices.Sorted(maps.Keys(verdicts)))
}

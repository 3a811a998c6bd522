package ownertest

import (
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

// Rules returns the file of rules that --split gives for one of the example grammars,
// without the comment that opens it.
func Rules(t *testing.T, b backends.Backend, grammar string) string {
	t.Helper()
	g, err := nezir.LoadFS(os.DirFS(testenv.Path(t, "examples")), grammar)
	if err != nil {
		t.Fatal(err)
	}
	p, err := g.Lower(nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	files, err := b.Emit(p, backends.Options{Split: true})
	if err != nil {
		t.Fatal(err)
	}
	_, rules, _ := strings.Cut(string(files[0].Data), "\n\n")
	return rules
}

// CheckLength wants at most three lines for each line of a grammar's own rules and
// comments, whether blank lines are counted or not, and no long lines to get there.
func CheckLength(t *testing.T, b backends.Backend) {
	const factor, maxWidth = 3, 120
	for _, grammar := range []string{"calc.nez", "json.nez", "toml.nez"} {
		written, _, _ := strings.Cut(example(t, grammar), "\nexample ")
		rules := Rules(t, b, grammar)
		all, filled := countLines(rules)
		allWritten, filledWritten := countLines(written)
		t.Logf("%s: %d lines for %d, and %d for %d without blank ones", grammar, all, allWritten, filled, filledWritten)
		if all > factor*allWritten || filled > factor*filledWritten {
			t.Errorf("%s: the rules take more than %d times the lines", grammar, factor)
		}
		for line := range strings.SplitSeq(rules, "\n") {
			if utf8.RuneCountInString(line) > maxWidth {
				t.Errorf("%s: this line is longer than %d: %s", grammar, maxWidth, line)
			}
		}
	}
}

func countLines(text string) (all, filled int) {
	for line := range strings.Lines(text) {
		all++
		if strings.TrimSpace(line) != "" {
			filled++
		}
	}
	return all, filled
}

// CheckPage wants the target's page to show the calculator's rules as they are emitted.
func CheckPage(t *testing.T, b backends.Backend) {
	page, rules := "docs/targets/"+b.Name()+".md", Rules(t, b, "calc.nez")
	if !strings.Contains(testenv.ReadFile(t, testenv.Path(t, page)), "\n"+rules+"```\n") {
		t.Errorf("%s lacks a block with these rules:\n%s", page, rules)
	}
}

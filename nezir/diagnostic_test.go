package nezir_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

// diagnosticsOf returns a grammar's errors or, if it has none, its warnings.
func diagnosticsOf(t testing.TB, text string, starts ...string) nezir.Diagnostics {
	t.Helper()
	g, err := nezir.Load("g.nez", []byte(text), starts...)
	if err == nil {
		return g.Warnings()
	}
	var ds nezir.Diagnostics
	if !errors.As(err, &ds) {
		t.Fatalf("the error is not a list of diagnostics: %v", err)
	}
	return ds
}

// annotatedGrammars returns the grammars in testdata/diagnostics by file and
// line. A file holds several, with --- between them.
func annotatedGrammars(t testing.TB) map[string]string {
	files, _ := filepath.Glob("testdata/diagnostics/*.nez")
	if len(files) == 0 {
		t.Fatal("no annotated grammars")
	}
	grammars := map[string]string{}
	for _, file := range files {
		line := 1
		for text := range strings.SplitSeq(testenv.ReadFile(t, file), "\n---\n") {
			grammars[fmt.Sprintf("%s:%d", filepath.Base(file), line)] = text
			line += strings.Count(text, "\n") + 2
		}
	}
	return grammars
}

// Each diagnostic is announced on its line as "// want CODE @PLACE TEXT". TEXT
// is a part of its message or notes. PLACE is what the line holds at its
// column, with _ for a blank and a final $ for the end of the line.
func TestDiagnostics(t *testing.T) {
	for name, text := range annotatedGrammars(t) {
		t.Run(name, func(t *testing.T) {
			lines := strings.Split(text, "\n")
			wants := make([][]string, len(lines))
			for i, line := range lines {
				parts := strings.Split(line, " // want ")
				lines[i], wants[i] = strings.TrimRight(parts[0], " "), parts[1:]
			}
			for _, d := range diagnosticsOf(t, strings.Join(lines, "\n")) {
				rest := string([]rune(lines[d.Line-1])[d.Column-1:]) + "$"
				i := slices.IndexFunc(wants[d.Line-1], func(want string) bool {
					fields := strings.SplitN(want, " ", 3)
					return fields[0] == d.Code && strings.HasPrefix(rest, strings.ReplaceAll(fields[1][1:], "_", " ")) &&
						strings.Contains(d.Message+"\n"+strings.Join(d.Notes, "\n"), fields[2])
				})
				if i < 0 {
					t.Errorf("unexpected %s", d)
					continue
				}
				wants[d.Line-1] = slices.Delete(wants[d.Line-1], i, i+1)
			}
			for i, missed := range wants {
				for _, want := range missed {
					t.Errorf("line %d: missing %s", i+1, want)
				}
			}
		})
	}
}

func TestDiagnosticLayout(t *testing.T) {
	for text, want := range map[string]string{
		"A =\t'語' Bb\nB = ''": "g.nez:1:9: error: undefined rule Bb; did you mean B?\n  A =\t'語' Bb\n     \t     ^",
		"A = [b-a]": "g.nez:1:6: warning: this range is reversed, so it adds nothing to the class [reversed-range]\n" +
			"  A = [b-a]\n       ^\n  note: swap its ends, or write \\- for a hyphen",
		"A = \\p{L}": "g.nez:1:5: error: an escape must stand in a literal or class, as in '\\n' or [\\p{L}]\n  A = \\p{L}\n      ^",
		"A = \x1b":   "g.nez:1:5: error: unexpected character '\\x1B'\n  A = \\x1B\n      ^",
	} {
		if got := diagnosticsOf(t, text).Error(); got != want {
			t.Errorf("%q gives\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestStartsDecideWhatIsReached(t *testing.T) {
	const text = "A = Missing\nB = 'b'"
	if ds := diagnosticsOf(t, text, "B"); len(ds) != 1 || ds[0].Code != "undefined-rule" || ds[0].Severity != nezir.Warning {
		t.Errorf("from B, got %v; want one warning of the undefined rule", ds)
	}
	if ds := diagnosticsOf(t, text); len(ds) != 1 || ds[0].Severity != nezir.Error {
		t.Errorf("from A, got %v; want one error", ds)
	}
}

func TestManualListsEveryCode(t *testing.T) {
	manual := testenv.ReadFile(t, "../docs/authoring.md")
	for name, text := range annotatedGrammars(t) {
		for _, want := range strings.Split(text, " // want ")[1:] {
			if code, _, _ := strings.Cut(want, " "); !strings.Contains(manual, "| `"+code+"` |") {
				t.Errorf("%s: the manual lacks %s", name, code)
			}
		}
	}
}

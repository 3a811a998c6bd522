package abnf_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/abnf"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

// An imported is a source and what became of it.
type imported struct {
	importers.Result
	source  verify.Source
	grammar *nezir.Grammar
	parser  *govm.Parser
	lower   nezir.Options
}

func load(t *testing.T, o importers.Options, texts ...string) (*imported, error) {
	t.Helper()
	m := &imported{source: verify.Source{Importer: abnf.Importer{}, Options: o}}
	for i, text := range texts {
		m.source.Files = append(m.source.Files, importers.File{Name: fmt.Sprintf("%d.abnf", i+1), Content: []byte(text)})
	}
	var err error
	if m.Result, err = m.source.Importer.Import(m.source.Files, o); err != nil {
		return nil, err
	}
	for _, start := range o.Starts {
		m.lower.Starts = append(m.lower.Starts, m.Rules[start])
	}
	if m.grammar, err = nezir.Load("imported.nez", m.Text); err != nil {
		t.Fatal(err)
	}
	if m.parser, err = govm.Compile(m.grammar, m.lower); err != nil {
		t.Fatal(err)
	}
	return m, nil
}

func mustLoad(t *testing.T, o importers.Options, texts ...string) *imported {
	t.Helper()
	m, err := load(t, o, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func starting(rules ...string) importers.Options { return importers.Options{Starts: rules} }

func (m *imported) accepts(t *testing.T, start, input string) bool {
	t.Helper()
	_, err := m.parser.Match(t.Context(), []byte(input), govm.Config{Start: m.Rules[start]})
	if e, ok := errors.AsType[*govm.Error](err); err != nil && (!ok || e.Limit) {
		t.Fatal(err)
	}
	return err == nil
}

// verdict returns the word that the notes have for the first start rule.
func (m *imported) verdict() string { return strings.Split(m.Notes[0], ": ")[1] }

func (m *imported) crosscheck(t *testing.T, generate int, inputs ...host.Input) *verify.Report {
	t.Helper()
	return m.crosscheckUpTo(t, generate, 200, inputs...)
}

func (m *imported) crosscheckUpTo(t *testing.T, generate, size int, inputs ...host.Input) *verify.Report {
	t.Helper()
	report, err := verify.Check{
		Grammar: m.grammar, Lower: m.lower, Against: &m.source, Inputs: inputs,
		Generate: generate, Generator: verify.GeneratorConfig{MaxSize: size},
	}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return report
}

type record struct {
	Start, Input string
	OK           bool
}

func records(t *testing.T, name string) (all []record) {
	t.Helper()
	for line := range strings.Lines(testenv.Imports(t, "abnf/"+name+".inputs.jsonl")) {
		var r struct {
			Start, Input string
			OK           *bool // nil where the recogniser gave no verdict
		}
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		if r.OK != nil {
			all = append(all, record{r.Start, r.Input, *r.OK})
		}
	}
	return all
}

func TestPublishedGrammarsAgree(t *testing.T) {
	generated := 200 // from each side
	if testenv.Full() {
		generated = 1000
	}
	for _, tt := range []struct{ name, start, verdict string }{
		{"uri", "URI-reference", "exact"},
		{"uri", "URI", "exact"},
		{"uri", "IPv4address", "exact"},
		{"uri", "IPv6address", "exact"},
		{"langtag", "Language-Tag", "exact"},
		{"email", "addr-spec", "unproved"},
		{"datetime", "date-time", "exact"},
		{"json", "JSON-text", "exact"},
		{"toml", "toml", "exact"},
		{"jsonpath", "jsonpath-query", "unproved"},
		{"abnf", "rulelist", "exact"},
	} {
		t.Run(tt.start, func(t *testing.T) {
			m := mustLoad(t, starting(tt.start), testenv.Imports(t, "abnf/"+tt.name+".abnf"))
			if m.verdict() != tt.verdict {
				t.Errorf("got %q, want %s", m.Notes, tt.verdict)
			}
			if tt.name != "langtag" && tt.name != "abnf" { // which have no recorded inputs
				for _, r := range records(t, tt.name) {
					if r.Start == tt.start && m.accepts(t, r.Start, r.Input) != r.OK {
						t.Errorf("%q: want %v", r.Input, r.OK)
					}
				}
			}
			testenv.Slow(t)
			if report := m.crosscheck(t, generated); !report.OK() {
				t.Error(report)
			}
		})
	}
}

// These are not exact. Whatever they reject, they accept nothing invalid, and a
// counterexample must be one.
func TestOtherPublishedGrammarsGetHonestVerdicts(t *testing.T) {
	testenv.Slow(t)
	// What IMAP's grammar takes from RFC 3629, and its one piece of prose.
	const utf8 = "UTF8-2 = %xC2-DF %x80-BF\nUTF8-3 = %xE0-EF 2%x80-BF\nUTF8-4 = %xF0-F4 3%x80-BF\n" +
		"UTF8-CHAR = %x00-7F / UTF8-2 / UTF8-3 / UTF8-4\n"
	for _, tt := range []struct {
		start    string
		files    []string
		recorded bool
		full     bool
	}{
		{"address", []string{"email"}, true, true},
		{"message", []string{"email"}, true, true},
		{"cddl", []string{"cddl"}, true, false},
		{"complete-dhall-file", []string{"dhall"}, true, true},
		{"command", []string{"imap"}, false, false},
		{"response", []string{"imap"}, false, true},
		{"Accept", []string{"http", "uri", "email", "langtag"}, false, false},
		{"Via", []string{"http", "uri", "email", "langtag"}, false, false},
		{"Location", []string{"http", "uri", "email", "langtag"}, false, false},
	} {
		t.Run(tt.start, func(t *testing.T) {
			if tt.full && !testenv.Full() {
				t.Skip("needs NEZ_FULL=1")
			}
			var texts []string
			for _, name := range tt.files {
				texts = append(texts, testenv.Imports(t, "abnf/"+name+".abnf"))
			}
			if tt.files[0] == "imap" {
				texts = []string{strings.ReplaceAll(texts[0], `<any TEXT-CHAR except "]">`, "(%x01-09 / %x0B-0C / %x0E-5C / %x5E-7F)"), utf8}
			}
			m := mustLoad(t, importers.Options{Starts: []string{tt.start}, Bytes: len(texts) > 1}, texts...)
			t.Log(m.Notes)
			if _, quoted, incomplete := strings.Cut(m.Notes[0], "rejects the valid input "); incomplete {
				var input string
				if _, err := fmt.Sscanf(quoted, "%q", &input); err != nil {
					t.Fatal(err)
				}
				report := m.crosscheck(t, 0, host.Input{Name: "the counterexample", Data: []byte(input)})
				if m.accepts(t, tt.start, input) || report.OK() {
					t.Errorf("%q is no counterexample:\n%v", input, report)
				}
			} else if report := m.crosscheck(t, 150); !report.OK() {
				t.Error(report)
			}
			if !tt.recorded {
				return
			}
			valid, missed := 0, 0
			for _, r := range records(t, tt.files[0]) {
				if r.Start != tt.start {
					continue
				}
				got := m.accepts(t, r.Start, r.Input)
				if got && !r.OK || !got && r.OK && m.verdict() != "incomplete" {
					t.Errorf("%q: want %v", r.Input, r.OK)
				}
				if r.OK {
					valid++
				}
				if r.OK && !got {
					missed++
				}
			}
			t.Logf("rejected %d of %d valid recorded inputs", missed, valid)
		})
	}
}

func TestLongTOMLFileOnC(t *testing.T) {
	testenv.Slow(t)
	m := mustLoad(t, starting("toml"), testenv.Imports(t, "abnf/toml.abnf"))
	h, err := host.Toolchains(c.Backend{})[0].Find(t.Context())
	if err != nil {
		testenv.Missing(t, "%v", err)
	}
	program, err := m.grammar.Lower(m.lower)
	if err != nil {
		t.Fatal(err)
	}
	driver, err := h.Translate(t.Context(), program, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	input := []byte(strings.Repeat("[t.u]\na = 1 # one\nb = \"\"\"x\"\"\"\"\nc = [1.5, {d = 1979-05-27}]\n\n", 20_000))
	err = driver.Each(t.Context(), []host.Input{{Data: input}}, host.Config{}, func(_ int, r host.Result) error {
		if r.Failure != nil || r.Consumed != len(input) {
			t.Errorf("consumed %d of %d bytes: %+v", r.Consumed, len(input), r.Failure)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

package crosscheck

import (
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/verify/host"
)

// hostile would break out of XML or JSON, or act on a terminal, if it were not escaped.
const hostile = "]]></failure>\"&\x1b[2J\x00\xff"

func sampleReport() *Report {
	r := &Report{Grammar: "g.nez", Skipped: []Skip{{"absent", "not installed"}}}
	var outcomes []Outcome
	for _, v := range []Verdict{Agree, Differ, Limit, Crash, Timeout, NotRun} {
		r.Cases = append(r.Cases, Case{host.Input{Name: hostile, Data: []byte(hostile + hostile)}, File})
		outcomes = append(outcomes, Outcome{Verdict: v, Message: hostile})
	}
	r.Targets = []TargetReport{
		{Name: "good", Outcomes: slices.Repeat(outcomes[:1], len(outcomes))},
		{Name: "bad", Outcomes: outcomes, Findings: []Finding{{Case: 1, Outcome: outcomes[1], Input: []byte(hostile)}}},
		{Name: "broken", Outcomes: slices.Repeat(outcomes[5:], len(outcomes)), BuildError: hostile},
	}
	return r
}

func TestText(t *testing.T) {
	const table = `
target   files   result
good     6/6     ok
bad      1/6     1 differ, 1 limit, 1 crash, 1 timeout, 1 not run
broken   0/6     build failed
skipped absent: not installed
FAIL: 2 of 3 targets did not agree with the VM
`
	if got := sampleReport().String(); !strings.HasSuffix(got, table) || strings.Contains(got, "\x1b") || strings.Contains(got, "\xff") {
		t.Errorf("got %q", got)
	}
}

func TestJUnit(t *testing.T) {
	data, err := sampleReport().JUnit()
	if err != nil {
		t.Fatal(err)
	}
	var got junitSuites
	if err := xml.Unmarshal(data, &got); err != nil {
		t.Fatal(err)
	}
	if want := (junitCounts{Tests: 14, Failures: 1, Errors: 4}); got.junitCounts != want || len(got.Suites) != 4 {
		t.Fatalf("got\n%s", data)
	}
	// These are attributes that Jenkins' xUnit schema allows on the root.
	const root = `<testsuites name="crosscheck g.nez" tests="14" failures="1" errors="4">`
	if !strings.Contains(string(data), root) || got.Suites[1].Skipped != 1 || got.Suites[3].Skipped != 1 {
		t.Errorf("got\n%s", data)
	}
	bad := got.Suites[1].Cases
	if !strings.Contains(bad[1].Failure.Detail, `]]></failure>"&\x1B[2J\x00\xFF`) || bad[2].Error.Type != Limit || bad[4].Error.Type != Timeout {
		t.Errorf("got\n%s", data)
	}
}

func TestJSON(t *testing.T) {
	data, err := sampleReport().JSON()
	if err != nil {
		t.Fatal(err)
	}
	var got jsonReport
	if err := json.Unmarshal(data, &got); err != nil {
		t.Fatal(err)
	}
	bad := got.Targets[1]
	if got.OK || !got.Targets[0].OK || bad.OK || bad.Cases[3].Verdict != Crash || !strings.HasSuffix(bad.Cases[1].Smallest.Hex, "00ff") {
		t.Errorf("got\n%s", data)
	}
}

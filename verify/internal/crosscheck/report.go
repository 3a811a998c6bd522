package crosscheck

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neztrans/neztrans/verify/internal/coverage"
)

// A Report is what a check found.
type Report struct {
	Grammar  string
	Cases    []Case
	Targets  []TargetReport
	Coverage *coverage.Summary // nil unless it was asked for
	Skipped  []Skip            // for the caller to fill in
}

// A Skip is a toolchain that was left out.
type Skip struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// A TargetReport is what one target made of the cases.
type TargetReport struct {
	Name, Version string
	Elapsed       time.Duration
	BuildError    string    // if not empty, no case was run
	Outcomes      []Outcome // by case
	Findings      []Finding
}

// A Verdict is how a target's result compares with the VM's.
type Verdict string

// The verdicts. Only the first is a pass, and only the last does not count.
const (
	Agree   Verdict = "agree"
	Differ  Verdict = "differ"
	Limit   Verdict = "limit" // the target or the VM stopped at a stated limit
	Crash   Verdict = "crash"
	Timeout Verdict = "timeout"
	NotRun  Verdict = "not run"
	// Exempt is a case on which an engine can give no verdict, such as one that is not UTF-8.
	Exempt Verdict = "exempt"
)

// An Outcome is the verdict on one case.
type Outcome struct {
	Verdict Verdict
	Prefix  bool   // it is that of a prefix match
	Path    string // to the first node that differs, if the trees do
	Message string

	accepted bool // by the VM
	rejected bool // by both
}

func (o Outcome) String() string {
	text := o.Message
	if o.Path != "" {
		text = "at " + o.Path + ": " + text
	}
	if o.Prefix {
		text = "as a prefix: " + text
	}
	return text
}

// symptom returns o without the places, numbers and texts in which cases with one
// cause vary.
func (o Outcome) symptom() Outcome {
	s := Outcome{Verdict: o.Verdict}
	if o.Verdict == Differ {
		s.Message = o.Message[:strings.IndexAny(o.Message+"'", "0123456789'")]
	}
	return s
}

// A Finding is a failed case in full, made as small as it can be.
type Finding struct {
	Case    int
	Outcome // on Input
	Input   []byte
	Diff    string

	// These are set by Report.Save.

	Saved, Command string
}

// repeats reports whether f would tell nothing new after other.
func (f Finding) repeats(other Finding) bool {
	return f.Verdict == other.Verdict && (f.symptom() == other.symptom() || slices.Equal(f.Input, other.Input))
}

// failed returns the cases that were run and did not agree.
func (t *TargetReport) failed() []int {
	var cases []int
	for i, o := range t.Outcomes {
		if o.Verdict != Agree && o.Verdict != NotRun && o.Verdict != Exempt {
			cases = append(cases, i)
		}
	}
	return cases
}

func (t *TargetReport) count(verdicts ...Verdict) int {
	n := 0
	for _, o := range t.Outcomes {
		if slices.Contains(verdicts, o.Verdict) {
			n++
		}
	}
	return n
}

// OK reports whether the target agreed on every case.
func (t *TargetReport) OK() bool {
	return t.count(Agree) > 0 && t.count(Agree, Exempt) == len(t.Outcomes)
}

// Summary returns "ok", or what went wrong, as in "2 differ, 1 crash".
func (t *TargetReport) Summary() string {
	switch {
	case t.BuildError != "":
		return "build failed"
	case t.OK() && t.count(Exempt) > 0:
		return fmt.Sprintf("ok, without %d that its engine cannot take", t.count(Exempt))
	case t.OK():
		return "ok"
	}
	var parts []string
	for _, v := range []Verdict{Differ, Limit, Crash, Timeout, NotRun, Exempt} {
		if n := t.count(v); n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, v))
		}
	}
	return strings.Join(parts, ", ")
}

// OK reports whether every target agreed on every case.
func (r *Report) OK() bool {
	return !slices.ContainsFunc(r.Targets, func(t TargetReport) bool { return !t.OK() })
}

// Built reports whether every target could be built.
func (r *Report) Built() bool {
	return !slices.ContainsFunc(r.Targets, func(t TargetReport) bool { return t.BuildError != "" })
}

package crosscheck

import (
	"encoding/xml"
	"slices"

	"github.com/neztrans/neztrans/internal/source"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Skipped int         `xml:"skipped,attr"` // Jenkins' xUnit schema allows it here, but not on <testsuites>
	Seconds float64     `xml:"time,attr"`
	Cases   []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
}

type junitProblem struct {
	Type    Verdict `xml:"type,attr,omitempty"`
	Message string  `xml:"message,attr"`
	Detail  string  `xml:",chardata"`
}

func (n *junitCounts) add(c junitCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	}
}

// JUnit returns the report as JUnit XML, with a suite for each target. A
// difference is a failure, and any other lack of agreement an error.
func (r *Report) JUnit() ([]byte, error) {
	all := junitSuites{Name: "crosscheck " + source.Printable(r.Grammar)}
	addSuite := func(suite junitSuite) {
		for i, c := range suite.Cases {
			suite.Cases[i].Class = suite.Name
			suite.add(c)
			all.add(c)
			if c.Skipped != nil {
				suite.Skipped++
			}
		}
		all.Suites = append(all.Suites, suite)
	}
	for _, t := range r.Targets {
		addSuite(junitSuite{Name: t.Name, Seconds: t.seconds(), Cases: r.junitCases(&t)})
	}
	for _, s := range r.Skipped {
		addSuite(junitSuite{Name: s.Name, Cases: []junitCase{{Name: "toolchain", Skipped: &junitProblem{Message: printableLines(s.Reason)}}}})
	}
	data, err := xml.MarshalIndent(all, "", "  ")
	return slices.Concat([]byte(xml.Header), data, []byte("\n")), err
}

func (r *Report) junitCases(t *TargetReport) []junitCase {
	if t.BuildError != "" {
		return []junitCase{{Name: "build", Error: &junitProblem{Type: "build", Message: "build failed", Detail: printableLines(t.BuildError)}}}
	}
	cases := make([]junitCase, len(r.Cases))
	for i, o := range t.Outcomes {
		cases[i].Name = source.Printable(r.Cases[i].Name)
		problem := &junitProblem{Type: o.Verdict, Message: printableLines(o.String())}
		if n := slices.IndexFunc(t.Findings, func(f Finding) bool { return f.Case == i }); n >= 0 {
			problem.Detail = printableLines(r.detail(t.Findings[n]))
		}
		switch o.Verdict {
		case Agree:
		case Differ:
			cases[i].Failure = problem
		case Exempt:
			cases[i].Skipped = &junitProblem{Message: "the engine can give no verdict on it"}
		case NotRun:
			cases[i].Skipped = &junitProblem{Message: "not run: " + errGaveUp.Error()}
		default:
			cases[i].Error = problem
		}
	}
	return cases
}

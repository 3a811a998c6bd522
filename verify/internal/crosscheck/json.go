package crosscheck

import (
	"encoding/hex"
	"encoding/json"
	"unicode/utf8"

	"github.com/neztrans/neztrans/verify/internal/coverage"
)

type jsonReport struct {
	Grammar  string            `json:"grammar"`
	OK       bool              `json:"ok"`
	Targets  []jsonTarget      `json:"targets"`
	Skipped  []Skip            `json:"skipped,omitempty"`
	Coverage *coverage.Summary `json:"coverage,omitempty"`
}

type jsonTarget struct {
	Name       string     `json:"name"`
	Version    string     `json:"version"`
	OK         bool       `json:"ok"`
	Seconds    float64    `json:"seconds"`
	BuildError string     `json:"build_error,omitempty"`
	Cases      []jsonCase `json:"cases"`
}

type jsonCase struct {
	Name   string `json:"name"`
	Origin Origin `json:"origin"`
	Start  string `json:"start"`
	jsonOutcome
	Smallest *jsonFinding `json:"smallest,omitempty"`
}

type jsonOutcome struct {
	Verdict Verdict `json:"verdict"`
	Prefix  bool    `json:"prefix,omitempty"`
	Path    string  `json:"path,omitempty"`
	Message string  `json:"message,omitempty"`
}

type jsonFinding struct {
	Text *string `json:"text,omitempty"`
	Hex  string  `json:"hex,omitempty"`
	jsonOutcome
	Diff    string `json:"diff,omitempty"`
	Saved   string `json:"saved,omitempty"`
	Command string `json:"reproduce,omitempty"`
}

func (o Outcome) json() jsonOutcome {
	return jsonOutcome{o.Verdict, o.Prefix && o.Verdict != Agree, o.Path, o.Message}
}

// JSON returns the report as a JSON document.
func (r *Report) JSON() ([]byte, error) {
	out := jsonReport{Grammar: r.Grammar, OK: r.OK(), Skipped: r.Skipped, Coverage: r.Coverage}
	for _, t := range r.Targets {
		target := jsonTarget{Name: t.Name, Version: t.Version, OK: t.OK(), Seconds: t.seconds(), BuildError: t.BuildError}
		for i, c := range r.Cases {
			target.Cases = append(target.Cases, jsonCase{c.Name, c.Origin, c.Start, t.Outcomes[i].json(), nil})
		}
		for _, f := range t.Findings {
			smallest := &jsonFinding{jsonOutcome: f.json(), Diff: f.Diff, Saved: f.Saved, Command: f.Command}
			if utf8.Valid(f.Input) {
				smallest.Text = new(string(f.Input))
			} else {
				smallest.Hex = hex.EncodeToString(f.Input)
			}
			target.Cases[f.Case].Smallest = smallest
		}
		out.Targets = append(out.Targets, target)
	}
	data, err := json.MarshalIndent(out, "", "  ")
	return append(data, '\n'), err
}

func (t *TargetReport) seconds() float64 { return float64(t.Elapsed.Milliseconds()) / 1000 }

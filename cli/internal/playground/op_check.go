package playground

import (
	"context"
	"time"

	"github.com/neztrans/neztrans/cli/internal/editor"
)

type checkResult struct {
	Problems []problem `json:"problems"`
	// These are zero if the grammar has errors.
	FirstRule  string    `json:"firstRule"`
	Conditions []string  `json:"conditions"`
	Inputs     []example `json:"inputs"`
}

type example struct {
	Rule    string `json:"rule"`
	Text    string `json:"text"`
	Negated bool   `json:"negated"`
}

func (w *workspace) check(r *request) (any, error) {
	g, found := editor.Check(w.files(r), r.Path)
	result := checkResult{Problems: problems(r.Path, r.Grammar, found)}
	if g != nil {
		result.FirstRule, result.Conditions, result.Inputs = g.Rules[0].Name, conditions(g), []example{}
		for _, x := range g.Examples {
			result.Inputs = append(result.Inputs, example{x.Rule, x.Text, x.Negated})
		}
	}
	return result, nil
}

func (w *workspace) runExamples(r *request) (any, error) {
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	// Stopping before the worker's limit leaves time to say which example was slow.
	ctx, cancel := context.WithTimeout(context.Background(), min(w.Timeout/2, 5*time.Second))
	defer cancel()
	return map[string][]problem{"problems": problems(r.Path, r.Grammar, editor.FailingExamples(ctx, l.grammar, l.options.On))}, nil
}

package cli

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/nezir"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "report a grammar's errors and warnings",
		UsageText: "neztrans check [FLAGS] GRAMMAR...",
		Description: `Prints nothing for a clean grammar. An error gives exit status 2.

Examples:
   neztrans check calc.nez
   neztrans check --strict grammars/*.nez
   neztrans check -f json - < calc.nez`,
		Flags: []cli.Flag{
			grammarFlag(),
			startFlag("check for parses that start from `RULE`; may be repeated (default: the first rule)"),
			onFlag(),
			switchFlag("strict", "exit 1 if there is a warning"),
			reportFormatFlag(),
		},
		Action: runCheck,
	}
}

func runCheck(c *cli.Context) error {
	asJSON, err := wantsJSON(c)
	if err != nil {
		return err
	}
	return eachGrammar(c, func(path string) error {
		found, err := diagnose(c, path)
		status := report(c.App.ErrWriter, err)
		for _, d := range found {
			if d.Severity == nezir.Error {
				status = exitTrouble
			} else if c.Bool("strict") {
				status = max(status, exitFailed)
			}
			if err := printDiagnostic(c, d, asJSON); err != nil {
				return err
			}
		}
		return status
	})
}

// diagnose lowers the grammar too, since that is where it can outgrow a limit.
func diagnose(c *cli.Context, path string) (found nezir.Diagnostics, err error) {
	g, err := loadGrammar(c, path)
	if err == nil {
		if g.Imported != nil {
			found = g.Imported.Warnings
		}
		found = append(found, g.Warnings()...)
		_, err = g.Program()
	}
	var errs nezir.Diagnostics
	if errors.As(err, &errs) {
		return append(found, errs...), nil
	}
	return found, err
}

func printDiagnostic(c *cli.Context, d nezir.Diagnostic, asJSON bool) error {
	if !asJSON {
		_, err := fmt.Fprintln(c.App.ErrWriter, d)
		return err
	}
	out := json.NewEncoder(c.App.Writer)
	out.SetEscapeHTML(false)
	return out.Encode(struct {
		File     string         `json:"file"`
		Line     int            `json:"line"`
		Column   int            `json:"column"`
		Severity nezir.Severity `json:"severity"`
		Code     string         `json:"code"`
		Message  string         `json:"message"`
		Notes    []string       `json:"notes,omitempty"`
	}{d.File, d.Line, d.Column, d.Severity, d.Code, d.Message, d.Notes})
}

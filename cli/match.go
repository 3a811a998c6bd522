package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/tree"
)

func matchCommand(r targets.Registry) *cli.Command {
	return &cli.Command{
		Name:      "match",
		Usage:     "say whether each input matches, without building trees",
		UsageText: "neztrans match [FLAGS] GRAMMAR [INPUT...]",
		Description: `GRAMMAR is a .nez or .nzb file. With no INPUT, or "-", reads standard input.

Examples:
   neztrans match json.nez data/*.json
   neztrans match calc.nez --prefix --input '1+2 and more'
   neztrans match csv.nez --encoding latin1 -f json old.csv`,
		Flags:  parsingFlags(r, reportFormatFlag()),
		Before: checkEngineFlags,
		Action: func(c *cli.Context) error {
			asJSON, err := wantsJSON(c)
			if err != nil {
				return err
			}
			var format tree.Format
			if asJSON {
				format = tree.JSON
			}
			return parseInputs(c, format, false)
		},
	}
}

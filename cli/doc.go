package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/docpage"
)

func docCommand() *cli.Command {
	return &cli.Command{
		Name:      "doc",
		Usage:     "write a grammar as one HTML page, with railroad diagrams",
		UsageText: "neztrans doc [-o FILE] [FLAGS] GRAMMAR",
		Description: `The page has each rule's comment, diagram, text and users, and its examples with
their trees. It needs no other file, and holds no script.

Examples:
   neztrans doc json.nez -o json.html
   neztrans doc uri.abnf -s URI-reference -o uri.html`,
		Flags: []cli.Flag{
			grammarFlag(),
			outputFlag(),
			startFlag("mark `RULE` as a start rule; may be repeated (default: the first rule)"),
			onFlag(),
		},
		Action: runDoc,
	}
}

func runDoc(c *cli.Context) error {
	path, err := grammarArgument(c)
	if err != nil {
		return err
	}
	g, err := loadGrammar(c, path)
	if err != nil {
		return err
	}
	page, err := docpage.Render(c.Context, g)
	if err != nil {
		return err
	}
	return writeOutput(c, page, g.Paths())
}

// Package verify checks that translated parsers agree with the VM, and makes the
// inputs to check them on. It is what "neztrans crosscheck" and "neztrans
// generate" do, for use from a Go test:
//
//	report, err := verify.Check{Grammar: g, Toolchains: host.Toolchains(b), Generate: 200}.Run(ctx)
//	if err != nil || !report.OK() {
//		t.Fatal(err, report)
//	}
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/crosscheck"
)

// A Check compares toolchains with the VM on a grammar's examples, on the given
// inputs and on generated ones.
type Check struct {
	Grammar *nezir.Grammar
	// Lower and Emit are the options to translate with. Unless From is set, the
	// rules of the examples become start rules too.
	Lower nezir.Options
	Emit  backends.Options

	Toolchains  []host.Toolchain
	SkipMissing bool // skip a toolchain that lacks its tool or its files, rather than fail
	// From, if not empty, is a folder of translated files, which are checked as
	// they stand in place of fresh ones.
	From string
	// Against, if not nil, runs on its real engine as one more row. Verdicts are
	// compared, and for pest also trees.
	Against *Source

	Inputs    []host.Input
	Generate  int // how many inputs to generate, a third of them near misses
	Generator GeneratorConfig

	// With Config.Prefix, only prefix matches are compared. Without it whole
	// matches are, and where those are rejected, prefix matches too.
	Config host.Config
	Log    io.Writer // if not nil, it is shown the progress
}

// Run translates, builds and compares, several toolchains at once. It fails if
// there is nothing to compare, or if the work cannot be done; a disagreement is
// in the report.
func (c Check) Run(ctx context.Context) (*Report, error) {
	check, err := c.compile()
	if err != nil {
		return nil, err
	}
	var targets []crosscheck.Target
	var fromSource []crosscheck.Case
	if c.Against != nil {
		starts := check.Program.Options.Starts
		row, err := c.Against.row(starts)
		if err != nil {
			return nil, err
		}
		target, err := row.target(ctx, c.Log)
		if err != nil {
			return nil, err
		}
		if fromSource, err = row.cases(starts[0], c.Generate, c.Generator); err != nil {
			return nil, err
		}
		targets = append(targets, target)
	}
	targets, skipped, err := check.Targets(ctx, targets, c.Toolchains, !c.SkipMissing, c.From)
	if err != nil {
		return nil, err
	}
	if check.Cases, err = c.cases(ctx, check.Program.Options); err != nil {
		return nil, err
	}
	check.Cases = append(check.Cases, fromSource...)
	report, err := check.Run(ctx, targets)
	if err != nil {
		return nil, err
	}
	report.Skipped = skipped
	return &Report{*report}, nil
}

func (c Check) compile() (*crosscheck.Check, error) {
	if c.Grammar == nil || len(c.Grammar.Rules) == 0 {
		return nil, errors.New("the Check has no Grammar; use nezir.Load")
	}
	o := c.Lower
	o.Starts = slices.Clone(o.Starts)
	if len(o.Starts) == 0 {
		o.Starts = []string{c.Grammar.Rules[0].Name}
	}
	for _, x := range c.Grammar.Examples {
		if c.From == "" && !slices.Contains(o.Starts, x.Rule) && c.Grammar.CheckStart(x.Rule) == nil {
			o.Starts = append(o.Starts, x.Rule)
		}
	}
	p, err := c.Grammar.Lower(o)
	if err != nil {
		return nil, err
	}
	parser, err := govm.Compile(c.Grammar, o)
	return &crosscheck.Check{
		Program: p, Options: c.Emit, VM: host.VM{Parser: parser, Tree: !o.NoTree},
		Config: c.Config, Coverage: c.Generate > 0, Log: c.Log,
	}, err
}

func (c Check) cases(ctx context.Context, o nezir.Options) ([]crosscheck.Case, error) {
	cases := crosscheck.ExampleCases(c.Grammar, o.Starts)
	if all := len(c.Grammar.Examples); len(cases) < all && c.Log != nil {
		why := "their rules cannot run, as \"neztrans test\" shows"
		if c.From != "" {
			why = "-s does not name their rules as starts of the given files"
		}
		_, _ = fmt.Fprintf(c.Log, "leaving out %d of %d examples: %s\n", all-len(cases), all, why)
	}
	for _, in := range c.Inputs {
		in.Start = cmp.Or(in.Start, o.Starts[0])
		cases = append(cases, crosscheck.Case{Input: in, Origin: crosscheck.File})
	}
	if c.Generate <= 0 {
		return cases, nil
	}
	g, err := NewGenerator(c.Grammar, o, c.Generator)
	if err != nil {
		return nil, err
	}
	generated, err := crosscheck.GeneratedCases(ctx, g.generator, c.Generate)
	if err == nil && !slices.ContainsFunc(generated, func(c crosscheck.Case) bool { return c.Origin == crosscheck.Generated }) {
		err = fmt.Errorf("found no input of at most %d bytes that %s accepts; --max-size allows longer ones",
			cmp.Or(c.Generator.MaxSize, DefaultMaxSize), o.Starts[0])
	}
	return append(cases, generated...), err
}

// Package crosscheck runs translated parsers beside the VM, and reports where
// they disagree on the smallest input that it can find.
package crosscheck

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/tree"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/coverage"
)

const (
	maxFindings = 3 // how many of a target's failed cases are shown in full
	maxTimeouts = 3 // after so many, a target's other cases are not run
)

// A Case is an input to compare on.
type Case struct {
	host.Input
	Origin Origin
}

// An Origin says where a case came from.
type Origin string

// The origins.
const (
	Example    Origin = "example"
	File       Origin = "file"
	Generated  Origin = "generated"
	NearMiss   Origin = "near miss"
	FromSource Origin = "from source" // generated from the grammar that this one was imported from
)

// A Target is a toolchain and the files that it is to build.
type Target struct {
	host.Host
	// Files, if not nil, are built in place of a fresh translation.
	Files []backends.File
	// Engine, if not nil, runs in place of a translation.
	Engine *Engine
}

// An Engine runs the source that a grammar was imported from.
type Engine struct {
	Build           func(context.Context) (host.Parser, error)
	Takes           func(host.Input) bool // whether it can give a verdict
	Prefixes, Trees bool                  // whether those can be compared
}

func (t Target) takes(in host.Input, prefix bool) bool {
	return t.Engine == nil || t.Engine.Takes(in) && (!prefix || t.Engine.Prefixes)
}

// compare compares the target's result with the VM's, as far as the target allows.
func (t Target) compare(want, got tree.Result, prefix bool) Outcome {
	if t.Engine != nil && (!t.Engine.Trees || want.Root.IsZero()) {
		want.Root, got.Root = tree.Node{}, tree.Node{}
	}
	return compareResults(want, got, prefix)
}

// A Check is one comparison of targets with the VM.
type Check struct {
	Program *nezir.Program
	Options backends.Options
	VM      host.VM // the reference, with the options of Program
	Cases   []Case
	// With Config.Prefix, only prefix matches are compared. Without it whole
	// matches are, and where those are rejected, prefix matches too.
	Config   host.Config
	Coverage bool      // measure how much of the grammar the cases reach
	Log      io.Writer // if not nil, it is shown the progress

	progress      *progressLog
	whole, prefix []tree.Result // the VM's, by case
}

// Run compares the targets, several at once. It fails if there is nothing to
// compare, or if the work cannot be done; a disagreement is in the report.
func (c *Check) Run(ctx context.Context, targets []Target) (*Report, error) {
	if len(targets) == 0 {
		return nil, errNoTarget
	}
	if len(c.Cases) == 0 {
		return nil, errors.New("nothing to compare: there are no examples and no inputs; name some files, or add --generate 200")
	}
	if err := c.runReference(ctx); err != nil {
		return nil, err
	}
	report := &Report{Grammar: c.Program.Grammar.File, Cases: c.Cases, Targets: make([]TargetReport, len(targets))}
	if c.Coverage {
		var err error
		if report.Coverage, err = c.measure(ctx); err != nil {
			return nil, err
		}
	}
	c.progress = newProgressLog(c.Log, len(targets))
	defer c.progress.line.Stop()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(2, runtime.GOMAXPROCS(0)))
	for i, t := range targets {
		group.Go(func() error {
			r, began := &report.Targets[i], time.Now()
			r.Name, r.Version = t.Name, t.Tool.Version
			err := c.runTarget(ctx, t, r)
			r.Elapsed = time.Since(began)
			if err == nil {
				c.progress.finish(t.Name, r.Summary())
			}
			return err
		})
	}
	return report, group.Wait()
}

func (c *Check) measure(ctx context.Context) (*coverage.Summary, error) {
	meter, err := coverage.New(c.Program.Grammar, c.Program.Options)
	if err != nil {
		return nil, err
	}
	for _, in := range c.Cases {
		if err := meter.Add(ctx, in.Start, in.Data); err != nil {
			return nil, err
		}
	}
	return new(meter.Summary()), nil
}

func (c *Check) config(prefix bool) host.Config {
	return host.Config{Prefix: prefix, Timeout: c.Config.Timeout}
}

func (c *Check) inputs(cases []int) []host.Input {
	inputs := make([]host.Input, len(cases))
	for i, n := range cases {
		inputs[i] = c.Cases[n].Input
	}
	return inputs
}

// wanted returns the VM's results in a mode, and the cases that have one.
func (c *Check) wanted(prefix bool) (results []tree.Result, cases []int) {
	for i := range c.Cases {
		if c.Config.Prefix && prefix || !c.Config.Prefix && (!prefix || isRejection(c.whole[i])) {
			cases = append(cases, i)
		}
	}
	if prefix {
		return c.prefix, cases
	}
	return c.whole, cases
}

func isRejection(r tree.Result) bool { return r.Failure != nil && r.Failure.Kind == tree.Syntax }

func (c *Check) runReference(ctx context.Context) error {
	c.whole, c.prefix = make([]tree.Result, len(c.Cases)), make([]tree.Result, len(c.Cases))
	for _, prefix := range []bool{false, true} {
		results, cases := c.wanted(prefix)
		err := c.VM.Each(ctx, c.inputs(cases), c.config(prefix), func(i int, r tree.Result) error {
			results[cases[i]] = r
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

var errGaveUp = errors.New("too many time-outs")

func (c *Check) runTarget(ctx context.Context, t Target, r *TargetReport) error {
	r.Outcomes = slices.Repeat([]Outcome{{Verdict: NotRun}}, len(c.Cases))
	c.progress.begin(t.Name, "building")
	driver, err := c.build(ctx, t)
	if err != nil {
		r.BuildError = err.Error()
		return context.Cause(ctx)
	}

	c.progress.begin(t.Name, "running")
	timeouts := 0
	for _, prefix := range []bool{false, true} {
		wants, cases := c.wanted(prefix)
		cases = slices.DeleteFunc(cases, func(n int) bool {
			v := r.Outcomes[n].Verdict
			if !t.takes(c.Cases[n].Input, prefix) {
				if v == NotRun {
					r.Outcomes[n].Verdict = Exempt
				}
				return true
			}
			if v == Agree {
				r.Outcomes[n].Verdict = NotRun // until it agrees in this mode too
			}
			return v != Agree && v != NotRun
		})
		if timeouts == maxTimeouts {
			break
		}
		err := driver.Each(ctx, c.inputs(cases), c.config(prefix), func(i int, got tree.Result) error {
			o := t.compare(wants[cases[i]], got, prefix)
			r.Outcomes[cases[i]] = o
			if o.Verdict == Timeout {
				timeouts++
				if timeouts == maxTimeouts {
					return errGaveUp
				}
			}
			return nil
		})
		if err != nil && !errors.Is(err, errGaveUp) {
			return err
		}
	}
	return c.collectFindings(ctx, t, driver, r)
}

func (c *Check) build(ctx context.Context, t Target) (host.Parser, error) {
	if t.Engine != nil {
		return t.Engine.Build(ctx)
	}
	if t.Files == nil {
		return t.Translate(ctx, c.Program, c.Options)
	}
	return t.Build(ctx, t.Files, c.Options)
}

// compareResults compares a target's result with the VM's.
func compareResults(want, got tree.Result, prefix bool) Outcome {
	o := Outcome{Verdict: Agree, Prefix: prefix, accepted: want.Failure == nil, rejected: want.Failure != nil && got.Failure != nil}
	verdicts := map[tree.Kind]Verdict{tree.Limit: Limit, tree.Crash: Crash, tree.Timeout: Timeout}
	if f := got.Failure; f != nil && f.Kind != tree.Syntax {
		o.Verdict, o.Message = cmp.Or(verdicts[f.Kind], Crash), f.Message
	} else if f := want.Failure; f != nil && f.Kind != tree.Syntax {
		o.Verdict, o.Message = verdicts[f.Kind], "the VM gave no verdict: "+f.Message
	} else if d := tree.Compare(want, got); d != nil {
		o.Verdict, o.Message, o.Path = Differ, d.Message, d.Path
	}
	return o
}

// collectFindings makes a finding of the smallest case of each symptom.
func (c *Check) collectFindings(ctx context.Context, t Target, driver host.Parser, r *TargetReport) error {
	failed := r.failed()
	slices.SortStableFunc(failed, func(a, b int) int { return cmp.Compare(len(c.Cases[a].Data), len(c.Cases[b].Data)) })
	// A wrong verdict or tree comes first, since it may well be why errors differ.
	inError := func(n int) bool { return r.Outcomes[n].Verdict == Differ && r.Outcomes[n].rejected }
	errorsOnly := slices.DeleteFunc(slices.Clone(failed), func(n int) bool { return !inError(n) })
	failed = append(slices.DeleteFunc(failed, inError), errorsOnly...)
	seen := map[Outcome]bool{}
	for _, n := range failed {
		symptom := r.Outcomes[n].symptom()
		if seen[symptom] || len(seen) == maxFindings {
			continue
		}
		seen[symptom] = true
		f := Finding{Case: n, Outcome: r.Outcomes[n], Input: c.Cases[n].Data}
		if f.Verdict == Differ || f.Verdict == Crash {
			c.progress.begin(r.Name, fmt.Sprintf("shrinking an input of %d bytes", len(f.Input)))
			s := shrinker{vm: c.VM, target: t, driver: driver, config: c.config(f.Prefix), start: c.Cases[n].Start, finding: &f}
			if err := s.shrink(ctx); err != nil {
				return err
			}
		}
		if !slices.ContainsFunc(r.Findings, f.repeats) {
			r.Findings = append(r.Findings, f)
		}
	}
	return nil
}

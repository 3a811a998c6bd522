package cli

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/neztrans/neztrans/cli/internal/batch"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/trace"
	"github.com/neztrans/neztrans/verify/host"
)

func watchFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("trace", "show rules as they are entered, match and fail, and the changes to symbols"),
		switchFlag("profile", "rank the rules by backtracked bytes and calls"),
	}
}

// runJob runs a job on the engine that the flags choose, and follows it as
// watchFlags ask.
func runJob(c *cli.Context, job batch.Job, g *engine.Grammar) (summary batch.Summary, err error) {
	g.Options.Watch = c.Bool("trace") || c.Bool("profile")
	if g.Options.Watch && !engine.IsVM(c.String("target")) {
		return summary, usageError(c, "--trace and --profile follow the VM, and do not go with -t")
	}
	if job.Engine, err = openEngine(c, g); err != nil {
		return summary, err
	}
	m, isVM := job.Engine.(host.VM)
	if !isVM || !g.Options.Watch {
		return job.Run(c.Context)
	}
	p, err := g.Program()
	if err != nil {
		return summary, err
	}
	watched, profile := trace.Engine{VM: m}, trace.NewProfile(p.Sites)
	if c.Bool("trace") {
		watched.Watchers = append(watched.Watchers, trace.NewTracer(c.App.ErrWriter, p.Sites))
		job.Stderr = struct{ io.Writer }{job.Stderr} // no terminal, so no progress line runs through the trace
	}
	if c.Bool("profile") {
		watched.Watchers = append(watched.Watchers, profile)
	}
	job.Engine = watched
	summary, err = job.Run(c.Context)
	if err != nil || !c.Bool("profile") {
		return summary, err
	}
	if err := profile.Write(c.App.ErrWriter); err != nil {
		return summary, err
	}
	return summary, trace.WriteRescans(c.App.ErrWriter, p)
}

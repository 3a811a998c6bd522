package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/verify/host"
)

// findAll looks for all the toolchains at once.
func findAll(ctx context.Context, toolchains []host.Toolchain) ([]host.Host, []error) {
	hosts, errs := make([]host.Host, len(toolchains)), make([]error, len(toolchains))
	var group sync.WaitGroup
	for i, t := range toolchains {
		group.Go(func() { hosts[i], errs[i] = t.Find(ctx) })
	}
	group.Wait()
	return hosts, errs
}

// Targets adds to chosen the toolchains that can be checked, each with its files in the
// folder from, unless that is "". Those that lack a tool or files are skipped,
// or if they are required, an error. So is having none left.
func (c *Check) Targets(ctx context.Context, chosen []Target, toolchains []host.Toolchain, required bool, from string) ([]Target, []Skip, error) {
	var skipped []Skip
	var absences []error
	hosts, errs := findAll(ctx, toolchains)
	for i, t := range toolchains {
		var missing *host.MissingError
		if errs[i] != nil && !errors.As(errs[i], &missing) {
			return nil, nil, errs[i]
		}
		var files []backends.File
		var err error
		if from != "" {
			files, err = readFrom(from, t.Backend, c.Program, c.Options)
		}
		var absent *absentError
		switch {
		case errors.As(err, &absent):
			skipped, absences = append(skipped, Skip{t.Name, err.Error()}), append(absences, fmt.Errorf("%s: %w", t.Name, err))
		case err != nil:
			return nil, nil, err
		case missing != nil:
			skipped, absences = append(skipped, Skip{t.Name, "not installed; install it with: " + missing.Install}), append(absences, missing)
		default:
			chosen = append(chosen, Target{Host: hosts[i], Files: files})
		}
	}
	switch {
	case required && len(absences) > 0:
		return nil, nil, errors.Join(absences...)
	case len(chosen) == 0:
		return nil, nil, errors.Join(errNoTarget, errors.Join(absences...))
	}
	return chosen, skipped, nil
}

var errNoTarget = errors.New("nothing to compare: no target can be run")

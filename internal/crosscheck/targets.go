package crosscheck

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/host"
	"github.com/neztrans/neztrans/internal/targets"
)

// Found is the outcome of looking for a toolchain. Name is always set.
type Found struct {
	host.Host
	Err error
}

// Find looks for all the toolchains at once.
func Find(ctx context.Context, toolchains []targets.Toolchain) []Found {
	found := make([]Found, len(toolchains))
	var group sync.WaitGroup
	for i, t := range toolchains {
		group.Go(func() {
			found[i].Host, found[i].Err = host.Find(ctx, t.Backend, t.Toolchain)
			found[i].Name = t.Name
		})
	}
	group.Wait()
	return found
}

// Targets returns the toolchains that can be checked, each with its files in the
// folder from, unless that is "". Those that lack a tool or files are skipped,
// or if they are required, an error. So is having none left.
func (c *Check) Targets(ctx context.Context, toolchains []targets.Toolchain, required bool, from string) ([]Target, []Skip, error) {
	var chosen []Target
	var skipped []Skip
	var lacks []error
	for i, found := range Find(ctx, toolchains) {
		var files []backends.File
		var err error
		if from != "" {
			files, err = readFrom(from, toolchains[i].Backend, c.Program, c.Options)
		}
		var absent *absentError
		var missing *host.MissingError
		switch {
		case errors.As(err, &absent):
			skipped, lacks = append(skipped, Skip{found.Name, err.Error()}), append(lacks, fmt.Errorf("%s: %w", found.Name, err))
		case err != nil:
			return nil, nil, err
		case errors.As(found.Err, &missing):
			skipped, lacks = append(skipped, Skip{found.Name, "not installed; install it with: " + missing.Install}), append(lacks, missing)
		case found.Err != nil:
			return nil, nil, found.Err
		default:
			chosen = append(chosen, Target{found.Host, files})
		}
	}
	switch {
	case required && len(lacks) > 0:
		return nil, nil, errors.Join(lacks...)
	case len(chosen) == 0:
		return nil, nil, errors.Join(errNoTarget, errors.Join(lacks...))
	}
	return chosen, skipped, nil
}

var errNoTarget = errors.New("nothing to compare: no target can be run")

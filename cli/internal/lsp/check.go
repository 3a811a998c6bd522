package lsp

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/nezir"
)

const (
	examplesTime = 5 * time.Second // for all the examples of a grammar
	// Diagnostics wait this long for the examples, so that a failing one does not blink at each key.
	examplesGrace = 30 * time.Millisecond
)

// An analysis is what checking found in one version of a grammar's files.
type analysis struct {
	files    map[string]*document // by the names in problems; nil for one that could not be read
	grammar  *nezir.Grammar       // nil if it has errors
	problems []editor.Problem
	examples atomic.Pointer[[]editor.Problem] // the failing ones, once they have run
}

// A checker keeps the latest analysis of a document. Loading and compiling
// cannot be interrupted, so they take turns, and stale work gives up when its turn comes.
type checker struct {
	checking, testing sync.Mutex
	latest            *analysis
}

// analyse checks a document, unless none of its files has changed.
func (v *view) analyse(ctx context.Context, d *document) (*analysis, error) {
	c := d.checker
	c.checking.Lock()
	defer c.checking.Unlock()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if c.latest == nil || !v.hasSame(d, c.latest.files) {
		fsys := v.fsOf(d)
		g, problems := editor.Check(fsys, d.name())
		c.latest = &analysis{files: fsys.read, grammar: g, problems: problems}
	}
	return c.latest, nil
}

// hasSame reports whether the files that a check of d read are still as they were.
func (v *view) hasSame(d *document, files map[string]*document) bool {
	for name, old := range files {
		if now, _ := v.beside(d, name); now != old {
			return false
		}
	}
	return true
}

// runExamples fills a.examples, unless ctx ends first.
func (s *server) runExamples(ctx context.Context, c *checker, a *analysis) {
	c.testing.Lock()
	defer c.testing.Unlock()
	if a.grammar == nil || a.examples.Load() != nil || ctx.Err() != nil {
		return
	}
	limited, cancel := context.WithTimeout(ctx, examplesTime)
	defer cancel()
	failing := s.failingExamples(limited, a.grammar, nil)
	if ctx.Err() == nil {
		a.examples.Store(&failing)
	}
}

// recheck ends the round of checks that is under way, and after a pause starts
// one of all open documents. Those that a change does not touch cost little.
func (s *server) recheck(ctx context.Context, pause time.Duration) {
	s.stopChecks()
	ctx, s.stopChecks = context.WithCancel(ctx)
	v, open := s.newView(), maps.Clone(s.open)
	s.background(func() {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		s.clearClosed(ctx, open)
		for _, d := range open {
			s.background(func() { s.check(ctx, v, d) })
		}
	})
}

func (s *server) background(work func()) {
	go func() {
		_ = s.guard(func() error { // guard has logged it
			work()
			return nil
		})
	}()
}

// check publishes a document's diagnostics. If its examples are slow, it first does so without them.
func (s *server) check(ctx context.Context, v *view, d *document) {
	a, err := v.analyse(ctx, d)
	if err != nil {
		return
	}
	tested := make(chan struct{})
	s.background(func() {
		defer close(tested)
		s.runExamples(ctx, d.checker, a)
	})
	grace := time.After(examplesGrace)
	problems := v.excuseLibrary(ctx, d, a.problems)
	select {
	case <-tested:
	case <-grace:
		if a.examples.Load() == nil {
			s.publish(ctx, d, s.diagnostics(d, a, problems))
		}
		<-tested
	}
	if failing := a.examples.Load(); failing != nil {
		problems = slices.Concat(problems, *failing)
	}
	s.publish(ctx, d, s.diagnostics(d, a, problems))
}

package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/crosscheck"
	"github.com/neztrans/neztrans/verify/internal/engine"
)

// A Source is the grammar, in another notation, that a Nez grammar was imported from.
type Source struct {
	Importer importers.Importer // a built-in one
	Files    []importers.File
	Options  importers.Options
	// RunCode runs the JavaScript of a Peggy grammar, with the rights of this process.
	// Otherwise it is removed, and a grammar that has predicates does not build.
	RunCode bool
}

// An Engine is the real tool of a notation that can be imported.
type Engine struct {
	Notation string
	Install  string // a command that installs it
	// Find returns its version, or says what is missing.
	Find func(ctx context.Context) (version string, err error)
}

// Engines returns those on which a [Check] can run a [Source].
func Engines() []Engine {
	var all []Engine
	for _, e := range engine.All() {
		all = append(all, Engine{e.Notation, e.Install, e.Find})
	}
	return all
}

// A sourceRow is a source grammar on its engine, as one more row of a check.
type sourceRow struct {
	engine.Engine
	source engine.Source
	rules  map[string]string // the source's name for each start rule that it has
}

func (s *Source) row(starts []string) (*sourceRow, error) {
	engines := engine.All()
	i := slices.IndexFunc(engines, func(e engine.Engine) bool { return s.Importer != nil && e.Notation == s.Importer.Name() })
	if i < 0 {
		return nil, errors.New("the source's notation has no engine")
	}
	// What could not be imported may since have been written by hand.
	imported, err := s.Importer.Import(s.Files, s.Options)
	if imported.Rules == nil {
		return nil, err
	}
	row := &sourceRow{engines[i], engine.Source{Files: s.Files, Options: s.Options, RunCode: s.RunCode}, map[string]string{}}
	for theirs, ours := range imported.Rules {
		if slices.Contains(starts, ours) {
			row.rules[ours] = theirs
		}
	}
	if row.rules[starts[0]] == "" {
		return nil, fmt.Errorf("%s has no rule that is imported as %s; name a start rule that it has", s.Files[0].Name, starts[0])
	}
	return row, nil
}

func (r *sourceRow) target(ctx context.Context, log io.Writer) (crosscheck.Target, error) {
	version, err := r.Find(ctx)
	if err != nil {
		return crosscheck.Target{}, cmp.Or[error](context.Cause(ctx), &host.MissingError{Toolchain: r.Notation, Install: r.Install, Err: err})
	}
	t := crosscheck.Target{Engine: &crosscheck.Engine{
		Prefixes: r.Prefixes, Trees: r.Trees,
		Takes: func(in host.Input) bool {
			return r.rules[in.Start] != "" && (r.Takes == nil || r.Takes(r.source, in.Data))
		},
		Build: func(ctx context.Context) (host.Parser, error) {
			parser, err := r.Build(ctx, r.source, slices.Sorted(maps.Values(r.rules)), log)
			return renamed{parser, r.rules}, err
		},
	}}
	t.Name, t.Tool.Version = "source ("+r.Notation+")", version
	return t, nil
}

// cases derives inputs from the source's side, if its engine can.
func (r *sourceRow) cases(start string, n int, c GeneratorConfig) ([]crosscheck.Case, error) {
	if r.Generate == nil || n <= 0 {
		return nil, nil
	}
	inputs, err := r.Generate(r.source, r.rules[start], n, cmp.Or(c.MaxSize, DefaultMaxSize), c.Seed)
	cases := make([]crosscheck.Case, len(inputs))
	for i, data := range inputs {
		cases[i] = crosscheck.Case{Input: host.Input{Name: fmt.Sprintf("from the source #%d", i+1), Start: start, Data: data}, Origin: crosscheck.FromSource}
	}
	return cases, err
}

// renamed is a parser whose start rules have other names.
type renamed struct {
	host.Parser
	rules map[string]string
}

func (r renamed) Each(ctx context.Context, inputs []host.Input, c host.Config, yield func(int, host.Result) error) error {
	inputs = slices.Clone(inputs)
	for i := range inputs {
		inputs[i].Start = r.rules[inputs[i].Start]
	}
	return r.Parser.Each(ctx, inputs, c, yield)
}

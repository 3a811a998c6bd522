package verify_test

import (
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify"
	"github.com/neztrans/neztrans/verify/host"
)

func errorOf[T any](_ T, err error) error { return err }

func TestNilAndZeroValuesGiveErrors(t *testing.T) {
	ctx, dir := t.Context(), t.TempDir()
	t.Setenv("NEZTRANS_CACHE", dir)
	g, err := nezir.Load("g.nez", []byte("A = 'a'"))
	if err != nil {
		t.Fatal(err)
	}
	parser, err := govm.Compile(g, nezir.Options{})
	if err != nil {
		t.Fatal(err)
	}
	expect := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(strings.ToLower(err.Error()), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
	for _, g := range []*nezir.Grammar{nil, {}} {
		expect("grammar", errorOf(verify.Check{Grammar: g}.Run(ctx)))
		expect("grammar", errorOf(verify.NewGenerator(g, nezir.Options{}, verify.GeneratorConfig{})))
		expect("grammar", errorOf(verify.NewCoverage(g, nezir.Options{})))
	}
	expect("no target", errorOf(verify.Check{Grammar: g}.Run(ctx)))
	expect("needs a backend", errorOf(verify.Check{Grammar: g, Toolchains: host.Toolchains(nil), From: dir, SkipMissing: true}.Run(ctx)))
	expect("maxsize", errorOf(verify.NewGenerator(g, nezir.Options{}, verify.GeneratorConfig{MaxSize: -1})))
	for _, generator := range []*verify.Generator{nil, {}} {
		expect("newgenerator", errorOf(generator.Valid(ctx, 1)))
		expect("newgenerator", errorOf(generator.Invalid(ctx, 1)))
		expect("newcoverage", generator.Coverage().Add(ctx, "", nil))
	}
	for _, c := range []*verify.Coverage{nil, {}} {
		expect("newcoverage", c.Add(ctx, "", nil))
		if c.Missed() != nil || c.String() != "no rules" {
			t.Errorf("got %v: %v", c, c.Missed())
		}
	}
	for _, r := range []*verify.Report{nil, {}} {
		expect("empty", errorOf(r.JSON()))
		expect("empty", errorOf(r.JUnit()))
		expect("empty", r.Save(dir, nil))
		if r.OK() || r.Built() || r.String() != "nothing was checked\n" {
			t.Errorf("an empty report passes: %v", r)
		}
	}

	var o backends.Options
	expect("find function", errorOf(host.Toolchain{}.Find(ctx)))
	expect("no backend", errorOf(host.Host{}.Translate(ctx, nil, o)))
	expect("no plan", errorOf(host.Host{}.Build(ctx, nil, o)))
	for _, p := range []*nezir.Program{nil, {}} {
		expect("no program", errorOf(host.Host{Backend: golang.Backend{}}.Translate(ctx, p, o)))
	}
	for _, plan := range []backends.Plan{{}, {Build: [][]string{{}}, Run: []string{"./driver"}}} {
		tool := backends.Tool{Plan: func([]string, backends.Options) backends.Plan { return plan }}
		expect("empty command", errorOf(host.Host{Tool: tool}.Build(ctx, nil, o)))
	}
	inputs, yield := []host.Input{{}}, func(int, host.Result) error { return nil }
	for _, d := range []*host.Driver{nil, {}} {
		expect("not built", d.Each(ctx, inputs, host.Config{}, yield))
		expect("not built", d.Command().Run())
	}
	expect("no parser", errorOf(host.VM{}.Parse(ctx, host.Input{}, host.Config{})))
	expect("no parser", host.VM{}.Each(ctx, inputs, host.Config{}, yield))
	expect("no function", host.VM{Parser: parser}.Each(ctx, inputs, host.Config{}, nil))
}

package cli

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/cli/internal/targets"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"neztrans": func() { Main() },
		"extended": func() { Main(extra{}) },
		"clashing": func() { Main(extra{}, extra{}) },
	})
}

// extra is a backend from outside, whose toolchain is never installed.
type extra struct{}

func (extra) Name() string { return "outside" }

func (extra) Emit(*nezir.Program, backends.Options) ([]backends.File, error) {
	return []backends.File{{Name: "parser.zig"}}, nil
}

func (extra) Toolchains() []backends.Toolchain {
	find := func(context.Context) (backends.Tool, error) { return backends.Tool{}, errors.New("not here") }
	return []backends.Toolchain{{Name: "outtool", Install: "get outtool", Find: find}}
}

func TestVersion(t *testing.T) {
	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef"}
	for want, info := range map[string]*debug.BuildInfo{
		"(devel)":                  nil,
		"v1.2.3":                   {Main: debug.Module{Version: "v1.2.3"}, Settings: []debug.BuildSetting{commit}},
		"devel-0123456789ab":       {Main: debug.Module{Version: "(devel)"}, Settings: []debug.BuildSetting{commit}},
		"devel-0123456789ab+dirty": {Settings: []debug.BuildSetting{commit, {Key: "vcs.modified", Value: "true"}}},
	} {
		if got := version(info); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// TestScripts runs testdata/*.txtar. Besides the usual commands, a script has:
//
//	status N ARG...    run neztrans, and require exit status N
//	bytes FILE TEXT    write a file from a Go string without its quotes
//	need TOOLCHAIN     skip the rest, or fail in CI, without the toolchain
func TestScripts(t *testing.T) {
	t.Parallel()
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup:               setup,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": statusCmd, "bytes": bytesCmd, "need": needCmd,
		},
	})
}

// setup lets a script find the toolchains that the test finds.
func setup(env *testscript.Env) error {
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); name == "HOME" || env.Getenv(name) == "" {
			env.Setenv(name, value)
		}
	}
	modules, err := filepath.Abs("../node_modules")
	env.Setenv("NODE_PATH", strings.Join(append(filepath.SplitList(os.Getenv("NODE_PATH")), modules), string(os.PathListSeparator)))
	env.Setenv("NEZTRANS_CACHE", filepath.Join(env.WorkDir, ".cache"))
	env.Values["t"] = env.T()
	return err
}

func statusCmd(ts *testscript.TestScript, _ bool, args []string) {
	got := "exit status 0"
	if err := ts.Exec("neztrans", args[1:]...); err != nil {
		got = err.Error()
	}
	if got != "exit status "+args[0] {
		ts.Fatalf("%s, want %s", got, args[0])
	}
}

func bytesCmd(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

func needCmd(ts *testscript.TestScript, _ bool, args []string) {
	t := ts.Value("t").(testing.TB)
	testenv.Slow(t)
	toolchain, err := targets.Registry(builtin.Backends()).LookupToolchain(args[0])
	ts.Check(err)
	if _, err := toolchain.Find(t.Context()); err != nil {
		testenv.Missing(t, "%v", err)
	}
}

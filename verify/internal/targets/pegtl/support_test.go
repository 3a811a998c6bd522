package pegtl_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends/pegtl"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
	"github.com/neztrans/neztrans/verify/internal/hosttest"
)

var (
	strict     = []string{"-Wall", "-Wextra", "-Wpedantic", "-Wshadow", "-Wconversion", "-Werror"}
	sanitizers = []string{"-O0", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"}
)

// strictHost returns the toolchain with warnings as errors, and further flags.
func strictHost(t testing.TB, flags ...string) host.Host {
	t.Helper()
	h := hosttest.Find(t, pegtl.Backend{}, "pegtl")
	plan := h.Tool.Plan
	h.Tool.Plan = func(files []string, o backends.Options) backends.Plan {
		p := plan(files, o)
		p.Build[0] = slices.Concat(p.Build[0], strict, flags)
		// Their default status of 1 would pass for a rejected input.
		p.Env = append(p.Env, "ASAN_OPTIONS=exitcode=99", "UBSAN_OPTIONS=exitcode=99")
		return p
	}
	return h
}

// clangHost is strictHost with Clang, and without exceptions.
func clangHost(t testing.TB, flags ...string) host.Host {
	t.Helper()
	clang, err := exec.LookPath("clang++")
	if err != nil {
		testenv.Missing(t, "%v", err)
	}
	h := strictHost(t, append(flags, "-fno-exceptions")...)
	plan := h.Tool.Plan
	h.Tool.Plan = func(files []string, o backends.Options) backends.Plan {
		p := plan(files, o)
		p.Build[0][0] = clang
		return p
	}
	return h
}

func translate(t testing.TB, grammar string, lower nezir.Options, o backends.Options) []backends.File {
	t.Helper()
	files, err := pegtl.Backend{}.Emit(hosttest.Lower(t, "g.nez", grammar, lower), o)
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func load(t testing.TB, path string) backends.File {
	t.Helper()
	return backends.File{Name: filepath.Base(path), Data: []byte(testenv.ReadFile(t, path))}
}

func build(t testing.TB, h host.Host, files ...backends.File) *host.Driver {
	t.Helper()
	d, err := h.Build(t.Context(), files, backends.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// output returns all that a command prints, and its exit status.
func output(t testing.TB, cmd *exec.Cmd) (string, int) {
	t.Helper()
	var out bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := child.Run(t.Context(), cmd); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(out.String()), cmd.ProcessState.ExitCode()
}

func command(dir string, args ...string) *exec.Cmd {
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = dir
	return cmd
}

package pegtl

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
)

// Toolchains returns the one toolchain: a C++ compiler that finds PEGTL.
func (Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{{Name: "pegtl", Install: "apt-get install g++ tao-pegtl-dev", Find: findCompiler}}
}

func findCompiler(ctx context.Context) (backends.Tool, error) {
	compiler, err := toolfind.Program("NEZTRANS_CXX", "g++", "clang++", "c++")
	if err != nil {
		return backends.Tool{}, err
	}
	// Unoptimised code is no quicker to compile, and -O2 is much slower.
	flags := []string{"-std=c++17", "-O1", "-pthread"}
	if os.Getenv("NEZTRANS_PEGTL") != "" {
		dir, err := toolfind.Path("PEGTL's include folder", "NEZTRANS_PEGTL")
		if err != nil {
			return backends.Tool{}, err
		}
		flags = append(flags, "-I", dir)
	}
	flags = append(flags, strings.Fields(os.Getenv("NEZTRANS_CXXFLAGS"))...)
	version, err := toolfind.Version(ctx, compiler, "--version")
	if err != nil {
		return backends.Tool{}, err
	}
	library, err := libraryVersion(ctx, compiler, flags)
	if err != nil {
		return backends.Tool{}, err
	}
	return backends.Tool{
		Version: "PEGTL " + library + ", " + version,
		Plan: func(files []string, _ backends.Options) backends.Plan {
			program := "./driver"
			if runtime.GOOS == "windows" {
				program += ".exe"
			}
			sources := slices.DeleteFunc(slices.Clone(files), func(file string) bool { return filepath.Ext(file) != ".cpp" })
			return backends.Plan{
				Build: [][]string{slices.Concat([]string{compiler}, flags, sources, []string{"-o", program})},
				Run:   []string{program},
			}
		},
	}, nil
}

var versionMacro = regexp.MustCompile(`#define TAO_PEGTL_VERSION "((\d+)[^"]*)"`)

// libraryVersion asks the compiler which PEGTL it finds.
func libraryVersion(ctx context.Context, compiler string, flags []string) (string, error) {
	args := slices.Concat(flags, []string{"-E", "-dM", "-include", "tao/pegtl/version.hpp", "-x", "c++", os.DevNull})
	macros, err := toolfind.Output(ctx, compiler, args...)
	if err != nil {
		return "", fmt.Errorf("PEGTL was not found (NEZTRANS_PEGTL may name its include folder): %w", err)
	}
	found := versionMacro.FindStringSubmatch(macros)
	if found == nil || slices.Contains([]string{"1", "2"}, found[2]) {
		return "", fmt.Errorf("the PEGTL that %s finds is older than 3.2", compiler)
	}
	return found[1], nil
}

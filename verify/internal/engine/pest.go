package engine

import (
	"bytes"
	"context"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/child"
	"github.com/neztrans/neztrans/verify/host"
)

//go:embed pestdriver/main.rs
var pestDriver []byte

const (
	// packagedCrates is where Debian's librust-*-dev packages put their sources.
	packagedCrates = "/usr/share/cargo/registry"
	// cargoTarget lies beside the folders of the builds, so that they share the compiled crates.
	cargoTarget = "../cargo-target"
)

const pestManifest = `[package]
name = %[1]q
version = "0.0.0"
edition = "2021"

[[bin]]
name = %[1]q
path = "main.rs"

[dependencies]
pest = "2"
pest_derive = "2"

[features]
extras = [%[2]s]

[profile.dev]
debug = false
incremental = false

[workspace]
`

func pestEngine() Engine {
	var outdated atomic.Pointer[runeSet] // known once the parser is built
	return Engine{
		Notation: "pest",
		Install:  "apt-get install cargo rustc librust-pest-dev librust-pest-derive-dev",
		Find:     func(ctx context.Context) (string, error) { return pestVersion(ctx, packagedPest(false)) },
		Prefixes: true,
		Trees:    true,
		Build: func(ctx context.Context, s Source, starts []string, log io.Writer) (host.Parser, error) {
			texts, err := s.texts()
			if err != nil {
				return nil, err
			}
			grammar := strings.Join(texts, "\n") + "\n"
			driver, err := buildPest(ctx, s, grammar, starts, log)
			if err != nil {
				return nil, err
			}
			differing, err := unicodeDifferences(ctx, driver, grammar)
			if len(differing) > 0 && log != nil {
				_, _ = fmt.Fprintf(log, "this pest has another version of Unicode; leaving out inputs with any of the %d characters that it classes differently\n", len(differing))
			}
			outdated.Store(&differing)
			return driver, err
		},
		Takes: func(_ Source, input []byte) bool {
			differing := outdated.Load()
			return utf8.Valid(input) && (differing == nil || !bytes.ContainsFunc(input, differing.has))
		},
	}
}

// packagedPest returns the version of the system's pest crates, or "" if it has none that will do.
func packagedPest(extras bool) string {
	manifests, _ := filepath.Glob(packagedCrates + "/pest_derive-2.*/Cargo.toml") // the pattern is valid
	for _, manifest := range slices.Backward(manifests) {
		text, err := os.ReadFile(manifest)
		if err == nil && (!extras || bytes.Contains(text, []byte("grammar-extras"))) {
			return strings.TrimPrefix(filepath.Base(filepath.Dir(manifest)), "pest_derive-")
		}
	}
	return ""
}

func pestVersion(ctx context.Context, packaged string) (string, error) {
	out, err := pestOutput(ctx, exec.Command("cargo", "--version"))
	if err != nil {
		return "", err
	}
	words := strings.Fields(out)
	cargo := strings.Join(words[:min(2, len(words))], " ")
	if packaged == "" {
		return "pest 2 from the registry, " + cargo, nil
	}
	return "pest " + packaged + ", " + cargo, nil
}

func pestOutput(ctx context.Context, cmd *exec.Cmd) (string, error) {
	var out strings.Builder
	cmd.Stdout = &out
	err := child.Run(ctx, cmd)
	return out.String(), err
}

// pestModule returns the Rust that the driver includes.
func pestModule(grammar string, starts []string) []byte {
	var table strings.Builder
	for i, start := range starts {
		grammar += fmt.Sprintf("neztrans_root_%d = { %s }\n", i, start)
		fmt.Fprintf(&table, "(%q, Rule::neztrans_root_%d), ", start, i)
	}
	// Escapes keep out what rustc refuses in a literal, such as bidirectional controls.
	var literal strings.Builder
	for _, r := range grammar {
		if r == '\n' || ' ' <= r && r <= '~' && r != '"' && r != '\\' {
			literal.WriteRune(r)
		} else {
			fmt.Fprintf(&literal, `\u{%X}`, r)
		}
	}
	return fmt.Appendf(nil, "#[derive(pest_derive::Parser)]\n#[grammar_inline = \"%s\"]\nstruct Grammar;\nconst STARTS: &[(&str, Rule)] = &[%s];\n", &literal, &table)
}

func buildPest(ctx context.Context, s Source, grammar string, starts []string, log io.Writer) (*host.Driver, error) {
	packaged := packagedPest(s.Options.GrammarExtras)
	version, err := pestVersion(ctx, packaged)
	if err != nil {
		return nil, err
	}
	module := pestModule(grammar, starts)
	// Builds that run at once must not write the same file in the shared folder.
	name := fmt.Sprintf("driver-%.8x", sha256.Sum256(module))
	common := []string{"--quiet", "--target-dir", cargoTarget}
	if packaged != "" {
		common = append(common, "--offline", "--config", `source.crates-io.replace-with="packaged"`,
			"--config", fmt.Sprintf("source.packaged.directory=%q", packagedCrates))
	}
	feature := ""
	if s.Options.GrammarExtras {
		feature = `"pest_derive/grammar-extras"`
	}
	install := []string{"cargo", "install", "--debug", "--no-track", "--path", ".", "--root", "."}
	if feature != "" {
		install = append(install, "--features", "extras")
	}
	plan := backends.Plan{
		Build: [][]string{slices.Concat(install, common), slices.Concat([]string{"cargo", "clean", "--package", name}, common)},
		Run:   []string{"./bin/" + name},
	}
	tool := backends.Tool{Version: version, Plan: func([]string, backends.Options) backends.Plan { return plan }}
	return host.Host{Name: "pest", Tool: tool, Log: log}.Build(ctx, []backends.File{
		{Name: "Cargo.toml", Data: fmt.Appendf(nil, pestManifest, name, feature)},
		{Name: "main.rs", Data: pestDriver},
		{Name: "grammar.rs", Data: module},
	}, backends.Options{Name: filepath.Base(s.Files[0].Name)})
}

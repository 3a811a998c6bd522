// Bench measures the VM and every translated target beside their peers, checks
// their results, and prints ratios as Markdown tables. Run it from the root of
// the checkout, with NEZ_CORPUS naming the folder of the published grammars:
//
//	go run ./bench [-only vm,targets,growth,plot] [-t TARGET,...] [-plot FILE]
//
// If NEZ_IMPORTS names the folder that holds pest/json.pest, C and Rust also meet pest.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/neztrans/neztrans/backends/builtin"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// A bench is one run of the benchmark.
type bench struct {
	ctx     context.Context
	corpus  string
	scratch string
	budget  time.Duration // for each measurement
	plot    string
	hosts   []host.Host

	json, xml, toml sample
	scripts         []sample
	harnesses       map[string]string // by target: the folder of its built harness
}

// A sample is an input, with what its tree must be.
type sample struct {
	name, path string
	data       []byte
	nodes      int    // 0 if unknown
	digest     string // "" if unknown
}

func main() {
	if len(os.Args) > 2 && os.Args[1] == meterFlag {
		os.Exit(meter(os.Args[2:]))
	}
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run() error {
	b := &bench{corpus: os.Getenv("NEZ_CORPUS"), harnesses: map[string]string{}}
	only := flag.String("only", "vm,targets,growth,plot", "the parts to run")
	wanted := flag.String("t", "", "the translated targets to measure (default all)")
	flag.DurationVar(&b.budget, "time", time.Second, "how long to repeat each measurement")
	flag.StringVar(&b.plot, "plot", "", "write the plot of time against size to this SVG `file`")
	flag.Parse()
	if b.corpus == "" {
		return errors.New("set NEZ_CORPUS to the folder that holds json.nez and the other published grammars")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var err error
	if b.scratch, err = os.MkdirTemp("", "neztrans-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	b.ctx = ctx
	if err := errors.Join(b.prepareInputs(), b.findHosts(*wanted)); err != nil {
		return err
	}
	parts := map[string]func() error{"vm": b.measureVM, "targets": b.measureTargets, "growth": b.measureGrowth, "plot": b.measureSizes}
	for name := range strings.SplitSeq(*only, ",") {
		if parts[name] == nil {
			return fmt.Errorf("there is no part %q", name)
		}
		if err := parts[name](); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

// findHosts takes one toolchain of each wanted backend: the one that the
// backend's harness uses.
func (b *bench) findHosts(wanted string) error {
	for _, t := range host.Toolchains(builtin.Backends()...) {
		name := t.Backend.Name()
		if t.Name != strings.Replace(name, "pegjs", "peggy", 1) || wanted != "" && !slices.Contains(strings.Split(wanted, ","), name) {
			continue
		}
		h, err := t.Find(b.ctx)
		if err != nil {
			return err
		}
		h.Log = os.Stderr
		b.hosts = append(b.hosts, h)
	}
	return nil
}

func (b *bench) prepareInputs() (err error) {
	if b.json, err = b.save("JSON", jsonInput(5_000_000)); err != nil {
		return err
	}
	if b.xml, err = b.save("XML", xmlInput(10_000_000)); err != nil {
		return err
	}
	if b.toml, err = b.save("TOML", tomlInput(1_000_000)); err != nil {
		return err
	}
	toml, err := b.newJob("toml", b.toml)
	if err != nil {
		return err
	}
	b.toml = toml.samples[0] // with its count of nodes
	// The digests are those of the original Nez tool.
	for _, s := range []sample{
		{name: "jquery/dist/jquery.js", digest: "e1c9a5592ab85259023a9abc75c85c7d"},
		{name: "processing-js/processing.js", digest: "23f3de06d67351ebfdb085b5b41cd35c"},
	} {
		if s.path, err = nodeModule(s.name); err != nil {
			return err
		}
		if s.data, err = os.ReadFile(s.path); err != nil {
			return err
		}
		s.name = filepath.Base(s.name)
		b.scripts = append(b.scripts, s)
	}
	_, err = b.newJob("javascript4", b.scripts...) // for the counts of nodes
	return err
}

func (b *bench) save(name string, d *document) (sample, error) {
	s := sample{name: name, path: filepath.Join(b.scratch, fmt.Sprint(name, d.Len())), data: d.Bytes(), nodes: d.nodes}
	return s, os.WriteFile(s.path, s.data, 0o600)
}

// grammarPath returns a published grammar or, for TOML, which has none, the project's own.
func (b *bench) grammarPath(name string) string {
	if name == "toml" {
		return filepath.Join("examples", "toml.nez")
	}
	return filepath.Join(b.corpus, name+".nez")
}

func lower(path string, o nezir.Options) (*nezir.Program, error) {
	g, err := nezir.LoadFS(os.DirFS(filepath.Dir(path)), filepath.Base(path), o.Starts...)
	if err != nil {
		return nil, err
	}
	return g.Lower(o)
}

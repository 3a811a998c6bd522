// Bench measures the VM and every translated target beside their peers, checks
// their results, and prints ratios as Markdown tables. Run it from the root of
// the checkout, with NEZ_CORPUS naming the folder of the published grammars:
//
//	go run ./bench [-only go-c,hosts,others,startup,growth] [-t TARGET,...] [-time DURATION]
//
// If NEZ_IMPORTS names the folder that holds pest/json.pest, Rust also meets pest.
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

	"github.com/neztrans/neztrans/nezir"
)

// A bench is one run of the benchmark.
type bench struct {
	ctx     context.Context
	corpus  string
	scratch string
	budget  time.Duration // for each turn of a warm parser
	targets []string      // empty for all

	json, scripts []sample
	xml, toml     sample
}

// A part prints one table.
type part struct {
	contests []contest // whose harnesses must be built first
	measure  func([]contest) error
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
	b := &bench{corpus: os.Getenv("NEZ_CORPUS")}
	only := flag.String("only", "go-c,hosts,others,startup", "the tables to print; there is also growth, which is slow")
	flag.Func("t", "the `targets` to measure (default all); the VM goes with go", func(list string) error {
		b.targets = strings.Split(list, ",")
		for _, target := range b.targets {
			if emitted[target] == nil {
				return fmt.Errorf("there is no target %q", target)
			}
		}
		return nil
	})
	flag.DurationVar(&b.budget, "time", 100*time.Millisecond, "how long a warm parser repeats its parse in each turn")
	flag.Parse()
	if b.corpus == "" {
		return errors.New("set NEZ_CORPUS to the folder that holds javascript4.nez and the other published grammars")
	}
	if b.budget <= 0 {
		return errors.New("-time must be positive")
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	var err error
	if b.scratch, err = os.MkdirTemp("", "neztrans-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	b.ctx = ctx
	if err := b.prepareSamples(); err != nil {
		return err
	}
	return b.measure(strings.Split(*only, ","))
}

// measure builds all the harnesses first, so that no timing runs beside a compiler.
func (b *bench) measure(names []string) error {
	parts := map[string]part{
		"go-c":    {b.wanted(b.goAndCContests()), b.measureGoAndC},
		"hosts":   {b.wanted(b.hostContests()), b.measureHosts},
		"others":  {b.wanted(b.otherContests()), b.measureOthers},
		"startup": {measure: func([]contest) error { return b.measureStartup() }},
		"growth":  {measure: func([]contest) error { return b.measureGrowth() }},
	}
	var contests []contest
	for _, name := range names {
		if parts[name].measure == nil {
			return fmt.Errorf("there is no table %q", name)
		}
		contests = append(contests, parts[name].contests...)
	}
	began := time.Now()
	if err := b.buildHarnesses(contests); err != nil {
		return err
	}
	for _, name := range names {
		fmt.Fprintf(os.Stderr, "[%.0fs] measuring %s\n", time.Since(began).Seconds(), name)
		if err := parts[name].measure(parts[name].contests); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func (b *bench) wants(target string) bool {
	return len(b.targets) == 0 || slices.Contains(b.targets, target)
}

func (b *bench) wanted(contests []contest) []contest {
	return slices.DeleteFunc(contests, func(c contest) bool { return !b.wants(c.ours.harness) })
}

// grammarPath returns the project's own grammar for JSON and TOML, and otherwise a published one.
func (b *bench) grammarPath(name string) string {
	if name == "json" || name == "toml" {
		return filepath.Join("examples", name+".nez")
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

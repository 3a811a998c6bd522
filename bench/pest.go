package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/pest"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// meetsPest reports whether a target's parser for the imported json.pest is set against pest's.
func meetsPest(h host.Host) bool {
	return (h.Name == "c" || h.Name == "rust") && os.Getenv("NEZ_IMPORTS") != ""
}

func readPestJSON() ([]byte, error) {
	return os.ReadFile(filepath.Join(os.Getenv("NEZ_IMPORTS"), "pest", "json.pest"))
}

func emitPestJSON(h host.Host, dir string) error {
	text, err := readPestJSON()
	if err != nil {
		return err
	}
	imported, err := pest.Importer{}.Import([]importers.File{{Name: "json.pest", Content: text}}, importers.Options{})
	if err != nil {
		return err
	}
	g, err := nezir.Load("json.nez", imported.Text)
	if err != nil {
		return err
	}
	p, err := g.Lower(nezir.Options{})
	if err != nil {
		return err
	}
	return emit(h, p, "pest_json", dir)
}

// pestHarness makes pest's own release build of json.pest, and returns its folder.
func (b *bench) pestHarness() (string, error) {
	if dir, built := b.harnesses["pest"]; built {
		return dir, nil
	}
	fmt.Fprintln(os.Stderr, "building the harness for pest")
	text, err := readPestJSON()
	if err != nil {
		return "", err
	}
	dir := filepath.Join(b.scratch, "pest")
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("bench", "testdata", "pest"))); err != nil {
		return "", err
	}
	if err := os.WriteFile(filepath.Join(dir, "src", "json.pest"), text, 0o600); err != nil {
		return "", err
	}
	_, err = b.output(dir, "sh", "build.sh")
	b.harnesses["pest"] = dir
	return dir, err
}

// measurePest prints the row for json.pest. Both parsers must build as many nodes.
func (b *bench) measurePest(h host.Host) error {
	ourDir, err := b.harness(h)
	if err != nil {
		return err
	}
	pestDir, err := b.pestHarness()
	if err != nil {
		return err
	}
	timerIn := func(dir string, nodes *int, arguments ...string) timer {
		return func(s sample) (seconds float64, err error) {
			seconds, *nodes, err = b.timed(dir, s, append([]string{filepath.Join(dir, "harness")}, arguments...)...)
			return seconds, err
		}
	}
	var nodes, pairs int
	ours, theirs, err := takeTurns(b.json, timerIn(ourDir, &nodes, "pest_json"), timerIn(pestDir, &pairs))
	if err != nil {
		return err
	}
	if nodes != pairs+1 { // ours has a root
		return fmt.Errorf("the imported json.pest builds %d nodes, and pest %d pairs", nodes, pairs)
	}
	compare(h.Name+", imported json.pest, tree", len(b.json.data), ours, "pest, release build", theirs, 2)
	return nil
}

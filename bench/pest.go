package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/pest"
	"github.com/neztrans/neztrans/nezir"
)

// meetsPest reports whether the Rust parser for the imported json.pest is set against pest's.
func meetsPest() bool { return os.Getenv("NEZ_IMPORTS") != "" }

func readPestJSON() ([]byte, error) {
	return os.ReadFile(filepath.Join(os.Getenv("NEZ_IMPORTS"), "pest", "json.pest"))
}

func emitPestJSON(backend backends.Backend, dir string) error {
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
	return emit(backend, p, "pest_json", dir)
}

// copyPestJSON puts the grammar into the folder of pest's own harness.
func copyPestJSON(dir string) error {
	text, err := readPestJSON()
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "src", "json.pest"), text, 0o600)
}

func pestContest(input sample) contest {
	c := newContest("rust, imported json.pest", side{"rust", "pest_json"}, "pest", side{harness: "pest"}, input)
	c.checkNodes = func(nodes, pairs int) error {
		if nodes != pairs+1 { // ours has a root
			return fmt.Errorf("the imported json.pest builds %d nodes, and pest %d pairs", nodes, pairs)
		}
		return nil
	}
	return c
}

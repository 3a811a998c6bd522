package playground

import (
	"errors"
	"fmt"

	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/nezir"
)

// An importResult has either Grammar or Errors.
type importResult struct {
	Notation string   `json:"notation"`
	Grammar  string   `json:"grammar,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	Errors   []string `json:"errors,omitempty"`
}

func (*workspace) importGrammar(r *request) (any, error) {
	importer := engine.ImporterFor("", r.Source.Notation)
	if r.Source.Notation == "" {
		importer, _ = likeliestImporter(r.Source.Text)
	} else if importer == nil {
		return nil, fmt.Errorf("unknown notation %q", r.Source.Notation)
	}
	o := importers.Options{GrammarExtras: r.GrammarExtras, StubPredicates: r.StubPredicates, Bytes: r.Bytes}
	imported, err := importText(importer, r.Source.Text, o)
	result := importResult{Notation: importer.Name()}
	if ds, positioned := errors.AsType[nezir.Diagnostics](err); positioned {
		for _, d := range ds {
			result.Errors = append(result.Errors, d.String())
		}
		return result, nil
	}
	result.Grammar, result.Notes = string(imported.Text), importNotes(imported)
	return result, err
}

func importText(importer importers.Importer, text string, o importers.Options) (importers.Result, error) {
	return importer.Import([]importers.File{{Name: "pasted" + importer.Extensions()[0], Content: []byte(text)}}, o)
}

// importNotes returns what whoever relies on an import must hear.
func importNotes(result importers.Result) []string {
	var notes []string
	for _, d := range result.Warnings {
		notes = append(notes, describe(d))
	}
	return append(notes, result.Notes...)
}

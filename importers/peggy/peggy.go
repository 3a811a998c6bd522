// Package peggy imports grammars.
package peggy

import (
	"errors"

	"github.com/neztrans/neztrans/importers"
)

// Importer is the notation "peggy".
type Importer struct{}

// Name returns "peggy".
func (Importer) Name() string { return "peggy" }

// Extensions returns ".pegjs", ".peggy".
func (Importer) Extensions() []string { return []string{".pegjs", ".peggy"} }

// Import translates the files.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	return importers.Result{}, errors.ErrUnsupported
}

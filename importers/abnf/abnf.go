// Package abnf imports grammars.
package abnf

import (
	"errors"

	"github.com/neztrans/neztrans/importers"
)

// Importer is the notation "abnf".
type Importer struct{}

// Name returns "abnf".
func (Importer) Name() string { return "abnf" }

// Extensions returns ".abnf".
func (Importer) Extensions() []string { return []string{".abnf"} }

// Import translates the files.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	return importers.Result{}, errors.ErrUnsupported
}

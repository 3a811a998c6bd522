// Package pest imports grammars.
package pest

import (
	"errors"

	"github.com/neztrans/neztrans/importers"
)

// Importer is the notation "pest".
type Importer struct{}

// Name returns "pest".
func (Importer) Name() string { return "pest" }

// Extensions returns ".pest".
func (Importer) Extensions() []string { return []string{".pest"} }

// Import translates the files.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	return importers.Result{}, errors.ErrUnsupported
}

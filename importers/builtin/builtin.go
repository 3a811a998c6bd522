// Package builtin lists the importers that come with neztrans.
package builtin

import (
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/abnf"
	"github.com/neztrans/neztrans/importers/peggy"
	"github.com/neztrans/neztrans/importers/pest"
)

// Importers returns them all.
func Importers() []importers.Importer {
	return []importers.Importer{pest.Importer{}, peggy.Importer{}, abnf.Importer{}}
}

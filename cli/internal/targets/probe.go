package targets

// This file learns about a backend from what it emits for a tiny grammar, so that
// a backend need declare nothing and the command line knows none by name.

import (
	"reflect"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/nezir"
)

// probe returns the files that b emits under o, or nil if it fails.
func probe(b backends.Backend, o backends.Options) []backends.File {
	g, err := nezir.Load("probe.nez", []byte("A = 'a'"))
	if err != nil {
		return nil
	}
	p, err := g.Lower(nezir.Options{})
	if err != nil {
		return nil
	}
	files, err := b.Emit(p, o)
	if err != nil {
		return nil
	}
	return files
}

// DriverOverridesPackage reports whether b heeds Options.Package only without a driver.
func DriverOverridesPackage(b backends.Backend) bool {
	heeds := func(driver bool) bool {
		return !reflect.DeepEqual(probe(b, backends.Options{Driver: driver}), probe(b, backends.Options{Driver: driver, Package: "other"}))
	}
	return heeds(false) && !heeds(true)
}

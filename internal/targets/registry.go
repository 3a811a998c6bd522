package targets

import (
	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/pegjs"
)

// Backends returns every backend. A line here is all that adds one to the
// commands and to the shared test suite.
func Backends() []backends.Backend {
	return []backends.Backend{
		pegjs.Backend{},
		nez{},
	}
}

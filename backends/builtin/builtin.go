// Package builtin lists the backends that come with neztrans.
package builtin

import (
	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/c"
	"github.com/neztrans/neztrans/backends/cvm"
	"github.com/neztrans/neztrans/backends/golang"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/backends/js"
	"github.com/neztrans/neztrans/backends/jsvm"
	"github.com/neztrans/neztrans/backends/lpeg"
	"github.com/neztrans/neztrans/backends/pegjs"
	"github.com/neztrans/neztrans/backends/pegtl"
	"github.com/neztrans/neztrans/backends/python"
	"github.com/neztrans/neztrans/backends/rats"
	"github.com/neztrans/neztrans/backends/rust"
)

// Backends returns them all. A line here is all that adds one to the
// commands and to the shared test suite.
func Backends() []backends.Backend {
	return []backends.Backend{
		pegjs.Backend{},
		lpeg.Backend{},
		pegtl.Backend{},
		rats.Backend{},
		golang.Backend{},
		c.Backend{},
		python.Backend{},
		rust.Backend{},
		js.Backend{},
		govm.Backend{},
		cvm.Backend{},
		jsvm.Backend{},
		nez{},
	}
}

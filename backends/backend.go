// Package backends says what a target of neztrans provides: an emitter, and a
// description of how its host tool builds and runs what was emitted.
package backends

import (
	"context"

	"github.com/neztrans/neztrans/nezir"
)

// A Backend translates grammars for one ecosystem.
type Backend interface {
	// Name is the target's name on the command line.
	Name() string
	// Emit translates p. The same arguments always give the same files.
	Emit(p *nezir.Program, o Options) ([]File, error)
	// Toolchains lists the host tools that run the emitted files.
	Toolchains() []Toolchain
}

// Options shape the emitted files.
type Options struct {
	// Name is what files and modules are named after, such as "calc". A backend
	// makes an identifier of it. The default is the name of the grammar's file.
	Name    string
	Package string // the package or namespace, where the target has them
	Driver  bool   // add a program that parses files and prints JSON
	Listing bool   // add a readable listing, where the output is not text
	Split   bool   // keep the runtime apart from the rules, where the target can
}

// A File is an emitted file. Its name has no directory.
type File struct {
	Name string
	Data []byte
	// Optional is set if the parser builds and runs without it, as with type declarations.
	Optional bool
}

// A Toolchain is a host tool that may or may not be installed.
type Toolchain struct {
	Name    string // its name after -t
	Install string // a command that installs it
	// Find looks for the tool. An error says what is missing.
	Find func(ctx context.Context) (Tool, error)
}

// A Tool is an installed toolchain.
type Tool struct {
	// Version identifies the tool, for people and for the build cache.
	Version string
	// Plan says how to build and run the named files, emitted with a driver
	// under the given options.
	Plan func(files []string, o Options) Plan
}

// A Plan is the commands that build and run a driver. They run in the folder
// that holds the files, which may be renamed between building and running.
type Plan struct {
	Build [][]string
	Run   []string // the driver's own arguments follow these
	Env   []string // added to the environment of every command, as KEY=value
}

package crosscheck

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/atomicfile"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// An absentError says that a folder holds none of a backend's files.
type absentError struct{ Path string }

func (e *absentError) Error() string { return e.Path + " is missing" }

// readFrom returns the files that b would write for p, as they stand in dir, split
// or not. The driver is translated afresh if it is not there; any other file that
// the parser needs must be.
func readFrom(dir string, b backends.Backend, p *nezir.Program, o backends.Options) ([]backends.File, error) {
	o.Driver, o.Split = false, false
	needed, err := b.Emit(p, o)
	if err != nil {
		return nil, err
	}
	o.Split = true
	split, err := b.Emit(p, o)
	if err != nil {
		return nil, err
	}
	if o.Split = isSplit(dir, needed, split); o.Split {
		needed = split
	}
	needed = slices.DeleteFunc(needed, func(f backends.File) bool { return f.Optional })
	o.Driver = true
	files, err := b.Emit(p, o)
	if err != nil {
		return nil, err
	}
	var missing []string
	for i, f := range files {
		path := filepath.Join(dir, f.Name)
		switch data, err := os.ReadFile(path); {
		case err == nil:
			files[i].Data = besideDriver(f.Name, data)
		case !errors.Is(err, fs.ErrNotExist):
			return nil, err
		case hasFile(needed, f.Name):
			missing = append(missing, path)
		}
	}
	// Several backends write the same bytecode, so that alone is no sign of this one.
	isOwn := func(f backends.File) bool {
		return filepath.Ext(f.Name) != ".nzb" && !slices.Contains(missing, filepath.Join(dir, f.Name))
	}
	switch {
	case len(missing) == 0:
		return files, nil
	case !slices.ContainsFunc(needed, isOwn):
		return nil, &absentError{missing[0]}
	}
	return nil, fmt.Errorf("%s is missing, though other files of %s are there", missing[0], b.Name())
}

// isSplit reports whether the rules in dir, which are a backend's first file, name
// a file that only the split form has. That the file is there would prove nothing:
// it may be left from an earlier translation, or belong to another grammar.
func isSplit(dir string, whole, split []backends.File) bool {
	if len(whole) == 0 || len(split) == 0 {
		return false
	}
	rules, _ := os.ReadFile(filepath.Join(dir, split[0].Name)) // readFrom reports why it cannot be read
	return slices.ContainsFunc(split, func(f backends.File) bool {
		stem := []byte(source.Stem(f.Name)) // the grammar itself may have this word
		return !hasFile(whole, f.Name) && bytes.Count(rules, stem) > bytes.Count(whole[0].Data, stem)
	})
}

func hasFile(files []backends.File, name string) bool {
	return slices.ContainsFunc(files, func(f backends.File) bool { return f.Name == name })
}

// besideDriver makes the one change that a file needs to be built with a driver:
// a Go library becomes part of package main.
func besideDriver(name string, data []byte) []byte {
	if filepath.Ext(name) != ".go" {
		return data
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, data, parser.PackageClauseOnly)
	if err != nil {
		return data // the build will say what is wrong
	}
	at := files.Position(file.Name.Pos()).Offset
	return slices.Concat(data[:at], []byte("main"), data[at+len(file.Name.Name):])
}

// Save writes the input of each finding into dir, under a name that its content
// decides, and notes the command that runs it again.
func (r *Report) Save(dir string, command func(target string, saved host.Input) string) error {
	for _, t := range r.Targets {
		for i := range t.Findings {
			f := &t.Findings[i]
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return err
			}
			sum := sha256.Sum256(f.Input)
			path := filepath.Join(dir, fmt.Sprintf("%s-%x.txt", source.Stem(r.Grammar), sum[:4]))
			if err := atomicfile.Write(path, f.Input); err != nil {
				return err
			}
			f.Saved = path
			f.Command = command(t.Name, host.Input{Name: path, Start: r.Cases[f.Case].Start, Data: f.Input})
		}
	}
	return nil
}

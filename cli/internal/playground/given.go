package playground

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/neztrans/neztrans/cli/internal/editor"
	"github.com/neztrans/neztrans/cli/internal/engine"
	"github.com/neztrans/neztrans/cli/internal/input"
	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
)

// Given is a snapshot of the grammar on the command line and of the files that
// it imports. Once it is taken, the playground reads no file.
type Given struct {
	document document
	imports  map[string][]byte // by the names under which nezir asks for them
}

// Open reads a grammar file of any kind. Errors in the grammar are left for the
// page to show.
func Open(ctx context.Context, file input.Source) (*Given, error) {
	data, err := file.ReadRaw(ctx, engine.MaxSource)
	if err != nil {
		return nil, err
	}
	absolute, err := filepath.Abs(file.Name)
	if err != nil {
		return nil, err
	}
	g := &Given{imports: map[string][]byte{}}
	g.document = document{Key: "file:" + absolute, Name: filepath.Base(file.Name), Path: source.Stem(file.Name) + ".nez"}
	d := &g.document

	importer := engine.ImporterFor(file.Name, "")
	if importer == nil && engine.IsCompiled(file, data) {
		stored, err := engine.Load(ctx, input.Stream(file.Name, bytes.NewReader(data)), nezir.Options{})
		if err != nil {
			return nil, err
		}
		d.Grammar, d.Start, d.On = string(stored.Source), stored.Start(), stored.Options.On
		return g, nil
	}

	text, err := source.GrammarText(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	if !utf8.Valid(text) {
		d.Notes = append(d.Notes, d.Name+" has bytes that are not UTF-8. Here each is U+FFFD, which changes the meaning of a literal, class or example.")
	}
	if importer != nil {
		d.Source = &foreign{importer.Name(), string(text)}
		result, err := importer.Import([]importers.File{{Name: d.Name, Content: text}}, importers.Options{})
		if err == nil {
			d.Grammar, d.Notes = string(result.Text), append(d.Notes, importNotes(result)...)
		}
		return g, nil
	}
	d.Path, d.Grammar = filepath.ToSlash(file.Name), string(text)
	g.readImports(ctx)
	return g, nil
}

// readImports follows the imports as nezir does, but through broken files too.
// What it cannot read is left out, and is an error in the page.
func (g *Given) readImports(ctx context.Context) {
	// Both are above nezir's limits, which then give the error.
	const maxFiles, maxBytes = 2000, 8 << 20

	type file struct {
		name string
		text []byte
		info fs.FileInfo
	}
	files := []file{{name: path.Clean(g.document.Path), text: []byte(g.document.Grammar)}}
	files[0].info, _ = os.Stat(files[0].name) // standard input has none
	tried, room := map[string]bool{files[0].name: true}, int64(maxBytes)
	for i := 0; i < len(files); i++ {
		for _, declaration := range editor.Scan(files[i].text).Imports {
			name := path.Join(path.Dir(files[i].name), declaration.Path)
			if tried[name] || len(files) > maxFiles || path.IsAbs(declaration.Path) || strings.Contains(declaration.Path, `\`) {
				continue
			}
			tried[name] = true
			info, err := os.Stat(filepath.FromSlash(name))
			if err != nil || !info.Mode().IsRegular() {
				continue
			}
			data, err := input.File(filepath.FromSlash(name)).ReadRaw(ctx, room)
			if err != nil {
				continue
			}
			for _, earlier := range files {
				if os.SameFile(earlier.info, info) {
					g.document.Notes = append(g.document.Notes, fmt.Sprintf("%s and %s are one file. Here they are two, which share no symbols.", earlier.name, name))
					break
				}
			}
			g.imports[name], room = data, room-int64(len(data))
			text, _ := source.GrammarText(data)
			files = append(files, file{name, text, info})
		}
	}
}

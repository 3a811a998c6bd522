package nezir

import (
	"fmt"
	"io"
	"io/fs"

	"github.com/neztrans/neztrans/internal/syntax"
)

// maxFiles bounds the files of one grammar.
const maxFiles = 1000

// A loader reads a grammar's file, and those that it imports.
type loader struct {
	fsys  fs.FS // nil if imports are refused
	alone bool  // imports are neither followed nor refused

	regions    regions
	modules    []*module // in the order in which they were opened
	problems   problems
	templates  map[*Rule]templateInfo
	tables     map[*Rule]*Table // by the rule that each is named after; nil for counts
	tableOrder []*Rule
	properties *speller

	// What counts towards the limits.
	size, ranges, expanded int
}

// A module is what one file defines.
type module struct {
	file *sourceFile
	info fs.FileInfo // nil if unknown
	open bool        // its imports are being read

	scope        map[string]*Rule // every name that it mentions
	imported     map[string]bool
	aliases      []string      // the imported names, in order
	importedAt   map[*Rule]int // the offset of a name under which each is imported
	rules        []*Rule       // its own rules and templates, in order
	standIns     []*Rule       // for the names whose import failed
	doc          []string
	examples     []Example
	exampleDecls []string
}

func newLoader(fsys fs.FS) *loader {
	return &loader{fsys: fsys, templates: map[*Rule]templateInfo{}, tables: map[*Rule]*Table{}}
}

func readFile(fsys fs.FS, name string) ([]byte, error) {
	f, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxContent+1))
}

// read builds the module of a file that is imported at the offset via, or -1.
func (l *loader) read(name string, content []byte, via int) (*module, *syntax.File, error) {
	text, err := decode(name, content)
	if err != nil {
		return nil, nil, err
	}
	l.size += len(text)
	if l.size > maxSource || len(l.modules) == maxFiles {
		return nil, nil, fmt.Errorf("with it, the grammar passes the limit of %d MiB or %d files", maxSource>>20, maxFiles)
	}
	m := &module{
		file: l.regions.addFile(name, text, via), open: true,
		scope: map[string]*Rule{}, imported: map[string]bool{}, importedAt: map[*Rule]int{},
	}
	m.file.scope = m.scope
	if l.fsys != nil {
		m.info, _ = fs.Stat(l.fsys, name) // without it, the file is known by its name alone
	}
	l.modules = append(l.modules, m)
	b := &builder{loader: l, module: m}
	parsed, mistakes := syntax.Parse(string(text))
	b.found.addSyntax(mistakes...)
	for _, d := range parsed.Decls {
		if d.Import != nil {
			b.bind(d.Import, b.follow(d))
		}
	}
	m.open = false
	b.build(parsed)
	return m, parsed, nil
}

func (m *module) defines(name string) bool { return m.scope[name] != nil && m.scope[name].Body != nil }

// tableOf returns the table that is named after a rule or, for nil, that of counts.
func (l *loader) tableOf(r *Rule) *Table {
	if l.tables[r] == nil {
		l.tables[r] = &Table{Index: len(l.tableOrder)}
		if r != nil {
			l.tables[r].Name = r.Name
		}
		l.tableOrder = append(l.tableOrder, r)
	}
	return l.tables[r]
}

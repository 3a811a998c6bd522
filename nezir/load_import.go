package nezir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/neztrans/neztrans/internal/syntax"
)

// follow returns the module that an import names, or nil after an error.
func (b *builder) follow(d syntax.Decl) *module {
	written, at := b.unquote(d.Import.Path), d.Import.Path.Pos.Offset
	switch {
	case b.alone:
		return nil
	case b.fsys == nil:
		b.found.add(d.Start, Error, "import", "this grammar is not read from a file system, so it cannot import",
			"in Go, read it with nezir.LoadFS")
		return nil
	case strings.Contains(d.Import.Path.Value, `\`):
		b.found.add(at, Error, "import", "the path of an import has / between folders, on every system")
		return nil
	case path.IsAbs(written):
		b.found.add(at, Error, "import", "the path of an import is relative to the importing file")
		return nil
	}
	name := path.Join(path.Dir(b.file.name), written)
	info, _ := fs.Stat(b.fsys, name) // reading says what is wrong
	if i := slices.IndexFunc(b.modules, func(m *module) bool { return path.Clean(m.file.name) == name || os.SameFile(m.info, info) }); i >= 0 {
		if !b.modules[i].open {
			return b.modules[i]
		}
		var cycle []string
		for _, m := range b.modules[i:] {
			if m.open {
				cycle = append(cycle, m.file.name)
			}
		}
		b.found.add(at, Error, "import", "the imports form a cycle: "+strings.Join(append(cycle, name), " -> "),
			"move what the files share into another one")
		return nil
	}
	var m *module
	var content []byte
	err := errors.New("it is not a regular file")
	if info == nil || info.Mode().IsRegular() {
		content, err = readFile(b.fsys, name)
	}
	if err == nil {
		m, _, err = b.read(name, content, b.file.base+d.Start)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if ds, ok := errors.AsType[Diagnostics](err); ok {
		err = errors.New(ds[0].Message)
	}
	if err != nil {
		b.found.add(at, Error, "import", fmt.Sprintf("cannot import %s: %v", name, err))
	}
	return m
}

// bind gives each imported name its rule, its template, or both. Where there is
// none, it gets stand-ins that cause no further errors.
func (b *builder) bind(d *syntax.Import, from *module) {
	for _, n := range d.Names {
		name, alias := b.name(n.Name), b.name(n.Alias)
		found := false
		for _, prefix := range []string{"", "<"} {
			if from != nil && from.defines(prefix+name) {
				found = true
				b.bindName(prefix+alias, from.scope[prefix+name], n.Alias)
			}
		}
		if found {
			continue
		}
		if from != nil {
			var names []string
			for _, r := range from.rules {
				names = append(names, strings.TrimPrefix(r.Name, "<"))
			}
			near, _ := newSpeller(names).nearest(name)
			b.found.add(n.Name.Pos.Offset, Error, "import", from.file.name+" has no rule or template "+name+didYouMean(near))
			if near != "" {
				b.found.fixWith(func(s syntax.Site) []syntax.Fix { return s.RenameImport(n, spellName(near)) })
			}
		}
		for _, standIn := range []string{alias, "<" + alias} {
			if !b.imported[standIn] {
				r := &Rule{Name: standIn, Body: &Expr{Op: OpFail}}
				b.scope[standIn], b.imported[standIn], b.templates[r] = r, true, templateInfo{parameters: -1}
				b.standIns = append(b.standIns, r)
			}
		}
	}
}

func (b *builder) bindName(name string, r *Rule, at syntax.Token) {
	switch {
	case isTemplate(name) && !unicode.IsUpper(rune(name[1])):
		b.found.add(at.Pos.Offset, Error, "import", "a template's name starts with a capital")
	case !b.imported[name]:
		b.scope[name], b.imported[name], b.aliases = r, true, append(b.aliases, name)
		b.importedAt[r] = at.Pos.Offset
	case b.scope[name] != r:
		b.found.add(at.Pos.Offset, Error, "import", describeName(name)+" is imported twice", "rename one of them, as in import A as B")
	}
}

// Package lpeg translates grammars into Lua modules that use LPeg. One file
// serves Lua 5.1 to 5.4 and LuaJIT.
package lpeg

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the lpeg target.
type Backend struct{}

// Name returns "lpeg".
func (Backend) Name() string { return "lpeg" }

// Emit writes NAME.lua and, if they are asked for, NAME_runtime.lua and the driver NAME_main.lua.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.WithExpectations)
	if err != nil {
		return nil, err
	}
	return emitWithin(lpegLimits, p, o)
}

func emitWithin(r limits, p *nezir.Program, o backends.Options) ([]backends.File, error) {
	name := emit.BaseName(p, o)
	if strings.EqualFold(name, "lpeg") {
		name += "_grammar" // or the module would be loaded in place of LPeg
	}
	m, err := translate(p, r)
	if err != nil {
		return nil, err
	}
	m.needs["split"] = o.Split
	runtime := emit.Runtime("lpeg", m.needs, "GRAMMAR_NAME", name)
	text, err := runtime.Expand("module.lua", m)
	if err != nil {
		return nil, err
	}
	rules := header(p, name, o.Split) + m.rules + "\n"
	files := []backends.File{{Name: name + ".lua", Data: []byte(rules + "-- The rest is the runtime.\n\n" + text)}}
	if o.Split {
		files[0].Data = []byte(rules + "return require(" + quote(name+"_runtime") + ")(grammar, settings)\n")
		opening := emit.Comment("--", "The runtime of "+name+".lua, written by neztrans. It holds the parts that those rules need.")
		files = append(files, backends.File{Name: name + "_runtime.lua", Data: []byte(opening + "\n" + text)})
	}
	if !o.Driver {
		return files, nil
	}
	driver, err := runtime.Expand("main.lua", nil)
	if err != nil {
		return nil, err
	}
	return append(files, backends.File{Name: name + "_main.lua", Data: []byte(driver)}), nil
}

// takenModules are the names under which require finds a library of Lua or LPeg.
var takenModules = []string{
	"bit", "bit32", "coroutine", "debug", "ffi", "io", "jit", "math", "os", "package", "re", "string", "table", "utf8",
}

// header says how to call the module, and carries over the grammar's opening comment.
func header(p *nezir.Program, name string, split bool) string {
	load := "require(" + quote(name) + ")"
	if slices.Contains(takenModules, name) {
		load = fmt.Sprintf("dofile(%s) -- require would find the library of that name", quote(name+".lua"))
	}
	result := "tree"
	if p.Options.NoTree {
		result = "ok"
	}
	lines := []string{
		fmt.Sprintf("Translated from %s by neztrans. It needs no build, only LPeg 1.0 or later", quote(filepath.Base(p.Grammar.File))),
		"on Lua 5.1 to 5.4 or LuaJIT:",
		"",
		"  local parser = " + load,
		fmt.Sprintf("  local %s, message = parser.parse(text) -- or nil and \"line:column: why\"", result),
		fmt.Sprintf("  local %s, length = parser.parse(text, { prefix = true }) -- text may be left over", result),
	}
	if len(p.Starts) > 1 {
		lines = append(lines, fmt.Sprintf("  parser.parse(text, { start = %s }) -- another start rule", quote(p.Starts[1].Name)))
	}
	lines = append(lines, "  local pattern = parser.pattern() -- for use in other LPeg patterns", "",
		"The rules are LPeg. Its constructors and the helpers for trees come from `nez`, the runtime.")
	if split {
		lines = append(lines, "That is "+name+"_runtime.lua, which require must be able to find.")
	}
	text := emit.Comment("--", lines...) + "\n"
	if slices.ContainsFunc(p.Grammar.Doc, func(line string) bool { return line != "" }) {
		text += emit.Comment("--", p.Grammar.Doc...) + "\n"
	}
	return text
}

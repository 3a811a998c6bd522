// Package jsvm writes a grammar's bytecode, and the parsing machine as an ES module
// that loads it at run time.
package jsvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/backends/internal/ecma"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/vm"
	"github.com/neztrans/neztrans/nezir"
)

// Backend is the target "jsvm".
type Backend struct{}

// Name returns "jsvm".
func (Backend) Name() string { return "jsvm" }

const module = "nezvm"

// Emit returns the files of govm, and then those that are the same for every grammar:
// nezvm.mjs, its types in nezvm.d.mts and, if asked, the driver nezvm_main.mjs.
func (b Backend) Emit(p *nezir.Program, o backends.Options) ([]backends.File, error) {
	p, err := emit.Prepare(p, b.Name(), emit.ForSpeed)
	if err != nil {
		return nil, err
	}
	files, err := govm.Backend{}.Emit(p, o)
	if err != nil {
		return nil, err
	}
	templates := emit.Runtime("jsvm", nil)
	for _, f := range []backends.File{{Name: module + ".mjs"}, {Name: module + ".d.mts", Optional: true}} {
		text, err := templates.Expand(f.Name, machine{vm.Define(), true, true, true, true})
		if err != nil {
			return nil, err
		}
		f.Data = []byte(text)
		files = append(files, f)
	}
	if !o.Driver {
		return files, nil
	}
	driver, err := ecma.Driver(module, true)
	return append(files, driver), err
}

// Toolchains returns Node.js.
func (b Backend) Toolchains() []backends.Toolchain {
	return []backends.Toolchain{ecma.Toolchain(b.Name(), func(files []string) []string {
		bytecode := slices.IndexFunc(files, func(name string) bool { return strings.HasSuffix(name, ".nzb") })
		return []string{module + "_main.mjs", files[bytecode]}
	})}
}

// machine is the data of the templates.
type machine struct {
	vm.Definition
	Tree, Symbols, Memo, SymbolMemo bool // the parts of the runtime that it shares with js
}

func mnemonic(op vm.Constant) string { return strings.ToLower(strings.TrimPrefix(op.Name, "op")) }

// Case spells an opcode as a literal, with its name in a comment.
func (m machine) Case(name string) (string, error) {
	number := slices.IndexFunc(m.Opcodes, func(op vm.Constant) bool { return mnemonic(op) == name })
	if number < 0 {
		return "", fmt.Errorf("there is no opcode %s", name)
	}
	return fmt.Sprintf("%d /* %s */", number, name), nil
}

func (m machine) OpcodeRows() string {
	return rows(m.Opcodes, func(i int, op vm.Constant) string { return fmt.Sprintf("%s: %d", mnemonic(op), i) })
}

func (m machine) OperandsByOpcode() string {
	return rows(m.Opcodes, func(_ int, op vm.Constant) string { return fmt.Sprintf("%#x", op.Value) })
}

func (m machine) OperandRows() string {
	return rows(m.Operands, func(_ int, c vm.Constant) string { return fmt.Sprintf("%s: %#x", c.Name, c.Value) })
}

func (m machine) ConstantRows() string {
	return rows(m.Constants, func(_ int, c vm.Constant) string { return fmt.Sprintf("%s: %d", c.Name, c.Value) })
}

func rows(constants []vm.Constant, spell func(int, vm.Constant) string) string {
	elements := make([]string, len(constants))
	for i, c := range constants {
		elements[i] = spell(i, c)
	}
	return ecma.Rows(elements)
}

// Package ecma holds what the backends that write JavaScript share.
package ecma

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/backends/internal/toolfind"
)

// Toolchain returns Node.js under a target's name. Given the emitted files,
// arguments returns those with which it runs the driver.
func Toolchain(name string, arguments func(files []string) []string) backends.Toolchain {
	find := func(ctx context.Context) (backends.Tool, error) {
		node, err := toolfind.Program("NEZTRANS_NODE", "node", "nodejs")
		if err != nil {
			return backends.Tool{}, err
		}
		version, err := toolfind.Version(ctx, node, "--version")
		return backends.Tool{Version: "Node.js " + version, Plan: func(files []string, _ backends.Options) backends.Plan {
			return backends.Plan{Run: append([]string{node}, arguments(files)...)}
		}}, err
	}
	return backends.Toolchain{Name: name, Install: "get Node.js 20 or later from https://nodejs.org/", Find: find}
}

// Driver returns the driver of an ES module: one that is a parser or, if it loads
// bytecode, the machine.
func Driver(module string, loadsBytecode bool) (backends.File, error) {
	arguments := "[--prefix] [--start RULE] FILE..."
	if loadsBytecode {
		arguments = "GRAMMAR.nzb " + arguments
	}
	text, err := emit.Runtime("js", map[string]bool{"load": loadsBytecode}, "MODULE_NAME", module, "ARGUMENTS", arguments).Expand("main.mjs", nil)
	return backends.File{Name: module + "_main.mjs", Data: []byte(text)}, err
}

var escaper = emit.Escaper{Signs: `"`, Numeric: `\x%02x`}

// QuoteBytes spells a string with a character for each byte of text.
func QuoteBytes(text string) string { return `"` + escaper.Text(text) + `"` }

// Quote spells a string with the characters of text.
func Quote(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			b.WriteString(escaper.Byte(byte(r)))
		case unicode.IsLetter(r):
			b.WriteRune(r)
		default:
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&b, `\u%04x`, unit)
			}
		}
	}
	return `"` + b.String() + `"`
}

// Union spells what follows the = of a union type, in lines of the given width.
func Union(members []string, width int) string {
	switch line := strings.Join(members, " | "); {
	case line == "":
		return " never"
	case len("export type Label = ;")+len(line) <= width:
		return " " + line
	}
	return "\n  | " + emit.Filler{Space: " | ", Break: "\n  | ", Width: width}.Fill(members, 4)
}

// Rows spells the elements of an array or an object as indented lines, each with a comma.
func Rows(elements []string) string {
	return "  " + emit.Filler{Space: ", ", Break: ",\n  ", Width: 120}.Fill(elements, 2) + ","
}

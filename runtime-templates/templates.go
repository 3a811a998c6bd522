// Package templates holds the runtime of each target, as source files in the
// host language. A target's files lie in a folder of its own, and every folder
// here is embedded without being listed. The package serves the backends of this
// module, and is no part of its public API.
//
// A Go template that is not a package in its own right starts with a
// "//go:build ignore" line, which keeps it out of this module's build. A
// folder must not hold a go.mod file, and names that start with "." or "_" are
// left out.
package templates

import (
	"embed"
	"slices"
	"strings"
)

//go:embed *
var files embed.FS

// Read returns the text of a template, given a name such as "lpeg/runtime.lua".
func Read(name string) (string, error) {
	data, err := files.ReadFile(name)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err // a checkout may have CRLF
}

// Select returns the lines of a template that a grammar needs. Optional lines
// lie between the comments #if, #else and #end, which may nest. An #if holds
// when any of the words after it is needed.
func Select(name string, needed map[string]bool) (string, error) {
	text, err := Read(name)
	var kept strings.Builder
	var open []bool // whether each enclosing condition holds
	for line := range strings.Lines(text) {
		directive, words, _ := strings.Cut(strings.TrimSpace(line), " ")
		switch directive {
		case "//#if", "--#if":
			open = append(open, slices.ContainsFunc(strings.Fields(words), func(word string) bool { return needed[word] }))
		case "//#else", "--#else":
			open[len(open)-1] = !open[len(open)-1]
		case "//#end", "--#end":
			open = open[:len(open)-1]
		default:
			if !slices.Contains(open, false) {
				kept.WriteString(line)
			}
		}
	}
	return kept.String(), err
}

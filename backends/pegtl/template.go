package pegtl

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// A template fills in the runtime's files, which are C++ with these directives:
//
//	//nez if A B ... //nez else ... //nez end    keeps lines if A or B is needed
//	//nez include FILE                           another of the files
//	//nez insert NAME                            text made from the grammar
type template struct {
	needs   map[string]bool
	inserts map[string]string
	words   *strings.Replacer // applied to the runtime's lines, never to inserts
}

func (t *template) expand(file string) ([]byte, error) {
	text, err := templates.Read("pegtl/" + file)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	var open []bool // whether each enclosing condition holds
	for line := range strings.Lines(text) {
		rest, isDirective := strings.CutPrefix(line, "//nez ")
		words := strings.Fields(rest)
		switch {
		case isDirective && words[0] == "if":
			open = append(open, slices.ContainsFunc(words[1:], func(need string) bool { return t.needs[need] }))
		case isDirective && words[0] == "else":
			open[len(open)-1] = !open[len(open)-1]
		case isDirective && words[0] == "end":
			open = open[:len(open)-1]
		case slices.Contains(open, false):
		case !isDirective:
			out.WriteString(t.words.Replace(line))
		case words[0] == "include":
			part, err := t.expand(words[1])
			if err != nil {
				return nil, err
			}
			out.Write(part)
		case words[0] == "insert":
			out.WriteString(t.inserts[words[1]])
		default:
			return nil, fmt.Errorf("pegtl/%s: unknown directive %q", file, line)
		}
	}
	return out.Bytes(), nil
}

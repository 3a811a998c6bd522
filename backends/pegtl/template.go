package pegtl

import (
	"bytes"
	"fmt"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// A template fills in the runtime's files, which are C++ with the directives of
// templates.Select and these:
//
//	//#include FILE    another of the files
//	//#insert NAME     text made from the grammar
type template struct {
	needs   map[string]bool
	inserts map[string]string
	words   *strings.Replacer // applied to the runtime's lines, never to inserts
}

func (t *template) expand(file string) ([]byte, error) {
	text, err := templates.Select("pegtl/"+file, t.needs)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	for line := range strings.Lines(text) {
		rest, isDirective := strings.CutPrefix(line, "//#")
		words := strings.Fields(rest)
		switch {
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

// Package hosttemplate runs text/template on files that are also source code in
// a host language. To stay valid there, an action stands in a comment: alone on
// a line, which then disappears, or inside a line.
//
//	// {{if needs "fold" "link"}}{{use "build"}}
//	static const int tableCount = /*{{.Tables}}*/;
//	// {{end}}
//	-- {{include "tree.lua"}}
//
// All other text is copied, braces included. Besides the usual functions:
//
//	needs PART...   whether any of the parts is needed
//	use PART...     makes the parts needed, wherever in the output they stand
//	include FILE    another template, run on the same data
package hosttemplate

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"text/template"
)

// A Set is the templates of one runtime, and the parts that a grammar needs.
type Set struct {
	Read func(file string) (string, error)
	// Needs holds the needed parts. Expand adds those that they use.
	Needs map[string]bool
	// Rename, if not nil, replaces placeholders such as the prefix of public
	// names. It is applied to the templates' own text, never to data.
	Rename *strings.Replacer
}

var (
	action     = regexp.MustCompile(`(?m)^[ \t]*(?://|--|#) ?(\{\{.*\}\})\n|/\*(\{\{.*?\}\})\*/`)
	blankLines = regexp.MustCompile(`\n{3,}`)
)

// Expand runs a template on data. Where parts are left out, no more than one
// blank line remains.
func (s *Set) Expand(file string, data any) (string, error) {
	if s.Needs == nil {
		s.Needs = map[string]bool{}
	}
	x := expansion{s, data, map[string]*template.Template{}}
	for {
		before := maps.Clone(s.Needs)
		text, err := x.include(file)
		if err != nil || maps.Equal(before, s.Needs) {
			return blankLines.ReplaceAllString(text, "\n\n"), err
		}
	}
}

type expansion struct {
	*Set
	data   any
	parsed map[string]*template.Template
}

func (x expansion) include(file string) (string, error) {
	t, found := x.parsed[file]
	if !found {
		var err error
		if t, err = x.parse(file); err != nil {
			return "", err
		}
		x.parsed[file] = t
	}
	var out strings.Builder
	err := t.Execute(&out, x.data)
	return out.String(), err
}

func (x expansion) parse(file string) (*template.Template, error) {
	text, err := x.Read(file)
	if err != nil {
		return nil, err
	}
	var source strings.Builder
	literal := func(code string) {
		if x.Rename != nil {
			code = x.Rename.Replace(code)
		}
		if strings.Contains(code, "{{") || strings.HasSuffix(code, "{") {
			code = fmt.Sprintf("{{%q}}", code)
		}
		source.WriteString(code)
	}
	done := 0
	for _, m := range action.FindAllStringSubmatchIndex(text, -1) {
		literal(text[done:m[0]])
		source.WriteString(text[max(m[2], m[4]):max(m[3], m[5])])
		done = m[1]
	}
	literal(text[done:])
	functions := template.FuncMap{"needs": x.needs, "use": x.use, "include": x.include}
	return template.New(file).Option("missingkey=error").Funcs(functions).Parse(source.String())
}

func (s *Set) needs(parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return s.Needs[part] })
}

func (s *Set) use(parts ...string) string {
	for _, part := range parts {
		s.Needs[part] = true
	}
	return ""
}

package descent

import (
	"regexp"
	"strings"
	"text/template"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// action is a line that is a comment to the host's tools and an action to us.
var action = regexp.MustCompile(`(?m)^[ \t]*// ?(\{\{.*\}\})\n`)

// A Runtime is a folder of runtime-templates. Its files are source text in
// which a comment line may be an action of text/template.
type Runtime struct {
	Folder string
	// Prepare changes a file before its actions run.
	Prepare func(text string) string
	// Private matches a paragraph that defines a function which only this
	// output can call. Its first group is the function's name.
	Private *regexp.Regexp
}

// Expand joins the named files and runs their actions on data.
func (r Runtime) Expand(data any, names ...string) (string, error) {
	parts := make([]string, len(names))
	for i, name := range names {
		text, err := templates.Read(r.Folder + "/" + name)
		if err != nil {
			return "", err
		}
		parts[i] = r.Prepare(text)
	}
	t, err := template.New(names[0]).Parse(action.ReplaceAllString(strings.Join(parts, "\n"), "$1"))
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, data)
	return out.String(), err
}

// Shake returns text without the private functions that neither the rest of it
// nor the code of rules needs, and the identifiers that are in use.
func (r Runtime) Shake(text, rules string) (string, map[string]bool) {
	var paragraphs []string
	for part := range strings.SplitSeq(text, "\n\n") {
		switch part = strings.Trim(part, "\n"); {
		case part == "":
		case part[0] == ' ' || part[0] == '\t':
			paragraphs[len(paragraphs)-1] += "\n\n" + part
		default:
			paragraphs = append(paragraphs, part)
		}
	}
	names, bodies := make([]string, len(paragraphs)), map[string]string{}
	for i, p := range paragraphs {
		if m := r.Private.FindStringSubmatch(p); m != nil {
			names[i], bodies[m[1]] = m[1], p
		}
	}
	used := map[string]bool{}
	var use func(id string)
	use = func(id string) {
		if !used[id] {
			used[id] = true
			Identifiers(bodies[id], use)
		}
	}
	Identifiers(rules, use)
	for i, p := range paragraphs {
		if names[i] == "" {
			Identifiers(p, use)
		}
	}
	var kept []string
	for i, p := range paragraphs {
		if names[i] == "" || used[names[i]] {
			kept = append(kept, p)
		}
	}
	return strings.Join(kept, "\n\n") + "\n", used
}

// Parts returns those of a runtime's files for trees, symbols and the memo that
// the plan needs.
func (p *Plan) Parts(tree, symbols, memo string) []string {
	var names []string
	for i, needed := range []bool{p.Tree, p.Symbols, p.Memo} {
		if needed {
			names = append(names, []string{tree, symbols, memo}[i])
		}
	}
	return names
}

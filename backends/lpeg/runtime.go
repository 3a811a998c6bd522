package lpeg

import (
	"slices"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// features are the parts of the runtime that a module needs: the helpers that
// its grammar calls, by name, and what those rest on.
type features map[string]bool

func (f features) any(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return f[name] })
}

// helperFiles lists the templates that go before the grammar.
func (f features) helperFiles() []string {
	files := []string{"base"}
	for _, part := range []struct {
		file   string
		wanted bool
	}{
		{"traits", f.any("memo", "advance", "ahead")},
		{"tree", f["tree"]},
		{"build", f["tree"]},
		{"symbols", f["symbols"]},
		{"defer", f["defer"]},
		{"loops", f.any("advance", "decimal", "binary", "counted")},
		{"memo", f["memo"]},
		{"apart", f["apart"]},
		{"link", f["linked"]},
	} {
		if part.wanted {
			files = append(files, part.file)
		}
	}
	return files
}

// runtime joins the needed lines of the named templates.
func (f features) runtime(names ...string) (string, error) {
	parts := make([]string, len(names))
	for i, name := range names {
		text, err := templates.Select("lpeg/"+name+".lua", f)
		if err != nil {
			return "", err
		}
		parts[i] = strings.TrimSpace(text) + "\n"
	}
	return strings.Join(parts, "\n"), nil
}

package targets

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/backends/builtin"
)

func TestSuggest(t *testing.T) {
	r := Registry(builtin.Backends())
	for name, want := range map[string]string{
		"lua": "lpeg", "Lua5.4": "lpeg", "cpp": "pegtl", "C++17": "pegtl", "java": "rats", "Rats!": "rats",
		"JS": "pegjs or js", "javascript": "pegjs or js or jsvm", "PEG.js": "pegjs", "pegy": "peggy", "golang": "go", "GO": "go",
		"c99": "c or cvm", "vm": "govm or cvm or jsvm", "lepg": "lpeg", "cobol": "", "c#": "", "x": "", "42": "",
	} {
		if want != "" {
			want = "did you mean " + want + "?"
		}
		_, backendErr := r.LookupBackend(name)
		_, toolchainErr := r.LookupToolchain(name)
		for _, err := range []error{backendErr, toolchainErr} {
			if _, got, _ := strings.Cut(fmt.Sprint(err), "\n"); err == nil || got != want {
				t.Errorf("%s: got %v, want %q", name, err, want)
			}
		}
	}
}

// A named backend has only names: its own, and then those of its toolchains.
type named struct {
	backends.Backend
	names []string
}

func (n named) Name() string { return n.names[0] }

func (n named) Toolchains() (all []backends.Toolchain) {
	for _, name := range n.names[1:] {
		all = append(all, backends.Toolchain{Name: name})
	}
	return all
}

func TestValidate(t *testing.T) {
	for names, want := range map[string]string{
		"new/new/other": "<nil>",
		"lpeg":          `"lpeg" is taken by the backend "lpeg"`,
		"peggy":         `"peggy" is taken by the backend "pegjs"`,
		"new/peggy":     `"peggy" is taken by the backend "pegjs"`,
		"new/govm":      `"govm" is taken by the backend "govm"`,
		"new/new/new":   `"new" is taken by the backend "new"`,
		"new/all":       `"all" is taken by "-t all"`,
		"":              "is empty",
		"new/a,b":       "holds a comma",
	} {
		r := append(Registry(builtin.Backends()), named{names: strings.Split(names, "/")})
		if got := fmt.Sprint(r.Validate()); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", names, got, want)
		}
	}
	if (Registry{nil}).Validate() == nil {
		t.Error("a nil backend is accepted")
	}
}

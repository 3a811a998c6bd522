package emit

import (
	"path"
	"strings"

	"github.com/neztrans/neztrans/internal/hosttemplate"
	templates "github.com/neztrans/neztrans/runtime-templates"
)

// Runtime returns the templates in a folder of runtime-templates, for a grammar
// that needs the given parts. Their own text has each old string of the pairs
// replaced by the new one. They may include those of another folder, as "../c/error.c".
func Runtime(folder string, needs map[string]bool, oldNew ...string) *hosttemplate.Set {
	return &hosttemplate.Set{
		Read:   func(file string) (string, error) { return templates.Read(path.Join(folder, file)) },
		Needs:  needs,
		Rename: strings.NewReplacer(oldNew...),
	}
}

package source

import (
	"path/filepath"
	"strings"
)

// Stem returns what the output for a grammar file is named after: "calc" for
// "src/calc.nez".
func Stem(file string) string {
	base := filepath.Base(file)
	if name := strings.TrimSuffix(base, filepath.Ext(base)); name != "" {
		return name
	}
	return "grammar"
}

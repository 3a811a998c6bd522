package targets

import (
	"path"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/backends"
	"github.com/neztrans/neztrans/internal/textdiff"
)

// languages gives, by the extension of a file, other words for its language.
var languages = map[string][]string{
	"cpp":  {"c++", "cxx", "cc", "g++"},
	"c":    {"gcc", "clang"},
	"cs":   {"c#", "csharp"},
	"go":   {"golang"},
	"java": {"jvm"},
	"js":   {"javascript", "ecmascript", "node", "nodejs", "typescript", "ts"},
	"mjs":  {"javascript", "ecmascript", "node", "nodejs", "typescript", "ts"},
	"nzb":  {"vm", "bytecode"},
	"py":   {"python"},
	"rb":   {"ruby"},
	"rs":   {"rust"},
}

// suggest returns a line that names the targets which an unknown name may mean,
// or "". The name may be a misspelt target, or a language that some target emits.
func (r Registry) suggest(unknown string) string {
	word := strings.ToLower(unknown)
	unversioned := strings.TrimRight(word, "0123456789.") // as in lua5.4 or c++17
	var best []string
	least := len(word) / 3 // the most edits that still make a near spelling
	consider := func(spelling, target string) {
		spelling = strings.ToLower(spelling)
		distance := min(textdiff.EditDistance(word, spelling), textdiff.EditDistance(unversioned, spelling))
		if distance < least {
			best, least = nil, distance
		}
		if distance == least && !slices.Contains(best, target) {
			best = append(best, target)
		}
	}
	for _, b := range r {
		consider(b.Name(), b.Name())
		for _, t := range b.Toolchains() {
			consider(t.Name, t.Name)
		}
		for _, f := range probe(b, backends.Options{Driver: true}) {
			extension := strings.TrimPrefix(path.Ext(f.Name), ".")
			for _, spelling := range append([]string{extension}, languages[extension]...) {
				consider(spelling, b.Name())
			}
		}
	}
	if len(best) == 0 {
		return ""
	}
	return "\ndid you mean " + strings.Join(best, " or ") + "?"
}

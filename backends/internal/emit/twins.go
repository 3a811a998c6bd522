package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/nezir"
)

// Docs returns the comment of each rule of p, given the rules' names in the host.
// A rule that was copied for a condition also names its twins, since whoever edits
// one copy must know of the rest.
func Docs(p *nezir.Program, names []string) [][]string {
	const mostNamed = 4
	copies := map[int][]int{} // by offset
	for i, r := range p.Rules {
		if r.Setting != "" {
			copies[r.Offset] = append(copies[r.Offset], i)
		}
	}
	docs := make([][]string, len(p.Rules))
	for i, r := range p.Rules {
		docs[i] = slices.Clone(r.Doc)
		all := copies[r.Offset]
		if r.Setting == "" || len(all) == 1 {
			continue
		}
		var twins []string
		for _, twin := range all[:min(len(all), mostNamed+1)] {
			if twin != i && len(twins) < mostNamed {
				twins = append(twins, names[twin])
			}
		}
		if more := len(all) - 1 - len(twins); more > 0 {
			twins = append(twins, strconv.Itoa(more)+" more")
		}
		docs[i] = append(docs[i], "The copy for "+r.Setting+"; edit it along with "+strings.Join(twins, ", ")+".")
	}
	return docs
}

package engine

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/neztrans/neztrans/internal/ucd"
	"github.com/neztrans/neztrans/verify/host"
)

type runeSet map[rune]bool

func (s runeSet) has(r rune) bool { return s[r] }

var capitalWord = regexp.MustCompile(`\b[A-Z][A-Z_]+\b`)

// unicodeDifferences returns the characters on which pest's tables and ours disagree,
// for the properties that a grammar names. Each release of pest has its own Unicode.
func unicodeDifferences(ctx context.Context, driver *host.Driver, grammar string) (runeSet, error) {
	differing := runeSet{}
	words := capitalWord.FindAllString(grammar, -1)
	slices.Sort(words)
	for _, name := range slices.Compact(words) {
		ranges, fullName, _ := ucd.Property(name)
		if strings.ToUpper(fullName) != name {
			continue
		}
		out, err := pestOutput(ctx, driver.Command("--property", name))
		if err != nil {
			return nil, fmt.Errorf("asking pest for %s: %w", name, err)
		}
		// An edge is where either table starts or stops holding, so the two differ
		// from every other edge to the next.
		var edges []rune
		for field := range strings.FieldsSeq(out) {
			edge, err := strconv.ParseInt(field, 10, 32)
			if err != nil {
				return nil, fmt.Errorf("asking pest for %s: %w", name, err)
			}
			edges = append(edges, rune(edge))
		}
		if len(edges) == 0 { // to pest it is no property
			continue
		}
		for _, r := range ranges {
			edges = append(edges, r.Lo, r.Hi+1)
		}
		slices.Sort(edges)
		edges = append(edges, unicode.MaxRune+1)
		for i := 0; i+1 < len(edges); i += 2 {
			for r := edges[i]; r < edges[i+1]; r++ {
				if !utf16.IsSurrogate(r) {
					differing[r] = true
				}
			}
		}
	}
	return differing, nil
}

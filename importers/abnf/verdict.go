package abnf

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/nezir"
)

// What is not proved is tried on inputs derived from the source.
const (
	trialInputs = 1000
	trialSize   = 400
	trialTime   = 3 * time.Second // a safeguard, which is far from what trials take
)

// verdicts returns a line for each start rule, and warns of those that are not exact.
func (s source) verdicts(text []byte, starts []*rule) (notes []string, warned bool, err error) {
	for _, start := range starts {
		name := start.source.Name
		doubts := doubtsOf(start)
		if doubts == "" {
			notes = append(notes, name+": exact")
			continue
		}
		passed, rejected, err := s.try(text, start)
		if err != nil {
			return nil, false, err
		}
		code, detail := "unproved", fmt.Sprintf("all %d generated inputs passed", passed)
		if rejected != nil {
			code, detail = "incomplete", fmt.Sprintf("it rejects the valid input %q", *rejected)
		}
		notes, warned = append(notes, fmt.Sprintf("%s: %s: %s; %s", name, code, detail, doubts)), true
		s.Warn(s.place(start.source.At), code, fmt.Sprintf("the import of %s is %s: %s", name, code, detail), doubts)
	}
	return notes, warned, nil
}

// doubtsOf names the rules that start reaches whose decisions are not all proved.
func doubtsOf(start *rule) string {
	const listed = 12
	names := map[state][]string{}
	seen := map[string]bool{}
	for _, r := range reached(start) {
		worst := proved
		r.body.walk(func(n *node) { worst = max(worst, n.state) })
		if worst != proved && !seen[r.source.Name] {
			seen[r.source.Name], names[worst] = true, append(names[worst], r.source.Name)
		}
	}
	reasons := map[state]string{
		shared:   "no one lookahead suits all uses of ",
		tooLarge: "the limit on work or growth was met in ",
		tooDeep:  "recursion hides whether there is a conflict in ",
	}
	var parts []string
	for _, why := range []state{shared, tooLarge, tooDeep} {
		if all := names[why]; len(all) > listed {
			parts = append(parts, fmt.Sprintf("%s%s and %d more", reasons[why], strings.Join(all[:listed], ", "), len(all)-listed))
		} else if all != nil {
			parts = append(parts, reasons[why]+strings.Join(all, ", "))
		}
	}
	return strings.Join(parts, "; ")
}

// try runs the text on valid inputs, the shortest first, until it rejects one.
func (s source) try(text []byte, start *rule) (passed int, rejected *[]byte, err error) {
	g, err := nezir.Load("imported.nez", text)
	if err != nil {
		return 0, nil, err
	}
	parser, err := govm.Compile(g, nezir.Options{Starts: []string{s.names.Of(start.source.Name)}})
	if err != nil {
		return 0, nil, err
	}
	inputs := s.grammar.Generate(start.source, trialInputs, trialSize, 0)
	slices.SortStableFunc(inputs, func(a, b []byte) int { return len(a) - len(b) })
	ctx, cancel := context.WithTimeout(context.Background(), trialTime)
	defer cancel()
	for _, input := range inputs {
		_, err := parser.Match(ctx, input, govm.Config{})
		if e, ok := errors.AsType[*govm.Error](err); ok && !e.Limit {
			return passed, &input, nil
		}
		if err == nil {
			passed++
		}
	}
	return passed, nil, nil
}

// Package abnf imports ABNF: RFC 5234 and 7405, and the lists of RFC 9110.
//
// ABNF is context-free: any alternative may be the right one, and a repetition may
// stop early. Read as a PEG it never accepts too much, but it may reject valid
// input. So the importer looks for the decisions where that can happen, repairs
// them by order or by lookahead, and says for each start rule what it could prove.
package abnf

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neztrans/neztrans/importers"
	"github.com/neztrans/neztrans/importers/internal/nez"
	"github.com/neztrans/neztrans/internal/abnf"
)

// Importer is the notation "abnf".
type Importer struct{}

// Name returns "abnf".
func (Importer) Name() string { return "abnf" }

// Extensions returns ".abnf".
func (Importer) Extensions() []string { return []string{".abnf"} }

// Import translates the files. Without Options.Starts, it starts from the rule
// that leads to most others. The result's Notes have a verdict for each start
// rule: exact, unproved or incomplete. Any but the first is also a warning.
func (Importer) Import(files []importers.File, o importers.Options) (importers.Result, error) {
	s, err := nez.Read(files)
	if err != nil {
		return importers.Result{}, err
	}
	src := source{Source: s}
	var texts, names []string
	for _, f := range s.Files {
		texts = append(texts, f.Text)
	}
	var errs []abnf.Error
	src.grammar, errs = abnf.Read(texts, o.Bytes)
	if errs != nil {
		return importers.Result{}, src.fail(errs)
	}
	for _, r := range src.grammar.Rules {
		names = append(names, r.Name)
	}
	src.names = nez.NewNames(names)

	starts, err := src.starts(o.Starts)
	if err != nil {
		return src.names.Result(), err
	}
	src.check(starts)
	if err := s.Err(); err != nil {
		return src.names.Result(), err
	}
	return src.translate(starts)
}

// A source is a grammar that has been read.
type source struct {
	*nez.Source
	grammar *abnf.Grammar
	names   *nez.Names
}

// place returns a place in the files. That of a builtin rule is the start of the first.
func (s source) place(at abnf.Place) nez.Place {
	if at.File == len(s.Files) {
		return s.Files[0].At(0)
	}
	return s.Files[at.File].At(at.Offset)
}

func (s source) fail(errs []abnf.Error) error {
	for _, e := range errs {
		s.Error(s.place(e.At), e.Code, e.Message, e.Notes...)
	}
	return s.Err()
}

func (s source) suggest(wrong string) string {
	var names []string
	for _, r := range s.grammar.Rules[:min(len(s.grammar.Rules), 2000)] {
		if !strings.EqualFold(r.Name, wrong) { // the OWS that a list brings is not in scope
			names = append(names, r.Name)
		}
	}
	return nez.Suggest(wrong, names)
}

func (s source) starts(names []string) ([]*abnf.Rule, error) {
	if len(names) == 0 {
		return []*abnf.Rule{s.widestRule()}, nil
	}
	var starts []*abnf.Rule
	for _, name := range names {
		r := s.grammar.Find(strings.ReplaceAll(name, "_", "-"))
		if r == nil {
			return nil, fmt.Errorf("%s has no rule %s%s", s.Files[0].Name, name, s.suggest(name))
		}
		if !slices.Contains(starts, r) {
			starts = append(starts, r)
		}
	}
	return starts, nil
}

// widestRule returns the earliest rule of the first file that leads to most rules.
func (s source) widestRule() *abnf.Rule {
	const patience = 2_000_000 // rules visited
	widest, most, visited := s.grammar.Rules[0], 0, 0
	covered := map[*abnf.Rule]bool{} // these lead to no more than an earlier rule does
	for _, r := range s.grammar.Rules {
		if covered[r] || r.At.File > 0 || visited > patience {
			continue
		}
		rules := abnf.Reached(r)
		for _, reached := range rules {
			covered[reached] = true
		}
		if visited += len(rules); len(rules) > most {
			widest, most = r, len(rules)
		}
	}
	return widest
}

// check reports what has no meaning, or a doubtful one.
func (s source) check(starts []*abnf.Rule) {
	used := map[*abnf.Rule]bool{}
	for _, r := range abnf.Reached(starts...) {
		used[r] = true
	}
	costs := abnf.NewCosts(s.grammar.Rules)
	var high *abnf.Expr // the first value from %x80 to %xFF
	wide, faults := false, 0
	for _, r := range s.grammar.Rules {
		if costs[r] == abnf.Endless && faults < maxFaults {
			faults++
			s.Error(s.place(r.At), "endless", r.Name+" matches nothing: each of its alternatives leads to a recursion that cannot end")
		}
		r.Body.Walk(func(e *abnf.Expr) {
			if e.Op == abnf.Unknown && faults < maxFaults {
				faults++
				s.reportUnknown(e, used[r])
			} else if e.Op == abnf.Unknown && used[r] {
				s.Error(s.place(starts[0].At), "limit", "further undefined rules and prose are not shown")
			}
			values := e.Values
			if e.Rule != nil && e.Rule.Builtin { // OCTET has no place of its own to report
				values = e.Rule.Body.Values
			}
			for _, value := range values {
				if wide = wide || value > 0xFF; value >= 0x80 && high == nil && used[r] {
					high = e
				}
			}
		})
	}
	if high != nil && !wide && !s.grammar.Bytes {
		s.Warn(s.place(high.At), "bytes", high.Text+" is read as characters in UTF-8, though no value is above %xFF", "if the values are bytes, give --bytes")
	}
}

// maxFaults bounds the time that goes into reports.
const maxFaults = 500

func (s source) reportUnknown(e *abnf.Expr, used bool) {
	code, message, advice := "prose", "the prose "+e.Text+" cannot be translated", "write it in ABNF, or add the file that defines the rule that it names"
	if e.Text[0] != '<' {
		code, message, advice = "undefined", e.Text+" is not defined"+s.suggest(e.Text), "define it, or add the file that does"
	}
	if used {
		s.Error(s.place(e.At), code, message, advice)
	} else {
		s.Warn(s.place(e.At), code, message, "no start rule leads here, and it is written as [], which matches nothing", advice)
	}
}

func (s source) translate(sources []*abnf.Rule) (importers.Result, error) {
	rules, errs := normalize(s.grammar)
	if errs != nil {
		return s.names.Result(), s.fail(errs)
	}
	var starts []*rule
	for _, r := range sources {
		starts = append(starts, rules[slices.Index(s.grammar.Rules, r)])
	}
	rules, alphabet := repair(rules, starts)
	g, first := s.write(rules, starts, alphabet), s.names.Of(sources[0].Name)
	result, err := s.Finish(g, first)
	if err != nil {
		return result, err
	}
	notes, warned, err := s.verdicts(result.Text, starts)
	if warned && err == nil {
		result, err = s.Finish(g, first)
	}
	result.Notes = notes
	return result, err
}

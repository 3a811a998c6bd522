package trace

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/neztrans/neztrans/backends/govm"
	"github.com/neztrans/neztrans/internal/source"
	"github.com/neztrans/neztrans/nezir"
	"github.com/neztrans/neztrans/verify/host"
)

// A Profile is the Watcher that counts the work of each rule, over all inputs.
//
// Whenever the parser is seen at an earlier offset than before, the rule that
// is running has gone back to try something else. The distance is charged to
// that rule, which is the one to change.
type Profile struct {
	sites  []nezir.Site
	counts []count // by site
	calls  []int   // the sites of the running rules
	offset int     // where the parser was last seen
	bytes  int
}

type count struct {
	rule                       string
	calls, failed, backtracked int
}

// NewProfile returns an empty profile for a program's sites.
func NewProfile(sites []nezir.Site) *Profile {
	p := &Profile{sites: sites, counts: make([]count, len(sites))}
	for i, site := range sites {
		p.counts[i].rule = site.Rule
	}
	return p
}

// Begin starts on an input.
func (p *Profile) Begin(in host.Input) { p.calls, p.offset, p.bytes = nil, 0, p.bytes+len(in.Data) }

// End does nothing.
func (p *Profile) End() error { return nil }

// Symbol does nothing.
func (p *Profile) Symbol(govm.SymbolChange) {}

// Enter counts a call.
func (p *Profile) Enter(site, offset int) {
	p.moveTo(offset)
	if p.sites[site].Alternative == 0 {
		p.calls = append(p.calls, site)
		p.counts[site].calls++
	}
}

// Leave counts a failure.
func (p *Profile) Leave(site, offset int, matched bool) {
	p.moveTo(offset)
	if p.sites[site].Alternative == 0 {
		p.calls = p.calls[:len(p.calls)-1]
		if !matched {
			p.counts[site].failed++
		}
	}
}

func (p *Profile) moveTo(offset int) {
	if offset < p.offset && len(p.calls) > 0 {
		p.counts[p.calls[len(p.calls)-1]].backtracked += p.offset - offset
	}
	p.offset = offset
}

// Write prints the rules that were called, ranked by backtracked bytes and then by calls.
func (p *Profile) Write(w io.Writer) error {
	ranked := slices.DeleteFunc(slices.Clone(p.counts), func(c count) bool { return c.calls == 0 })
	slices.SortFunc(ranked, func(a, b count) int {
		return cmp.Or(b.backtracked-a.backtracked, b.calls-a.calls, cmp.Compare(a.rule, b.rule))
	})
	total := count{rule: fmt.Sprintf("in all, for %d bytes of input", p.bytes)}
	for _, c := range ranked {
		total.calls, total.failed, total.backtracked = total.calls+c.calls, total.failed+c.failed, total.backtracked+c.backtracked
	}
	out := bufio.NewWriter(w)
	out.WriteString("backtracked      calls     failed  rule\n")
	for _, c := range append(ranked, total) {
		_, _ = fmt.Fprintf(out, "%11d %10d %10d  %s\n", c.backtracked, c.calls, c.failed, source.Printable(c.rule)) // Flush reports a failure
	}
	return out.Flush()
}

// WriteRescans points at the loops of a watched program that may take quadratic time.
func WriteRescans(w io.Writer, watched *nezir.Program) error {
	o := watched.Options
	o.Watch = false
	p, err := watched.Grammar.Lower(o)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for _, r := range p.Rescans() {
		out.WriteString(source.Printable(fmt.Sprintf("%v: note: this loop in %s may run over the same text again from each %v",
			p.Grammar.Position(r.Loop.Offset), r.Rule.Name, r.Openers)))
		out.WriteString("\n  That takes quadratic time under --profile and --trace, and on pegjs, lpeg, pegtl and rats.\n")
	}
	return out.Flush()
}

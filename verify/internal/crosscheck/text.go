package crosscheck

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/neztrans/neztrans/internal/source"
)

// maxListed is how many of a target's failed cases get a line, beyond its findings.
const maxListed = 5

// String says what went wrong, and then the table of targets by cases.
func (r *Report) String() string {
	var b strings.Builder
	for i := range r.Targets {
		r.explain(&b, &r.Targets[i])
	}
	r.table(&b)
	if r.Coverage != nil {
		fmt.Fprintf(&b, "\nthe inputs exercised %s\n", r.Coverage)
	}
	for _, s := range r.Skipped {
		fmt.Fprintf(&b, "skipped %s: %s\n", s.Name, s.Reason)
	}
	bad := 0
	for _, t := range r.Targets {
		if !t.OK() {
			bad++
		}
	}
	if all := counted(len(r.Targets), "target"); bad == 0 {
		fmt.Fprintf(&b, "ok: %s agreed with the VM on %s\n", all, counted(len(r.Cases), "case"))
	} else {
		fmt.Fprintf(&b, "FAIL: %d of %s did not agree with the VM\n", bad, all)
	}
	return printableLines(b.String())
}

func printableLines(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = source.Printable(line)
	}
	return strings.Join(lines, "\n")
}

func (r *Report) explain(b *strings.Builder, t *TargetReport) {
	if t.BuildError != "" {
		fmt.Fprintf(b, "%s: BUILD FAILED\n%s\n", t.Name, indented(t.BuildError))
	}
	heading := func(n int) string {
		return fmt.Sprintf("%s: %s: %s", t.Name, strings.ToUpper(string(t.Outcomes[n].Verdict)), source.Printable(r.Cases[n].Name))
	}
	others := t.failed()
	for _, f := range t.Findings {
		fmt.Fprintf(b, "%s\n%s\n", heading(f.Case), indented(r.detail(f)))
		others = slices.DeleteFunc(others, func(n int) bool { return n == f.Case })
	}
	for _, n := range others[:min(len(others), maxListed)] {
		first, _, _ := strings.Cut(t.Outcomes[n].String(), "\n")
		fmt.Fprintf(b, "%s: %s\n", heading(n), first)
	}
	if len(others) > maxListed {
		fmt.Fprintf(b, "%s: and %d more, which --report lists\n", t.Name, len(others)-maxListed)
	}
	if len(others) > 0 {
		b.WriteByte('\n')
	}
}

// detail returns all that is known of a finding, as lines.
func (r *Report) detail(f Finding) string {
	var b strings.Builder
	if before := len(r.Cases[f.Case].Data); len(f.Input) < before {
		fmt.Fprintf(&b, "input, shrunk from %d to %s: %s\n", before, counted(len(f.Input), "byte"), quoteStart(f.Input))
	} else {
		fmt.Fprintf(&b, "input, %s: %s\n", counted(before, "byte"), quoteStart(f.Input))
	}
	fmt.Fprintf(&b, "%s\n%s", f.Outcome, f.Diff)
	if f.Saved != "" {
		fmt.Fprintf(&b, "saved as %s\nreproduce: %s\n", f.Saved, f.Command)
	}
	return b.String()
}

func indented(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString("  " + strings.TrimSuffix(line, "\n") + "\n")
	}
	return b.String()
}

// table has a column for each origin of cases, which counts those that agree.
func (r *Report) table(b *strings.Builder) {
	headings := map[Origin]string{Example: "examples", File: "files", Generated: "generated", NearMiss: "near misses", FromSource: "from source"}
	var origins []Origin
	total := map[Origin]int{}
	w := tabwriter.NewWriter(b, 0, 0, 3, ' ', 0)
	row := func(cells ...string) { _, _ = fmt.Fprintln(w, strings.Join(cells, "\t")) }
	cells := []string{"target"}
	for _, c := range r.Cases {
		total[c.Origin]++
		if total[c.Origin] == 1 {
			origins, cells = append(origins, c.Origin), append(cells, headings[c.Origin])
		}
	}
	row(append(cells, "result")...)
	for _, t := range r.Targets {
		agreed, exempt := map[Origin]int{}, map[Origin]int{}
		for i, o := range t.Outcomes {
			switch o.Verdict {
			case Agree:
				agreed[r.Cases[i].Origin]++
			case Exempt:
				exempt[r.Cases[i].Origin]++
			}
		}
		cells = []string{t.Name}
		for _, origin := range origins {
			cells = append(cells, fmt.Sprintf("%d/%d", agreed[origin], total[origin]-exempt[origin]))
		}
		row(append(cells, t.Summary())...)
	}
	_ = w.Flush() // a Builder takes every write
}

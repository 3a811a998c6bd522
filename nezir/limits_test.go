package nezir_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/neztrans/neztrans/internal/testenv"
	"github.com/neztrans/neztrans/nezir"
)

const sourceLimit = 2 << 20

// numbered repeats a piece n times, with each %[1]d counting from 0 and each %[2]d from 1.
func numbered(n int, piece string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, piece, i, i+1)
	}
	return b.String()
}

func nested(n int, open, core, close string) string {
	return strings.Repeat(open, n) + core + strings.Repeat(close, n)
}

// runAllStages takes a grammar as far as it goes, and returns the first refusal.
func runAllStages(text string) error {
	g, err := nezir.Load("g.nez", []byte(text))
	if err == nil {
		_ = g.Warnings()
		_, err = g.Lower(nezir.Options{})
	}
	_, unformatted := nezir.Format("g.nez", []byte(text))
	return errors.Join(err, unformatted)
}

func TestLimits(t *testing.T) {
	conditions := func(n int) string {
		return numbered(n, "R%[1]d = <on C%[1]d R%[2]d> / R%[2]d\n") + fmt.Sprintf("R%d = ", n) + numbered(n, "(<if C%[1]d> 'a')? ")
	}
	for name, row := range map[string]struct{ within, past, message string }{
		"size":     {"A = ''\n" + strings.Repeat(" ", sourceLimit-7), "A = ''\n" + strings.Repeat(" ", sourceLimit-6), "1:1: error: the grammar is larger than the limit of 2 MiB"},
		"tokens":   {"A = ''" + strings.Repeat("\nexample A", 100_000), "A = " + strings.Repeat(".", 199_999), "1:200003: error: the grammar has more than the limit of 200000 tokens"},
		"text":     {"A = '" + strings.Repeat("a", 1000) + "'*100", "A = '" + strings.Repeat("a", 1000) + "'*100000", "through this *100000"},
		"brackets": {"A = " + nested(10_000, "(", ".", ")"), "A = " + nested(10_001, "(", ".", ")"), "1:10005: error: expressions nest more than 10000 deep"},
		"prefixes": {"A = " + nested(10_000, "&", ".", ""), "A = " + nested(10_001, "&", ".", ""), "1:5: error: expressions nest more than 10000 deep"},
		"times":    {"A = .*10000", "A = 'a' .*99999999999999999999999", "1:9: error: the grammar grows past the limit of 500000 expressions"},
		"products": {"A = (.*100)*100", "A = ((.*100)*100)*100", "through this *100"},
		"bounds":   {"A = .{0,10000}", "A = 'a' .{2,99999999999}", "1:9: error: the grammar grows past the limit of 500000 expressions or 50000 rules through this {2,99999999999}"},
		"options":  {"A = .{10000,20000}", "A = .{,200000}", "through this {0,200000}"},
		"doubling": {"<D x> = x x A = " + nested(10, "<D ", ".", ">"), "<D x> = x x A = " + nested(60, "<D ", ".", ">"), "1:17: error: templates grow past the limit"},
		"ranges":   {"A = " + strings.Repeat(`[\p{L}]`, 100), "A = " + strings.Repeat(`[\p{L}]`, 4000), "more than the limit of 2000000 ranges"},
		"copies":   {conditions(8), conditions(40), "through the removal of conditions"},
		"flags":    {"A = " + numbered(10_000, "<if !C%[1]d> "), "A = " + numbered(10_001, "<if !C%[1]d> "), "more than 10000 conditions"},
		"tags":     {"A = " + numbered(65_000, "#T%[1]d "), "A = " + numbered(65_001, "#T%[1]d "), "more than 65000 different tags"},
		"errors":   {"A = ''", strings.Repeat("^", 1000), "500 more errors from here on are not shown"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := loadText(t, row.within).Lower(nezir.Options{}); err != nil {
				t.Errorf("within the limit: %.300v", err)
			}
			if err := runAllStages(row.past); err == nil || !strings.Contains(err.Error(), row.message) {
				t.Errorf("past the limit: got %.300v, want %s", err, row.message)
			}
		})
	}
}

func TestReadingIsLinearInNesting(t *testing.T) {
	for _, open := range []string{"(", "('a' / ", "!(", "$("} {
		work := func(depth int) float64 {
			text := "A = " + nested(depth, open, "'a'", ")*")
			return testing.AllocsPerRun(1, func() { loadText(t, text) })
		}
		if shallow, deep := work(100), work(1000); deep > 11*shallow {
			t.Errorf("%s: %.0f allocations at depth 100, but %.0f at depth 1000", open, shallow, deep)
		}
	}
}

// awkwardGrammars make grammars of about the given size, each hard on some stage.
var awkwardGrammars = map[string]func(size int) string{
	"items":        func(n int) string { return "A=" + strings.Repeat(".", n) },
	"prefixes":     func(n int) string { return "A=" + strings.Repeat("!", n) + "." },
	"suffixes":     func(n int) string { return "A=." + strings.Repeat("+", n) },
	"groups":       func(n int) string { return "A=" + strings.Repeat("{}", n/2) },
	"alternatives": func(n int) string { return "A=" + strings.Repeat("./", n/2) + "." },
	"keywords":     func(n int) string { return "A=" + numbered(n/11, "'k%[1]d;'/") + "." },
	"loops":        func(n int) string { return "A=" + strings.Repeat("B*", n/2) + " B=!C C='ab'" },
	"greedy":       func(n int) string { return "A=" + strings.Repeat("B*.", n/3) + " B=[a-z]" },
	"nests": func(n int) string {
		return "A=" + strings.Repeat(nested(min(n/4, 9000), "(.", ".", ")"), max(1, n/28000))
	},
	"deep choices": func(n int) string {
		return "A=" + strings.Repeat(nested(min(n/8, 9000), "(.?/", ".", ".)"), max(1, n/55000))
	},
	"deep nodes": func(n int) string {
		return "A=" + strings.Repeat(nested(min(n/12, 4000), "({}", "{$}", "{$})+"), max(1, n/33000))
	},
	"nested plus": func(int) string { return "A=" + nested(100, "(", "'a'?", ")+") },
	"empty times": func(int) string { return "A=" + nested(100, "(", "''", ")*9") },
	"chain":       func(n int) string { return numbered(n/16, "R%[1]d=R%[2]d ") + fmt.Sprintf("R%d=.", n/16) },
	"deep chain": func(n int) string {
		return numbered(n/9020, "R%[1]d="+strings.Repeat("&", 9000)+"R%[2]d ") + fmt.Sprintf("R%d=.", n/9020)
	},
	"doubling": func(n int) string {
		return numbered(n/50, "R%[1]d=R%[2]d R%[2]d/R%[2]d ") + fmt.Sprintf("R%d=.?", n/50)
	},
	"ring": func(n int) string {
		return numbered(n/48, "R%[1]d=.R%[2]d?<symbol R%[1]d>?") + fmt.Sprintf("R%d={.R0}", n/48)
	},
	"left ring": func(n int) string { return numbered(n/24, "R%[1]d=R%[2]d/R%[1]d ") + fmt.Sprintf("R%d=R0", n/24) },
	"conditions": func(n int) string {
		return numbered(n/220, "R%[1]d=.R%[2]d?R0?<if !C%[1]d>") + fmt.Sprintf("R%d=.", n/220)
	},
	"undefined":  func(n int) string { return "A=" + numbered(n/18, "U%[1]d ") + numbered(n/18, "R%[1]d=.") },
	"long names": func(n int) string { return "A=" + strings.Repeat("a", n/2) + " " + strings.Repeat("b", n/2) + "=." },
	"properties": func(n int) string { return "A=[" + strings.Repeat(`\P{L}`, n/5) + "]i" },
	"caseless":   func(n int) string { return "A='" + strings.Repeat("aé", n/3-2) + "'i" },
	"templates": func(n int) string {
		return "A=<T0 .>" + numbered(n/40, "<T%[1]d x>=<T%[2]d x><T%[2]d x>") + fmt.Sprintf("<T%d x>=''", n/40)
	},
	"annotations":  func(n int) string { return "A=B" + strings.Repeat("[[]", n/3) + "]" },
	"wide class":   func(n int) string { return "A=" + strings.Repeat("[é-😀]", n/9) },
	"long class":   func(n int) string { return "A=[" + strings.Repeat(`\d`, n/2) + "]" },
	"long literal": func(n int) string { return "A='" + strings.Repeat("a", n-10) + "'*400000" },
	"comments":     func(n int) string { return "A=." + strings.Repeat("/**/", n/4) },
	"inner notes":  func(n int) string { return "A=" + strings.Repeat("/**/", n/4) + "." },
	"open scans":   func(n int) string { return "A=" + strings.Repeat("<scan 1 ", n/8) },
	"defs": func(n int) string {
		return "A=" + strings.Repeat(nested(min(n/9, 9000), "<def D .", ".", ">"), max(1, n/82000))
	},
	"examples": func(n int) string {
		return "A=. example " + strings.Repeat("A&", n/4) + "A " + strings.Repeat("a", n/2)
	},
	"junk": func(n int) string { return strings.Repeat("\xFF", n) },
}

// With NEZ_FULL=1 the grammars are as large as is allowed, and -v shows how
// long each takes.
func TestAwkwardGrammars(t *testing.T) {
	size := 4 << 10
	if testenv.Full() {
		size = sourceLimit - 100
	}
	for name, grammar := range awkwardGrammars {
		t.Run(name, func(t *testing.T) {
			var err error
			for n := size; ; n = n * 3 / 4 {
				text := grammar(n)
				if len(text) > sourceLimit {
					t.Fatalf("the grammar has %d bytes, and would only be refused for that", len(text))
				}
				if err = runAllStages(text); err == nil || !strings.Contains(err.Error(), "error: the grammar has more than the limit of 200000 tokens") {
					break
				}
			}
			var ds nezir.Diagnostics
			if err != nil && !errors.As(err, &ds) {
				t.Errorf("refused without a position: %.300v", err)
			}
		})
	}
}

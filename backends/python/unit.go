package python

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/descent/code"
	"github.com/neztrans/neztrans/backends/internal/emit"
)

// A unit is a parser being printed, and the data of its templates.
type unit struct {
	*descent.Plan
	Rules   string // all that is particular to the grammar, but for Declarations
	tooDeep bool   // some method nests more deeply than Python allows

	globals  *emit.Scope
	patterns map[string]string // the name of each, by its source
	scans    strings.Builder   // their definitions
}

func newUnit(plan *descent.Plan, doc []string) *unit {
	u := &unit{Plan: plan, globals: emit.NewScope(), patterns: map[string]string{}}
	text := comment("#", doc) + `class _Parser(_State):
    """The rules. Each takes an offset, and returns the one after its match or -1.

    One that may recur also takes the number of calls that may still nest on its thread.
    """
`
	parts := []string{text}
	for _, f := range u.Funcs {
		parts = append(parts, u.method(f))
	}
	u.Rules = strings.Join(append(parts, u.entries(), u.scans.String(), u.tables()), "\n")
	return u
}

// pattern returns the global that holds the pattern of a scan.
func (u *unit) pattern(rule string, s *code.Scan) string {
	source, part := `rb"`+sequence(s.Items)+`"`, "pattern"
	if s.Infallible {
		part = "surePattern"
	}
	if u.patterns[part+source] == "" {
		name := u.globals.Claim("_scan_" + rule)
		u.patterns[part+source], u.Uses[part] = name, true
		fmt.Fprintf(&u.scans, "%s = _%s(%q, %s)\n", name, snake(part), name, source)
	}
	return u.patterns[part+source]
}

// Declarations names the module's exports, and the start rules, tags and labels.
func (u *unit) Declarations() string {
	exports := []string{"DEFAULT_MAX_DEPTH", "STARTS", "LimitError", "ParseError", "Start", "line_column", "match"}
	var starts []string
	for _, s := range u.Starts {
		starts = append(starts, s.Text)
	}
	text := "Start = Literal" + list("[]", quoted, starts) + "STARTS: tuple[Start, ...] = " + list("()", quoted, starts)
	if u.Tree {
		exports = append(exports, "Label", "Node", "Tag", "parse", "parse_prefix")
		spell := func(c descent.Constant) string { return quoted(c.Text) }
		text += "Tag = Literal" + list("[]", spell, append([]descent.Constant{{}}, u.Tags...))
		text += "Label = Literal" + list("[]", spell, append([]descent.Constant{{}}, u.Labels...))
	}
	return "__all__ = " + list("[]", quoted, exports) + "\n" + text
}

// list spells values between two brackets, and ends the line.
func list[T any](brackets string, spell func(T) string, values []T) string {
	items := make([]string, len(values))
	for i, value := range values {
		items[i] = spell(value)
	}
	text := strings.Join(items, ", ")
	if len(text) > 80 {
		text = "\n    " + emit.Filler{Space: ", ", Break: ",\n    ", Width: 110}.Fill(items, 4) + ",\n"
	} else if len(items) == 1 && brackets == "()" {
		text += ","
	}
	return brackets[:1] + text + brackets[1:] + "\n"
}

// directive matches a comment that Python's tools might take for an order.
var directive = regexp.MustCompile(`^\s*(type|mypy|ruff|flake8|pyright|fmt|isort)\s*:|^\s*(?i:noqa)`)

func comment(marker string, lines []string) (text string) {
	for _, line := range lines {
		if directive.MatchString(line) {
			line = "> " + line
		}
		text += emit.Comment(marker, line)
	}
	return text
}

func (u *unit) entries() string {
	text := "# For each start rule, what matches it and then, if there are trees, what builds its tree.\n" +
		"_ENTRIES: list[list[Callable[[_Parser, int], int]]] = [\n"
	for _, s := range u.Starts {
		var calls []string
		for _, f := range []*descent.Func{s.Match, s.Parse} {
			if f != nil && f.Deep {
				calls = append(calls, "lambda parser, depth: parser."+f.Name+"(0, depth)")
			} else if f != nil {
				calls = append(calls, "lambda parser, _: parser."+f.Name+"(0)")
			}
		}
		text += "    [" + strings.Join(calls, ", ") + "],\n"
	}
	return text + "]\n"
}

// tables returns the tables of characters, and the code of the machine in explain.py with its tables.
func (u *unit) tables() string {
	var b strings.Builder
	for _, t := range u.CharTables {
		var bounds []int
		for _, r := range t.Chars {
			bounds = append(bounds, int(r.Lo), int(r.Hi)+1)
		}
		b.WriteString(emit.Comment("#", "The ranges outside ASCII of "+t.Spelling+", for _skip_char."))
		b.WriteString(t.ID + ": tuple[int, ...] = " + list("()", strconv.Itoa, bounds) + "\n")
	}
	if u.Symbols {
		fmt.Fprintf(&b, "_TABLES = %d\n\n", u.Tables)
	}
	x := u.Explainer
	b.WriteString("# The grammar as _explain runs it.\n_EXPLAIN_STARTS = " + list("[]", strconv.Itoa, x.Starts))
	b.WriteString("_EXPLAIN_CODE = \"\"\"\n" + x.Rows("") + "\"\"\"\n")
	b.WriteString("_EXPLAIN_ITEMS = " + list("[]", quoted, x.Items))
	b.WriteString("_EXPLAIN_LAYOUT: list[str] = " + list("[]", quoted, x.Layout))
	if len(x.Literals) > 0 {
		b.WriteString("_EXPLAIN_LITERALS = " + list("[]", quotedBytes, x.Literals))
	}
	if len(x.Masks) > 0 {
		b.WriteString("_EXPLAIN_MASKS = [" + x.HexMasks() + "]\n")
	}
	if len(x.Chars) > 0 {
		b.WriteString("_EXPLAIN_CHARS = " + list("[]", func(t descent.CharTable) string { return t.ID }, u.ExplainerChars))
	}
	if u.Uses["opSet"] || u.Uses["opClass"] {
		b.WriteString("# Sets of bytes, with a bit for each byte.\n_EXPLAIN_SETS = " + list("[]", func(n *big.Int) string { return fmt.Sprintf("%#x", n) }, u.sets()))
	}
	return b.String()
}

func (u *unit) sets() []*big.Int {
	sets := make([]*big.Int, 8*len(u.Classes))
	for i := range sets {
		sets[i] = new(big.Int)
		for b, bits := range u.Classes[i/8] {
			sets[i].SetBit(sets[i], b, uint(bits>>(i%8)&1))
		}
	}
	return sets
}

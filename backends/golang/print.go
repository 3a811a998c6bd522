package golang

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/backends/internal/descent"
	"github.com/neztrans/neztrans/backends/internal/emit"
	"github.com/neztrans/neztrans/internal/source"
)

// A unit is a parser being printed, and the data of its templates.
type unit struct {
	*descent.Plan
	base, pkg string
	driver    bool
}

// usage returns the package's comment.
func (u *unit) usage() string {
	if u.driver {
		return fmt.Sprintf("// This program parses files and prints a line of JSON for each:\n//\n"+
			"//\tgo build -o %[1]s %[1]s.go %[1]s_main.go\n//\t./%[1]s [--prefix] [--start RULE] FILE...\n", u.base)
	}
	call := "err := %[1]s.Match(input)"
	if u.Tree {
		call = "root, err := %[1]s.Parse(input)\n//\t" + strings.Replace(call, ":=", "=", 1) + " // builds no tree"
	}
	return fmt.Sprintf("// Package %[1]s holds a parser that needs Go 1.23 and nothing else.\n//\n//\tgo build %[2]s.go\n//\n"+
		"// It may be called from many goroutines at once:\n//\n//\t"+call+"\n", u.pkg, u.base)
}

// Constants declares the start rules, tags and labels.
func (u *unit) Constants() string {
	var b strings.Builder
	enum := func(kind, base, doc, names string, list []descent.Constant) {
		fmt.Fprintf(&b, "// A %[1]s is %[2]s.\ntype %[1]s %[3]s\n\n// The values of %[1]s.\nconst (\n", kind, doc, base)
		texts := make([]string, len(list))
		for i, c := range list {
			b.WriteString(c.ID)
			if i == 0 {
				fmt.Fprintf(&b, " %s = iota", kind)
			}
			texts[i] = c.Text
			if c.Text != "" && !strings.EqualFold(c.ID, kind+c.Text) {
				b.WriteString(" // " + source.Printable(c.Text))
			}
			b.WriteString("\n")
		}
		fmt.Fprintf(&b, ")\n\n%s", stringArray(names, texts))
	}
	var starts []descent.Constant
	for _, s := range u.Starts {
		starts = append(starts, s.Constant)
	}
	enum("Start", "int", "a rule at which a parse can start", "startNames", starts)
	if u.Tree {
		enum("Tag", "uint16", "the kind of a node", "tagNames", append([]descent.Constant{{ID: "NoTag"}}, u.Tags...))
		enum("Label", "uint16", "the role of a node in its parent", "labelNames", append([]descent.Constant{{ID: "NoLabel"}}, u.Labels...))
	}
	return b.String()
}

func stringArray(name string, texts []string) string {
	var b strings.Builder
	b.WriteString("var " + name + " = [...]string{\n")
	for _, text := range texts {
		b.WriteString(strconv.Quote(text) + ",\n")
	}
	return b.String() + "}\n\n"
}

// directive matches a comment that Go's tools might take for an order.
var directive = regexp.MustCompile(`^\s*(\+build|go:|Code generated|Deprecated:)`)

func comment(b *strings.Builder, lines []string) {
	for _, line := range lines {
		if directive.MatchString(line) {
			line = "> " + line
		}
		b.WriteString(emit.Comment("//", line))
	}
}

// rules returns all that is particular to the grammar, but for its constants.
func (u *unit) rules(doc []string) string {
	b := &strings.Builder{}
	b.WriteString("\n")
	comment(b, doc)
	b.WriteString("\n// start runs a start rule. Each rule takes an offset, and returns the one after its match or fail.\n")
	b.WriteString("// One that may recur also takes the number of calls that may still nest.\n")
	b.WriteString("func (p *parser) start(rule Start, build bool, depth int) uint {\nswitch {\n")
	for _, s := range u.Starts {
		if u.Tree && s.Parse != s.Match {
			fmt.Fprintf(b, "case rule == %s && build:\nreturn %s\n", s.ID, callRule(s.Parse.Call(), "0", "depth"))
		}
		fmt.Fprintf(b, "case rule == %s:\nreturn %s\n", s.ID, callRule(s.Match.Call(), "0", "depth"))
	}
	b.WriteString("}\nreturn fail\n}\n\n")
	for _, f := range u.Funcs {
		function(b, f)
	}
	if u.Symbols {
		fmt.Fprintf(b, "const tableCount = %d\n\n", u.Tables)
	}
	if u.Tree {
		b.WriteString("// texts holds the replacements.\n" + stringArray("texts", append([]string{""}, u.Texts...)))
	}
	u.explainer(b)
	if len(u.Classes) > 0 {
		b.WriteString("// classes holds sets of bytes, one to a bit.\nvar classes = [...][256]byte{\n")
		for _, table := range u.Classes {
			b.WriteString("{\n" + descent.Rows(table, "") + "},\n")
		}
		b.WriteString("}\n")
	}
	for _, t := range u.CharTables {
		b.WriteString("\n" + emit.Comment("//", t.ID+" holds the ranges outside ASCII of "+t.Spelling+", for skipChar."))
		fmt.Fprintf(b, "var %s = [...]rune{\n%s}\n", t.ID, t.Rows(""))
	}
	return b.String()
}

// explainer writes the code of the machine in explain.go, and its tables.
func (u *unit) explainer(b *strings.Builder) {
	x := u.Explainer
	b.WriteString("// The grammar as the explainer runs it.\nvar explainStarts = [...]int32{")
	for _, address := range x.Starts {
		fmt.Fprintf(b, "%d, ", address)
	}
	b.WriteString("}\n\nvar explainCode = [...]int32{\n" + x.Rows("") + "}\n\n")
	b.WriteString(stringArray("explainItems", x.Items) + stringArray("explainLayout", x.Layout))
	if len(x.Literals) > 0 {
		b.WriteString(stringArray("explainLiterals", x.Literals))
	}
	if len(x.Masks) > 0 {
		b.WriteString("var explainMasks = [...]uint64{" + x.HexMasks() + "}\n\n")
	}
	if len(x.Chars) > 0 {
		b.WriteString("var explainChars = [...][]rune{\n")
		for _, t := range u.ExplainerChars {
			b.WriteString(t.ID + "[:],\n")
		}
		b.WriteString("}\n\n")
	}
}

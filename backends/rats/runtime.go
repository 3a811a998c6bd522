package rats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// templateName stands for the module's name in the runtime's files.
const templateName = "Nez"

// template returns a file of the runtime, fitted to the module.
func (m *module) template(file, pkg string) (string, error) {
	text, err := templates.Read("rats/" + file)
	if err != nil {
		return "", err
	}
	var starts, cases, tables []string
	for i, s := range m.program.Starts {
		starts = append(starts, javaText(s.Name))
		cases = append(cases, fmt.Sprintf("case %d: return p%s(0);", i, m.rules[s.Rule.Index].name))
	}
	for i, name := range m.tables {
		tables = append(tables, fmt.Sprintf("private static final int %s = %d;", name, i))
	}
	return strings.NewReplacer(
		templateName, m.name,
		"/*package*/", qualified(pkg, ""),
		"/*starts*/", strings.Join(starts, ", "),
		"/*cases*/", strings.Join(cases, "\n      "),
		"/*tables*/", strings.Join(tables, "\n  "),
		"/*table count*/", strconv.Itoa(len(tables)),
	).Replace(m.sections(text)), nil
}

// sections keeps the parts of a template that the module uses. They lie between
// the lines //#if, //#else and //#end; an //#if holds when any of its words does.
func (m *module) sections(text string) string {
	var b strings.Builder
	var open []bool
	for line := range strings.Lines(text) {
		switch words := strings.Fields(line); {
		case len(words) == 0 || !strings.HasPrefix(words[0], "//#"):
			if !slices.Contains(open, false) {
				b.WriteString(line)
			}
		case words[0] == "//#if":
			open = append(open, slices.ContainsFunc(words[1:], func(w string) bool { return m.uses[w] }))
		case words[0] == "//#else":
			open[len(open)-1] = !open[len(open)-1]
		default:
			open = open[:len(open)-1]
		}
	}
	return b.String()
}

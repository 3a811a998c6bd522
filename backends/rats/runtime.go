package rats

import (
	"fmt"
	"strconv"
	"strings"

	templates "github.com/neztrans/neztrans/runtime-templates"
)

// templateName stands for the module's name in the runtime's files.
const templateName = "Nez"

// template returns a file of the runtime, fitted to the module.
func (m *module) template(file, pkg string) (string, error) {
	text, err := templates.Select("rats/"+file, m.uses)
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
	).Replace(text), nil
}

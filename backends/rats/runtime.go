package rats

import (
	"strings"

	"github.com/neztrans/neztrans/backends/internal/emit"
)

// templateName stands for the module's name in the runtime's files.
const templateName = "Nez"

// templateData is what the runtime's templates take from the module.
type templateData struct {
	Qualifier  string   // the package and a dot, or ""
	StartNames string   // Java strings, separated by commas
	Starts     []string // the production of each start rule
	Tables     []string // the Java constant of each symbol table
	CharTables []charTable
	Explainer  *explainer
}

// template returns a file of the runtime, fitted to the module.
func (m *module) template(file, pkg string) (string, error) {
	var names, starts []string
	for _, s := range m.program.Starts {
		names = append(names, javaText(s.Name))
		starts = append(starts, m.rules[s.Rule.Index].name)
	}
	data := templateData{Qualifier: qualified(pkg, ""), StartNames: strings.Join(names, ", "), Starts: starts, Tables: m.tables, CharTables: m.terminals.tables, Explainer: m.explainer}
	return emit.Runtime("rats", m.uses, templateName, m.name).Expand(file, data)
}

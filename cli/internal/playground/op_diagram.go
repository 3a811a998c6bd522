package playground

import (
	"html/template"
	"strconv"
	"strings"

	"github.com/neztrans/neztrans/cli/internal/railroad"
	"github.com/neztrans/neztrans/nezir"
)

type diagramResult struct {
	Diagrams []diagram `json:"diagrams"` // a call links to #rule-N, where N is an index into this
	Legend   []diagram `json:"legend"`
}

type diagram struct {
	Name string        `json:"name"`
	Doc  string        `json:"doc"`
	SVG  template.HTML `json:"svg"`
}

func (w *workspace) diagram(r *request) (any, error) {
	l, err := w.load(r)
	if err != nil {
		return nil, err
	}
	const narrowest = 280
	sheet := railroad.Sheet{LinkRule: func(rule *nezir.Rule) string { return "#rule-" + strconv.Itoa(rule.Index) }}
	result := diagramResult{Legend: []diagram{}}
	for _, rule := range l.grammar.Rules {
		svg, _ := sheet.Diagram(rule, max(r.Width, narrowest))
		result.Diagrams = append(result.Diagrams, diagram{rule.Name, strings.Join(rule.Doc, " "), svg})
	}
	for _, entry := range sheet.Legend() {
		result.Legend = append(result.Legend, diagram{Doc: entry.Meaning, SVG: entry.Picture})
	}
	return result, nil
}

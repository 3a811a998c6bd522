// Package railroad draws the rules of a grammar as railroad diagrams, in SVG.
//
// A diagram is a line, the rail, that runs through stations: the outlined labels of
// terminals, calls and tests. A frame surrounds a stretch of rail to say something
// of it, and a caption does so for a single station.
//
// expr.go decides what stands for each operator, layout.go arranges that in
// boxes, label.go spells and measures text, and canvas.go writes the SVG. Each
// expression is laid out once, and the SVG is flat, so time and output are linear.
package railroad

import (
	_ "embed"
	"html/template"

	"github.com/neztrans/neztrans/nezir"
)

// CSS styles the diagrams, for light and dark screens and for print.
//
//go:embed railroad.css
var CSS string

// PageWidth is a width, in pixels, that suits both a laptop and a printed page.
const PageWidth = 760

// A Sheet draws diagrams that share a legend.
type Sheet struct {
	// These give a URL, or "" for no link. Either may be nil. LinkRule is not
	// asked about undefined rules.
	LinkRule  func(*nezir.Rule) string
	LinkTable func(*nezir.Table) string

	used [featureCount]bool
}

// Diagram returns an inline <svg> for a defined rule of a Grammar, and its width.
// That is at most room, unless the rule nests too deep for wrapping to help. All
// text in the picture is escaped, and it is styled by classes alone.
func (s *Sheet) Diagram(r *nezir.Rule, room int) (svg template.HTML, width int) {
	b := terminated(s.rule(r, space{width: room - 2*(margin+terminus)}))
	return render(b, "Railroad diagram of "+code(r.Name).text), b.width + 2*margin
}

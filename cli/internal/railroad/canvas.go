package railroad

import (
	"fmt"
	"html"
	"html/template"
	"strings"
)

// margin surrounds a picture, so that no stroke is clipped.
const margin = 3

// A canvas collects the layers of a picture, from the back to the front.
type canvas struct {
	frames strings.Builder
	rails  strings.Builder // the data of one path
	front  strings.Builder
}

type point struct{ x, y int }

func render(b box, description string) template.HTML {
	var c canvas
	b.draw(&c, margin, margin+b.up)
	return template.HTML(fmt.Sprintf(
		`<svg class="railroad" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" role="group" aria-label="%s">%s<path class="rr-rail" d="%s"/>%s</svg>`,
		b.width+2*margin, b.up+b.down+2*margin, html.EscapeString(description), &c.frames, &c.rails, &c.front))
}

// line draws a level rail.
func (c *canvas) line(from, to, y int) {
	if from != to {
		fmt.Fprintf(&c.rails, "M%d %dH%d", from, y, to)
	}
}

// rail draws level and upright stretches through the points, and rounds the corners.
func (c *canvas) rail(points ...point) {
	fmt.Fprintf(&c.rails, "M%d %d", points[0].x, points[0].y)
	last := len(points) - 1
	for i := 1; i < last; i++ {
		corner := points[i]
		from, to := corner.toward(points[i-1]), corner.toward(points[i+1])
		fmt.Fprintf(&c.rails, "L%d %dQ%d %d %d %d", from.x, from.y, corner.x, corner.y, to.x, to.y)
	}
	fmt.Fprintf(&c.rails, "L%d %d", points[last].x, points[last].y)
}

// toward returns where a bend at p ends, on the way to q.
func (p point) toward(q point) point {
	step := func(distance int) int { return min(max(distance, -bend), bend) }
	return point{p.x + step(q.x-p.x), p.y + step(q.y-p.y)}
}

// leftArrow marks a rail that runs backward.
func (c *canvas) leftArrow(x, y int) { fmt.Fprintf(&c.rails, "M%d %dl-5 3 5 3", x+2, y-3) }

func (c *canvas) dot(class string, x, y, radius int) {
	fmt.Fprintf(&c.front, `<circle class="%s" cx="%d" cy="%d" r="%d"/>`, class, x, y, radius)
}

func (c *canvas) frame(class string, x, y, width, height int) {
	rectangle(&c.frames, "rr-frame "+class, x, y, width, height, 6)
}

func rectangle(layer *strings.Builder, class string, x, y, width, height, radius int) {
	fmt.Fprintf(layer, `<rect class="%s" x="%d" y="%d" width="%d" height="%d" rx="%d"/>`, class, x, y, width, height, radius)
}

// An outline is the shape of a station, which tells its kind without colour.
type outline int

const (
	square outline = iota
	round
	pointed
)

// outline draws a station's shape, with its left end at x, y.
func (c *canvas) outline(o outline, x, y, width int) {
	const half, tip = stationHeight / 2, 7
	switch o {
	case square:
		rectangle(&c.front, "rr-box", x, y-half, width, stationHeight, 3)
	case round:
		rectangle(&c.front, "rr-box", x, y-half, width, stationHeight, half)
	case pointed:
		fmt.Fprintf(&c.front, `<path class="rr-box" d="M%d %dl%d %dh%dl%d %d %d %dh%dz"/>`,
			x, y, tip, -half, width-2*tip, tip, half, -tip, half, 2*tip-width)
	}
}

// group wraps what draw puts in front, as a link if there is a URL, and with a
// tooltip if there is a title.
func (c *canvas) group(class, url, title string, draw func()) {
	element, attributes := "g", ""
	if class != "" {
		attributes = ` class="` + class + `"`
	}
	if url != "" {
		element, attributes = "a", attributes+` href="`+html.EscapeString(url)+`"`
	}
	if attributes == "" && title == "" {
		draw()
		return
	}
	c.front.WriteString("<" + element + attributes + ">")
	if title != "" {
		c.front.WriteString("<title>" + html.EscapeString(title) + "</title>")
	}
	draw()
	c.front.WriteString("</" + element + ">")
}

// label writes text that starts at x and is centred on y.
func (c *canvas) label(l label, size, x, y int) {
	for _, s := range l {
		c.group("", s.url, s.whole, func() { c.span(s, size, x, y+size/3) })
		x += s.width(size) + wordGap
	}
}

func (c *canvas) span(s span, size, x, baseline int) {
	class := "rr-words"
	if s.font != wordsFont {
		class = "rr-code"
	}
	if s.font == classFont {
		class += " rr-members"
	}
	if size == smallText {
		class += " rr-small"
	}
	fmt.Fprintf(&c.front, `<text class="%s" x="%d" y="%d"`, class, x, baseline)
	if !s.isExact() {
		// The reader's fonts are unknown, so the browser is told to make the text fit.
		fmt.Fprintf(&c.front, ` textLength="%d" lengthAdjust="spacingAndGlyphs"`, s.width(size))
	}
	text := html.EscapeString(s.text)
	if s.font == literalFont {
		text = "<tspan>'</tspan>" + html.EscapeString(s.text[1:len(s.text)-1]) + "<tspan>'</tspan>"
	}
	c.front.WriteString(">" + text + "</text>")
}

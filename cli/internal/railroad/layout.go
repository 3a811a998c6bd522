package railroad

import (
	"slices"
	"strconv"
)

// Lengths in pixels.
const (
	bend          = 8  // the radius of a rail's corner
	gap           = 10 // between neighbours in a row
	rowGap        = 8  // between a rail or a box and the one below it
	padding       = 8  // inside a frame
	terminus      = 14 // the mark at either end of a diagram, with its rail
	stationHeight = 24
	lineHeight    = 15 // of a caption
)

// A box is a part of a diagram, measured and not yet placed. The rail enters on
// its left and leaves on its right; heights count from where it enters.
type box struct {
	width    int
	up, down int // how far it reaches above and below the entry
	drop     int // how far below the entry the rail leaves
	draw     func(c *canvas, x, y int)
}

// straight is a bare rail.
func straight(width int) box {
	return box{width: width, draw: func(c *canvas, x, y int) { c.line(x, x+width, y) }}
}

// station is a label in an outline.
func station(class string, o outline, url string, l label) box {
	inset := 10
	if o == square {
		inset = 8
	}
	width := l.width(normalText) + 2*inset
	return box{width: width, up: stationHeight / 2, down: stationHeight / 2, draw: func(c *canvas, x, y int) {
		c.group(class, url, "", func() {
			c.outline(o, x, y, width)
			c.label(l, normalText, x+inset, y)
		})
	}}
}

// milestone is a dot on the rail.
func milestone() box {
	return box{width: 6, up: 3, down: 3, draw: func(c *canvas, x, y int) { c.dot("rr-dot", x+3, y, 3) }}
}

// terminated adds the marks at which a rule starts and ends.
func terminated(b box) box {
	const radius = 4
	width := b.width + 2*terminus
	return box{width, max(b.up, radius), max(b.down, b.drop+radius), b.drop, func(c *canvas, x, y int) {
		c.dot("rr-start", x+radius, y, radius)
		c.line(x+2*radius, x+terminus, y)
		b.draw(c, x+terminus, y)
		c.line(x+terminus+b.width, x+width-radius, y+b.drop)
		c.dot("rr-end", x+width-radius, y+b.drop, radius)
	}}
}

// centred lengthens the rails of b to make it at least so wide.
func centred(b box, width int) box {
	if width <= b.width {
		return b
	}
	left := (width - b.width) / 2
	return box{width, b.up, b.down, b.drop, func(c *canvas, x, y int) {
		c.line(x, x+left, y)
		b.draw(c, x+left, y)
		c.line(x+left+b.width, x+width, y+b.drop)
	}}
}

// row joins boxes from left to right.
func row(items ...box) box {
	b := box{width: gap * max(len(items)-1, 0)}
	for _, item := range items {
		b.up, b.down = max(b.up, item.up-b.drop), max(b.down, b.drop+item.down)
		b.width += item.width
		b.drop += item.drop
	}
	b.draw = func(c *canvas, x, y int) {
		for i, item := range items {
			if i > 0 {
				c.line(x, x+gap, y)
				x += gap
			}
			item.draw(c, x, y)
			x, y = x+item.width, y+item.drop
		}
	}
	return b
}

// wrapInset is the room that a wrapped sequence takes on each side of its rows.
const wrapInset = bend + 2

// sequence joins boxes in one row or, where that would be wider than room, in several.
func sequence(items []box, room int) box {
	if whole := row(items...); whole.width <= room || len(items) < 2 {
		return whole
	}
	var rows []box
	for len(items) > 0 {
		n, width := 1, items[0].width
		for n < len(items) && width+gap+items[n].width <= room-2*wrapInset {
			n, width = n+1, width+gap+items[n].width
		}
		rows, items = append(rows, row(items[:n]...)), items[n:]
	}
	return wrapped(rows)
}

// wrapped stacks rows, with a rail from the end of each back to the start of the next.
func wrapped(rows []box) box {
	const clearance = rowGap + 4 // sets that rail apart from those of the rows
	last := len(rows) - 1
	b := box{up: rows[0].up}
	entries, returns := make([]int, len(rows)), make([]int, len(rows))
	for i, r := range rows {
		if i > 0 {
			entries[i] = returns[i-1] + max(r.up+clearance, 2*bend)
		}
		returns[i] = entries[i] + max(r.down+clearance, r.drop+2*bend)
		b.width = max(b.width, r.width+2*wrapInset)
	}
	b.down, b.drop = entries[last]+rows[last].down, entries[last]+rows[last].drop
	b.draw = func(c *canvas, x, y int) {
		start := x + wrapInset
		c.line(x, start, y)
		for i, r := range rows {
			r.draw(c, start, y+entries[i])
			end := point{start + r.width, y + entries[i] + r.drop}
			if i == last {
				c.line(end.x, x+b.width, end.y)
				break
			}
			left, right, back, next := start-bend, end.x+bend, y+returns[i], y+entries[i+1]
			c.rail(end, point{right, end.y}, point{right, back}, point{left, back}, point{left, next}, point{start, next})
			c.leftArrow((left+right)/2, back)
		}
	}
	return b
}

// numberWidth is the room for the number of one of n alternatives.
func numberWidth(n int) int { return words(strconv.Itoa(n)).width(smallText) + 4 }

// choiceInset is the room that a choice of n alternatives takes beside them.
func choiceInset(n int) int { return 4*bend + numberWidth(n) }

// choice stacks alternatives, numbered in the order in which they are tried. A long
// list of narrow ones is set in columns.
func choice(alternatives []box, room int) box {
	const longList, shortestColumn = 12, 6
	n := len(alternatives)
	branches := make([]box, n)
	for i, a := range alternatives {
		branches[i] = numbered(a, i+1, numberWidth(n))
	}
	count := min(room/(widest(branches)+4*bend), n/shortestColumn)
	if n > longList && count > 1 {
		return inColumns(slices.Collect(slices.Chunk(branches, (n+count-1)/count)))
	}
	entries, down := stack(branches)
	b := box{width: widest(branches) + 4*bend, up: branches[0].up, down: down, drop: branches[0].drop}
	b.draw = func(c *canvas, x, y int) {
		start, end := x+2*bend, point{x + b.width, y + b.drop}
		for i, branch := range branches {
			entry := y + entries[i]
			branch.draw(c, start, entry)
			exit := point{start + branch.width, entry + branch.drop}
			if i == 0 {
				c.line(x, start, y)
				c.line(exit.x, end.x, end.y)
				continue
			}
			c.rail(point{x, y}, point{x + bend, y}, point{x + bend, entry}, point{start, entry})
			c.rail(exit, point{end.x - bend, exit.y}, point{end.x - bend, end.y}, end)
		}
	}
	return b
}

func numbered(b box, number, inset int) box {
	return box{b.width + inset, max(b.up, lineHeight), b.down, b.drop, func(c *canvas, x, y int) {
		c.group(quietClass, "", "", func() { c.label(label{words(strconv.Itoa(number))}, smallText, x-1, y-8) })
		c.line(x, x+inset, y)
		b.draw(c, x+inset, y)
	}}
}

func widest(boxes []box) int {
	width := 0
	for _, b := range boxes {
		width = max(width, b.width)
	}
	return width
}

// stack puts boxes below each other. It returns how far below the first one's
// entry each is entered, and the last one ends.
func stack(boxes []box) (entries []int, down int) {
	entries = make([]int, len(boxes))
	for i, b := range boxes {
		if i > 0 {
			entries[i] = down + rowGap - 2 + b.up
		}
		down = entries[i] + b.down
	}
	return entries, down
}

// inColumns sets branches between a rail above, which feeds them all, and one below.
func inColumns(columns [][]box) box {
	var b box
	for _, column := range columns {
		_, down := stack(column)
		b.width += widest(column) + 4*bend
		b.drop = max(b.drop, rowGap+column[0].up+down+2*bend)
	}
	b.down = b.drop
	b.draw = func(c *canvas, x, y int) {
		origin, end := point{x, y}, point{x + b.width, y + b.drop}
		for _, column := range columns {
			entries, _ := stack(column)
			start := x + 2*bend
			right := start + widest(column) + bend
			for i, branch := range column {
				entry := y + rowGap + column[0].up + entries[i]
				branch.draw(c, start, entry)
				exit := point{start + branch.width, entry + branch.drop}
				c.rail(origin, point{x + bend, y}, point{x + bend, entry}, point{start, entry})
				c.rail(exit, point{right, exit.y}, point{right, end.y}, end)
			}
			x = right + bend
		}
	}
	return b
}

// loopInset is the room that optional and loop take beside their item.
const loopInset = 4 * bend

// optional adds a rail that passes over b.
func optional(b box) box { return bypassed(centred(b, b.width+loopInset)) }

// bypassed is optional for a box that has room for the bends at its ends.
func bypassed(b box) box {
	up := max(b.up+rowGap, 2*bend)
	return box{b.width, up, b.down, b.drop, func(c *canvas, x, y int) {
		b.draw(c, x, y)
		left, right, exit := x+bend, x+b.width-bend, y+b.drop
		c.rail(point{x, y}, point{left, y}, point{left, y - up}, point{right, y - up}, point{right, exit}, point{x + b.width, exit})
	}}
}

// loop adds a rail under b that leads back to its start, through the box back.
func loop(b, back box) box {
	const arrowRoom = 10
	inner := max(b.width, back.width+2*arrowRoom)
	b = centred(b, inner+loopInset)
	level := max(b.down+rowGap+back.up, b.drop+2*bend)
	return box{b.width, b.up, level + max(back.down, 3), b.drop, func(c *canvas, x, y int) {
		b.draw(c, x, y)
		left, right, exit, under := x+bend, x+b.width-bend, y+b.drop, y+level
		from := x + (b.width-back.width)/2
		to := from + back.width
		c.rail(point{right - bend, exit}, point{right, exit}, point{right, under}, point{to, under})
		back.draw(c, from, under)
		c.rail(point{from, under}, point{left, under}, point{left, y}, point{left + bend, y})
		if back.width == 0 {
			c.leftArrow(from, under)
		} else {
			c.leftArrow(from-arrowRoom+1, under)
			c.leftArrow(to+arrowRoom-1, under)
		}
	}}
}

// inscription is a label that interrupts the rail.
func inscription(class string, l label) box {
	return box{width: l.width(smallText) + 2*wordGap, up: lineHeight / 2, down: lineHeight / 2, draw: func(c *canvas, x, y int) {
		c.group(class, "", "", func() { c.label(l, smallText, x+wordGap, y) })
	}}
}

// A caption is lines of small text.
type caption []label

// fill sets phrases in lines of the given width. A phrase that is wider than room
// is broken between its spans.
func fill(phrases []label, width, room int) caption {
	var lines caption
	for _, phrase := range phrases {
		if last := len(lines) - 1; last >= 0 {
			if joined := slices.Concat(lines[last], label{words("·")}, phrase); joined.width(smallText) <= width {
				lines[last] = joined
				continue
			}
		}
		for len(phrase) > 0 {
			n := len(phrase)
			for n > 1 && phrase[:n].width(smallText) > room {
				n--
			}
			lines, phrase = append(lines, phrase[:n]), phrase[n:]
		}
	}
	return lines
}

func (t caption) size() (width, height int) {
	for _, line := range t {
		width = max(width, line.width(smallText))
	}
	return width, len(t) * lineHeight
}

func (t caption) draw(c *canvas, class string, x, top int) {
	c.group(class, "", "", func() {
		for i, line := range t {
			c.label(line, smallText, x, top+i*lineHeight+lineHeight/2)
		}
	})
}

// captioned writes phrases above b.
func captioned(class string, phrases []label, b box, room int) box {
	text := fill(phrases, b.width, room)
	width, height := text.size()
	b = centred(b, width)
	return box{b.width, b.up + height + 1, b.down, b.drop, func(c *canvas, x, y int) {
		text.draw(c, class, x+(b.width-width)/2, y-b.up-height-1)
		b.draw(c, x, y)
	}}
}

// framed draws a frame around b, with phrases at its top.
func framed(class string, phrases []label, b box, room int) box {
	text := fill(phrases, b.width, room-2*padding)
	width, height := text.size()
	b = centred(b, max(b.width, width)+2*padding)
	up, down := b.up+height+7, b.down+padding-1
	return box{b.width, up, down, b.drop, func(c *canvas, x, y int) {
		c.frame(class, x, y-up, b.width, up+down)
		text.draw(c, class, x+padding, y-up+3)
		b.draw(c, x, y)
	}}
}

// aside is a frame that interrupts the rail and holds b off it, since b is looked
// at and not consumed. A low b stands beside the label, and any other under it.
func aside(class string, l label, b box, room int) box {
	const inset = 4
	text := l.width(smallText)
	at := point{padding + text + wordGap + 2, 0}
	outer := box{width: at.x + b.width + inset, up: stationHeight/2 + inset, down: stationHeight/2 + inset}
	if b.up+b.down > stationHeight || outer.width > room {
		at = point{padding, lineHeight/2 + inset + b.up}
		outer = box{width: max(text, b.width) + 2*padding, up: stationHeight / 2, down: at.y + b.down + padding - 1}
	}
	outer.draw = func(c *canvas, x, y int) {
		c.frame(class, x, y-outer.up, outer.width, outer.up+outer.down)
		caption{l}.draw(c, class, x+padding, y-lineHeight/2)
		b.draw(c, x+at.x, y+at.y)
	}
	return outer
}

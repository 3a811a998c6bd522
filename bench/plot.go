package main

import (
	"fmt"
	"math"
	"os"
	"strings"
)

var plotSizes = []int{50_000, 160_000, 500_000, 1_600_000, 5_000_000}

// A series is the time in seconds of one parser at each of plotSizes.
type series struct {
	name    string
	seconds []float64
}

// measureSizes times json.nez with trees over a range of sizes.
func (b *bench) measureSizes() error {
	all := []series{{name: "VM"}}
	columns := []string{"MB", "VM"}
	for _, h := range b.hosts {
		all, columns = append(all, series{name: h.Name}), append(columns, h.Name)
	}
	heading("Milliseconds to parse JSON, with trees", columns...)
	for _, size := range plotSizes {
		s, err := b.save("JSON", jsonInput(size))
		if err != nil {
			return err
		}
		j, err := b.newJob("json", s)
		if err != nil {
			return err
		}
		times, err := b.race(j.parse)
		if err != nil {
			return err
		}
		for _, h := range b.hosts {
			seconds, err := b.timeParser(h, "json_tree", s)
			if err != nil {
				return err
			}
			times = append(times, seconds)
		}
		cells := []string{fmt.Sprint(float64(size) / 1e6)}
		for i, seconds := range times {
			all[i].seconds, cells = append(all[i].seconds, seconds), append(cells, fmt.Sprintf("%.2f", 1000*seconds))
		}
		row(cells...)
	}
	if b.plot == "" {
		return nil
	}
	return os.WriteFile(b.plot, []byte(plot(all)), 0o644)
}

// plot draws the series on logarithmic axes, where linear growth has a slope of one.
func plot(all []series) string {
	const left, right, top, bottom = 70.0, 560.0, 40.0, 400.0
	low, high := math.Inf(1), math.Inf(-1)
	for _, s := range all {
		for _, seconds := range s.seconds {
			low, high = min(low, math.Floor(math.Log10(seconds))), max(high, math.Ceil(math.Log10(seconds)))
		}
	}
	x := func(size int) float64 {
		first, last := float64(plotSizes[0]), float64(plotSizes[len(plotSizes)-1])
		return left + (right-left)*math.Log(float64(size)/first)/math.Log(last/first)
	}
	y := func(power float64) float64 { return bottom - (bottom-top)*(power-low)/(high-low) }

	var b strings.Builder
	b.WriteString(`<svg xmlns="http://www.w3.org/2000/svg" width="680" height="450" font-family="sans-serif" font-size="13">` + "\n")
	b.WriteString(`<rect width="680" height="450" fill="white"/>` + "\n")
	text := func(x, y float64, anchor, colour, label string) {
		fmt.Fprintf(&b, `<text x="%.0f" y="%.0f" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, label)
	}
	line := func(colour, points string) {
		fmt.Fprintf(&b, `<polyline fill="none" stroke="%s" stroke-width="1.5" points="%s"/>`+"\n", colour, strings.TrimSpace(points))
	}
	text(left, 22, "start", "black", "json.nez with trees: time against input size")
	for power := low; power <= high; power++ {
		line("#ddd", fmt.Sprintf("%.0f,%.0f %.0f,%.0f", left, y(power), right, y(power)))
		text(left-8, y(power)+4, "end", "black", fmt.Sprintf("%g ms", math.Pow10(int(power)+3)))
	}
	for _, size := range plotSizes {
		text(x(size), bottom+22, "middle", "black", fmt.Sprint(float64(size)/1e6, " MB"))
	}
	colours := []string{"#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#8c564b", "#7f7f7f", "#b2182b", "#808000"}
	for i, s := range all {
		var points string
		for j, seconds := range s.seconds {
			points += fmt.Sprintf("%.0f,%.0f ", x(plotSizes[j]), y(math.Log10(seconds)))
		}
		line(colours[i%len(colours)], points)
		text(right+40, top+20*float64(i+1), "start", colours[i%len(colours)], s.name)
	}
	return b.String() + "</svg>\n"
}

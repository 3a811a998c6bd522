package main

import (
	"fmt"
	"math"
	"strings"
)

func heading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func geometricMean(values []float64) float64 {
	var logs float64
	for _, v := range values {
		logs += math.Log(v)
	}
	return math.Exp(logs / float64(len(values)))
}

// speed formats the geometric mean of speeds.
func speed(speeds []float64) string {
	mean := geometricMean(speeds)
	if mean < 100 {
		return fmt.Sprintf("%.1f", mean)
	}
	return fmt.Sprintf("%.0f", mean)
}

func ratio(r float64) string { return fmt.Sprintf("%.2f", r) }

// ratioCells returns a cell that lists the ratios, and one with their geometric mean.
func ratioCells(ratios []float64) []string {
	each := make([]string, len(ratios))
	for i, r := range ratios {
		each[i] = ratio(r)
	}
	return []string{strings.Join(each, ", "), "**" + ratio(geometricMean(ratios)) + "**"}
}

package main

import (
	"fmt"
	"strings"
)

func heading(title string, columns ...string) {
	fmt.Printf("\n### %s\n\n", title)
	row(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func speed(size int, seconds float64) string {
	rate := float64(size) / 1e6 / seconds
	if rate < 100 {
		return fmt.Sprintf("%.1f", rate)
	}
	return fmt.Sprintf("%.0f", rate)
}

var comparisonColumns = []string{"Work", "MB/s", "Peer", "Peer's MB/s", "Ratio", "Aim"}

// compare prints how much quicker we are than a peer on the same input. An aim
// of 0 means that there is none.
func compare(work string, size int, ours float64, peer string, theirs, aim float64) {
	verdict := fmt.Sprintf("%.2g", aim)
	if aim == 0 {
		verdict = "none"
	} else if theirs/ours < aim {
		verdict += " **missed**"
	}
	row(work, speed(size, ours), peer, speed(size, theirs), fmt.Sprintf("%.2f", theirs/ours), verdict)
}

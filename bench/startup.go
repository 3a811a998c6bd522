package main

import (
	"fmt"
	"math"
	"path/filepath"
	"time"
)

// measureStartup times whole runs of "neztrans parse" on a tiny input, from a
// grammar's source and from its bytecode.
func (b *bench) measureStartup() error {
	neztrans, err := b.buildCommandLine()
	if err != nil {
		return err
	}
	heading("Start-up of `neztrans parse`", "Grammar", "From `.nez`, ms", "From `.nzb`, ms", "`.nzb` over `.nez`")
	for _, grammar := range []string{"java8", "csharp5"} {
		source := b.grammarPath(grammar)
		if _, err := b.output(".", neztrans, "translate", "-t", "govm", "-d", b.scratch, source); err != nil {
			return err
		}
		best := [2]float64{math.Inf(1), math.Inf(1)}
		for range coldTurns {
			for i, file := range []string{source, filepath.Join(b.scratch, grammar+".nzb")} {
				start := time.Now()
				if _, err := b.output(".", neztrans, "parse", "--input", "class A {}", file); err != nil {
					return err
				}
				best[i] = min(best[i], 1000*time.Since(start).Seconds())
			}
		}
		row(grammar+".nez", fmt.Sprintf("%.0f", best[0]), fmt.Sprintf("%.0f", best[1]), ratio(best[1]/best[0]))
	}
	return nil
}

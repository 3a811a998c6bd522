//go:build unix

package main

import (
	"os"
	"syscall"
)

// peakMemory returns the most memory that a process held, in the system's unit.
func peakMemory(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss)
}

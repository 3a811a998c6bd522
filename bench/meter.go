package main

import (
	"fmt"
	"os"
	"os/exec"
)

// A usage is what a process took, and how many nodes it printed.
type usage struct {
	seconds, memory float64
	nodes           int
}

// meterFlag makes this program run a command and report its usage. The system
// counts a parent's memory into its child's peak, so the parent must be fresh.
const meterFlag = "-meter"

func meter(command []string) (status int) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	state := cmd.ProcessState
	fmt.Fprintln(os.Stderr, (state.UserTime() + state.SystemTime()).Seconds(), peakMemory(state))
	return 0
}

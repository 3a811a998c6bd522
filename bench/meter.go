package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"slices"

	"github.com/neztrans/neztrans/internal/child"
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

// metered runs a copy of a command, with more arguments, and returns its time, memory and output.
func (b *bench) metered(template *exec.Cmd, arguments ...string) (u usage, output []byte, err error) {
	self, err := os.Executable()
	if err != nil {
		return u, nil, err
	}
	var out, report bytes.Buffer
	cmd := exec.Command(self, slices.Concat([]string{meterFlag, template.Path}, template.Args[1:], arguments)...)
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = template.Dir, template.Env, &out, &report
	if err := child.Run(b.ctx, cmd); err != nil {
		return u, nil, fmt.Errorf("%w: %.300s %.300s", err, &report, &out)
	}
	_, err = fmt.Fscan(&report, &u.seconds, &u.memory)
	return u, out.Bytes(), err
}

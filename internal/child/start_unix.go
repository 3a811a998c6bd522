//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// start runs cmd in a new process group, and returns a function that kills the
// group. The group's leader is a shell that waits on a pipe from this process,
// and kills the group when the pipe closes: that works even if we are killed.
func start(cmd *exec.Cmd) (killAll func(), err error) {
	guard := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := guard.StdinPipe(); err != nil {
		return nil, err
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)

	leader := cmd // on a system without a shell
	if guard.Start() == nil {
		leader, cmd.SysProcAttr.Pgid = guard, guard.Process.Pid
	}
	killAll = func() {
		if leader.Process != nil {
			_ = syscall.Kill(-leader.Process.Pid, syscall.SIGKILL) // the group may be gone
		}
		_ = guard.Wait() // it was killed, or never ran
	}
	if err := cmd.Start(); err != nil {
		killAll()
		return nil, err
	}
	return killAll, nil
}

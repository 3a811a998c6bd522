// Package child runs programs so that neither they nor their own children
// outlive the call, or this process, however it ends.
package child

import (
	"context"
	"errors"
	"os/exec"
	"runtime"
	"time"
)

// Run is like cmd.Run. If ctx ends first, it kills the program and returns the
// context's cause.
func Run(ctx context.Context, cmd *exec.Cmd) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	// Linux signals the child when the thread that started it ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	// Do not wait for ever on a grandchild that holds the output open.
	cmd.WaitDelay = 5 * time.Second
	killAll, err := start(cmd)
	if err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	select {
	case err = <-done:
		killAll()
	case <-ctx.Done():
		killAll()
		<-done
		err = context.Cause(ctx)
	}
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

// Package child runs programs so that neither they nor their own children
// outlive the call, or this process, however it ends.
package child

import (
	"cmp"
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
		err = cmp.Or(context.Cause(ctx), <-done) // the cause, once the program has gone
	}
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}

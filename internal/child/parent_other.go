//go:build unix && !linux

package child

import "syscall"

// dieWithParent has no means here; the group's leader does the job alone.
func dieWithParent(*syscall.SysProcAttr) {}

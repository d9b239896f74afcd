//go:build unix

package jupyter

import (
	"errors"
	"os"
	"strconv"
	"syscall"
)

func watchProcess(pid int) (isGone func() bool) {
	if os.Getppid() == pid {
		// Unlike a signal, this also notices a parent that has died but is not yet reaped.
		return func() bool { return os.Getppid() != pid }
	}
	return func() bool { return errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
}

// ownProcess is the JPY_PARENT_PID for a kernel that this process starts.
func ownProcess() string { return strconv.Itoa(os.Getpid()) }

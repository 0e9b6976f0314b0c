package launch

import (
	"os/exec"
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

// timerSlack is how late a child's timers may fire. Whenever a Go process wakes,
// its runtime's monitor naps in steps of 20 µs. With many parties on few cores,
// each waking for every round, those naps cost a quarter of all the CPU time.
const timerSlack = 2 * time.Millisecond

// start starts a process, which inherits its timer slack from the thread that starts it.
func start(cmd *exec.Cmd) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(timerSlack), 0, 0, 0) == nil {
		defer unix.Prctl(unix.PR_SET_TIMERSLACK, 0, 0, 0, 0) //nolint:errcheck // 0 is the default, and cannot fail
	}
	return cmd.Start()
}

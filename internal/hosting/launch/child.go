package launch

import (
	"os"
	"path/filepath"
	"strings"
)

const (
	scratchVariable = "PARLEY_PARENT_SCRATCH"
	scratchPrefix   = "parley-run-"
)

// IsChild reports whether a [Group] started this process.
func IsChild() bool {
	return strings.HasPrefix(filepath.Base(os.Getenv(scratchVariable)), scratchPrefix)
}

// FollowParent holds a child's end of the lifeline. It calls interrupt for
// [Child.Interrupt], and ends the process when the parent is gone.
// In any other process it returns at once.
func FollowParent(interrupt func()) {
	if !IsChild() {
		return
	}
	for {
		if _, err := os.Stdin.Read(make([]byte, 1)); err != nil {
			// The folder holds copies of secrets, and the parent cannot remove it now.
			_ = os.RemoveAll(os.Getenv(scratchVariable))
			os.Exit(1)
		}
		interrupt()
	}
}

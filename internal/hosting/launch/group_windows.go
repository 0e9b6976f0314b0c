package launch

import "syscall"

// ownProcessGroup keeps Ctrl-C from a child, so that the parent decides what it means.
func ownProcessGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

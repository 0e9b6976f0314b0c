package command

import (
	"os/exec"
	"syscall"
)

// shell hands the line over as it is, since cmd has its own rules of quoting.
func shell(line string) *exec.Cmd {
	cmd := exec.Command("cmd")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return cmd
}

func kill(cmd *exec.Cmd) { _ = cmd.Process.Kill() }

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// children returns the processes whose kits lie in scratch, by command and kit.
func children(scratch string) map[string]int {
	found := map[string]int{}
	for _, path := range value(filepath.Glob("/proc/[0-9]*/cmdline")) {
		text, _ := os.ReadFile(path)
		if args := strings.Split(string(text), "\x00"); len(args) > 2 && args[0] == binary && strings.HasPrefix(args[2], scratch) {
			found[args[1]+" "+filepath.Base(args[2])] = value(strconv.Atoi(filepath.Base(filepath.Dir(path))))
		}
	}
	return found
}

func TestRunLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	crash := func(child string) func(*process, map[string]int) error {
		return func(_ *process, pids map[string]int) error { return syscall.Kill(pids[child], syscall.SIGKILL) }
	}
	signal := func(s syscall.Signal) func(*process, map[string]int) error {
		return func(run *process, _ map[string]int) error { return run.cmd.Process.Signal(s) }
	}
	for name, c := range map[string]struct {
		disturb func(*process, map[string]int) error
		status  int
		says    string
	}{
		"Ctrl-C":             {signal(syscall.SIGINT), 0, "closed early"},
		"terminated":         {signal(syscall.SIGTERM), 1, "terminated"},
		"parent killed":      {signal(syscall.SIGKILL), -1, ""},
		"a consumer crashes": {crash("consumer aerlo"), 1, `consumer "aerlo" stopped`},
		"the shop crashes":   {crash("jobshop jobshop"), 1, "the job shop stopped"},
		"the broker crashes": {crash("broker broker"), 1, "the broker stopped"},
	} {
		t.Run(name, func(t *testing.T) {
			scenario, scratch := example(t, "demo"), t.TempDir()
			cmd := exec.Command(binary, "run", scenario, "--rounds", "1000000", "--log-level", "info")
			cmd.Env = append(os.Environ(), "TMPDIR="+scratch)
			run := start(t, cmd).logs("walking")
			pids := children(scratch)
			if len(pids) != 5 {
				t.Fatalf("the processes are %v, want a broker, a shop and three consumers", pids)
			}
			must(t, c.disturb(run, pids))
			run.exits(c.status, c.says)
			if !eventually(t, func() bool { return len(children(scratch))+len(value(os.ReadDir(scratch))) == 0 }) {
				t.Errorf("left behind: %v, %v", children(scratch), value(os.ReadDir(scratch)))
			}
		})
	}
}

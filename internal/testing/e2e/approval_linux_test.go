package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// atKeyboard starts a command whose standard input is a terminal, and returns that terminal's keyboard.
func atKeyboard(t *testing.T, args ...string) (*process, *os.File) {
	keyboard := value(os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0))
	t.Cleanup(func() { keyboard.Close() })
	must(t, unix.IoctlSetPointerInt(int(keyboard.Fd()), unix.TIOCSPTLCK, 0))
	number := value(unix.IoctlGetInt(int(keyboard.Fd()), unix.TIOCGPTN))
	terminal := value(os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0))
	defer terminal.Close()
	cmd := exec.Command(binary, args...)
	cmd.Stdin = terminal
	return start(t, cmd), keyboard
}

func TestAPersonAnswersInTheTerminal(t *testing.T) {
	t.Parallel()
	const question = "Sign this schedule?"
	scenario := example(t, "tiny")
	d := deploy(t, scenario, 1)
	d.start("broker")
	d.start("borg")
	shop := d.start("jobshop", "--rounds", "20")
	acme, keyboard := atKeyboard(t, "consumer", d.kit("acme"), "--approve")
	if shown := acme.logs(question).stderr.String(); !regexp.MustCompile(`axle +\d+ +5 +\S`).MatchString(shown) || strings.Contains(shown, "bolt") {
		t.Errorf("the table is not of acme's dates:\n%s", shown)
	}
	value(keyboard.WriteString("\n"))
	if !eventually(t, func() bool { return strings.Count(acme.stderr.String(), question) == 2 }) {
		t.Fatalf("Enter alone does not bring the question back:\n%s", &acme.stderr)
	}
	value(keyboard.WriteString("yes\n"))
	acme.exits(0)
	shop.exits(0)

	run, keyboard := atKeyboard(t, "run", scenario, "--rounds", "20", "--approve")
	run.logs(question)
	value(keyboard.WriteString("no\n"))
	run.exits(1, "the job shop has declined")
}

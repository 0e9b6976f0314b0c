package e2e

import (
	"crypto/tls"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/internal/testing/viewers"
)

// natsProgram returns the command that runs an organisation's own server from a configuration file.
type natsProgram func(t testing.TB, config string) *exec.Cmd

// installedNATS is Debian's in CI, which is the oldest that Parley supports.
func installedNATS(t testing.TB, config string) *exec.Cmd {
	return exec.Command(viewers.Find(t, "nats-server", "/usr/sbin/nats-server"), "-c", config)
}

// newestNATS is the version that Parley embeds.
func newestNATS(_ testing.TB, config string) *exec.Cmd {
	cmd := exec.Command(value(os.Executable()))
	cmd.Env = append(os.Environ(), "NATS_CONFIG="+config)
	return cmd
}

func onEachNATS(t *testing.T, test func(*testing.T, natsProgram)) {
	for name, program := range map[string]natsProgram{"installed": installedNATS, "newest": newestNATS} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, program)
		})
	}
}

// serve returns once the server is up, in the folder of its configuration.
func (program natsProgram) serve(t testing.TB, folder, config string) *process {
	t.Helper()
	cmd := program(t, config)
	cmd.Dir = folder
	return start(t, cmd).logs("Server is ready")
}

// ownNATS serves the generated configuration, as changed by further lines.
func (d *deployment) ownNATS(program natsProgram, lines string) *process {
	d.t.Helper()
	d.configureNATS(lines)
	return program.serve(d.t, d.kit("broker"), "own.conf")
}

func (d *deployment) configureNATS(lines string) {
	overwrite(d.t, "include \"nats-server.conf\"\n"+lines+"\n", d.kit("broker"), "own.conf")
}

func (p *process) reloads() {
	p.t.Helper()
	const reloaded = "Reloaded server configuration"
	before := strings.Count(p.stderr.String(), reloaded)
	must(p.t, p.cmd.Process.Signal(syscall.SIGHUP))
	if !eventually(p.t, func() bool { return strings.Count(p.stderr.String(), reloaded) > before }) {
		p.t.Fatalf("the server does not reload:\n%s", &p.stderr)
	}
}

// neverLogged looks only at the past.
func (p *process) neverLogged(text string) {
	p.t.Helper()
	if strings.Contains(p.stderr.String(), text) {
		p.t.Fatalf("%v logs %q:\n%s", p.cmd.Args[1:], text, &p.stderr)
	}
}

// connectOutsider connects one of the server's other users, who is no member of Parley.
func connectOutsider(t testing.TB, url string, options ...nats.Option) *nats.Conn {
	t.Helper()
	conn, err := nats.Connect(url, append(options, nats.Secure(&tls.Config{InsecureSkipVerify: true}), nats.Timeout(hang))...)
	must(t, err)
	t.Cleanup(conn.Close)
	return conn
}

// reachAgreement has the shop sign with consumers that are already running.
func (d *deployment) reachAgreement(flags ...string) {
	d.t.Helper()
	d.start("jobshop", append(flags, "--rounds", "5")...).exits(0, "every party has its copy")
}

// addCora gives the tiny scenario a third consumer, and runs init again.
func (d *deployment) addCora() {
	d.t.Helper()
	extend(d.t, "  - {name: disc, consumer: cora, operations: [{machine: saw, duration: 1}]}\n", d.scenario, "public.yaml")
	overwrite(d.t, "objective: makespan\n", d.scenario, "consumers", "cora.yaml")
	d.shop = loadPublic(d.scenario)
	d.initAgain()
}

func (d *deployment) initAgain(flags ...string) {
	d.t.Helper()
	parley(d.t, append([]string{"init", d.scenario, "--out", d.kits}, flags...)...).exits(0)
}

func fileText(path ...string) string { return string(value(os.ReadFile(filepath.Join(path...)))) }

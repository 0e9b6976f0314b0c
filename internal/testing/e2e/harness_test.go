package e2e

import (
	"bytes"
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// hang is how long a test waits before it calls something a hang. It measures no speed.
const hang = 3 * time.Minute

var binary string

func TestMain(m *testing.M) {
	if config := os.Getenv("NATS_CONFIG"); config != "" {
		serveNATS(config)
	}
	dir, err := os.MkdirTemp("", "parley-e2e-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	binary = filepath.Join(dir, "parley")
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", binary, "../../../cmd/parley").CombinedOutput(); err != nil {
		panic(string(out))
	}
	m.Run()
}

// serveNATS makes the test binary an organisation's own nats-server.
func serveNATS(config string) {
	options, err := server.ProcessConfigFile(config)
	if err != nil {
		panic(err)
	}
	s, err := server.NewServer(options)
	if err != nil {
		panic(err)
	}
	s.ConfigureLogger()
	s.Start()
	select {}
}

// process is a running command, which ends with the test.
type process struct {
	t              testing.TB
	cmd            *exec.Cmd
	stdout, stderr output
	done           chan struct{}
}

type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

func parley(t testing.TB, args ...string) *process { return start(t, exec.Command(binary, args...)) }

func start(t testing.TB, cmd *exec.Cmd) *process {
	t.Helper()
	p := &process{t: t, cmd: cmd, done: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = &p.stdout, &p.stderr
	must(t, cmd.Start())
	go func() {
		_ = cmd.Wait()
		close(p.done)
	}()
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill()
	<-p.done
}

// restart is kill -9, then the same command again.
func (p *process) restart() *process {
	p.kill()
	return parley(p.t, p.cmd.Args[1:]...)
}

func (p *process) exits(status int, says ...string) *process {
	p.t.Helper()
	select {
	case <-p.done:
	case <-time.After(hang):
		p.t.Fatalf("%v hangs:\n%s", p.cmd.Args[1:], &p.stderr)
	}
	if got := p.cmd.ProcessState.ExitCode(); got != status {
		p.t.Fatalf("%v exits %d, want %d:\n%s", p.cmd.Args[1:], got, status, &p.stderr)
	}
	for _, text := range says {
		if all := p.stdout.String() + p.stderr.String(); !strings.Contains(all, text) {
			p.t.Fatalf("%v does not say %q:\n%s", p.cmd.Args[1:], text, all)
		}
	}
	return p
}

func (p *process) logs(text string) *process {
	p.t.Helper()
	if !eventually(p.t, func() bool { return p.ended() || strings.Contains(p.stderr.String(), text) }) || !strings.Contains(p.stderr.String(), text) {
		p.t.Fatalf("%v does not log %q:\n%s", p.cmd.Args[1:], text, &p.stderr)
	}
	return p
}

func (p *process) ended() bool {
	select {
	case <-p.done:
		return true
	default:
		return false
	}
}

func eventually(t testing.TB, holds func() bool) bool {
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	for !holds() && ctx.Err() == nil {
		time.Sleep(2 * time.Millisecond)
	}
	return holds()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func value[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func example(t testing.TB, name string) string {
	dir := t.TempDir()
	must(t, scenarios.Extract(name, dir))
	return dir
}

// lorry returns the command that runs the Python example.
func lorry(t testing.TB) string {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip("there is no python3")
	}
	return "python3 '" + value(filepath.Abs("../../../examples/objective/lorry.py")) + "'"
}

var ports = struct {
	sync.Mutex
	next int
}{next: 12000 + os.Getpid()%40*400}

// freeURL picks a port, and that of its cluster route, below the range that the
// kernel hands out, so that nobody takes it while a broker restarts.
func freeURL() string {
	ports.Lock()
	defer ports.Unlock()
	free := func(port int) bool {
		l, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
		return err == nil && l.Close() == nil
	}
	for ports.next++; !free(ports.next) || !free(ports.next+2000); {
		ports.next++
	}
	return fmt.Sprint("tls://127.0.0.1:", ports.next)
}

// deployment is the kits of a scenario.
type deployment struct {
	t              testing.TB
	scenario, kits string
	urls           []string
	shop           *schedule.Shop
}

func deploy(t testing.TB, scenario string, nodes int, flags ...string) *deployment {
	d := &deployment{t: t, scenario: scenario, kits: t.TempDir(), shop: loadPublic(scenario)}
	for range nodes {
		d.urls = append(d.urls, freeURL())
	}
	parley(t, append([]string{"init", scenario, "--out", d.kits, "--broker-url", strings.Join(d.urls, ",")}, flags...)...).exits(0)
	return d
}

func loadPublic(scenario string) *schedule.Shop {
	return value(scenarios.LoadPublic(filepath.Join(scenario, scenarios.PublicFile)))
}

func (d *deployment) kit(party string) string {
	if slices.Contains(d.shop.Consumers, party) {
		return filepath.Join(d.kits, "consumers", party)
	}
	return filepath.Join(d.kits, party)
}

func (d *deployment) start(party string, flags ...string) *process {
	command := party
	if slices.Contains(d.shop.Consumers, party) {
		command = "consumer"
	}
	return parley(d.t, append([]string{command, d.kit(party)}, flags...)...)
}

func (d *deployment) startConsumers(flags ...string) (all []*process) {
	for _, name := range d.shop.Consumers {
		all = append(all, d.start(name, flags...))
	}
	return all
}

// result returns a party's copy, verified against the keys in its own kit.
func (d *deployment) result(party string) *agreement.Result {
	d.t.Helper()
	path := filepath.Join(d.kit(party), "out", agreement.File)
	parley(d.t, "verify", d.scenario, path, "--keys", d.kit(party)).exits(0)
	return value(agreement.Read(path))
}

// undisturbed returns the schedule of parley run.
func undisturbed(t testing.TB, scenario string, flags ...string) []schedule.Row {
	t.Helper()
	run := parley(t, append([]string{"run", scenario, "--json"}, flags...)...).exits(0)
	return value(agreement.Parse([]byte(run.stdout.String()))).Schedule
}

func sameSchedule(t testing.TB, got, want []schedule.Row) {
	t.Helper()
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Fatalf("the schedule differs:\n%v\nwant\n%v", got, want)
	}
}

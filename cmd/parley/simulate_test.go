package main

import (
	"bytes"
	"context"
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/internal/trials/customer"
	"github.com/parley/parley/internal/trials/trial"
	"github.com/parley/parley/scenarios"
)

func TestASimulatedCustomerFaresOverNATSAsInAnExperiment(t *testing.T) {
	t.Parallel()
	costs := map[string]bool{}
	for _, behaviour := range []string{"truthful", "noisy:1", "random", "exaggerating", "vetoing", "colluding"} {
		s := newSandbox(t)
		first, second := []string{"--as", behaviour}, []string{"--as", "truthful"}
		if behaviour == "colluding" {
			first = append(first, "--partner", filepath.Join(s.scenario, "consumers", "c1.yaml"))
			second = []string{"--as", behaviour, "--partner", filepath.Join(s.scenario, "consumers", "c0.yaml")}
		}
		shop, c0, c1 := s.start(t, "jobshop", "jobshop"), s.start(t, "simulate", "consumers/c0", first...), s.start(t, "simulate", "consumers/c1", second...)
		shop(0)
		for c, printed := range []string{c0(0), c1(0)} {
			want := " is " + plainNumber(s.trueCosts(t, behaviour)[c]) + ". No other party"
			if costs[want] = true; !strings.Contains(printed, want) {
				t.Errorf("%s: consumer %d printed\n%s\nwant %q", behaviour, c, printed, want)
			}
		}
	}
	if len(costs) <= 2 {
		t.Error("no behaviour changed the outcome, so this scenario shows nothing")
	}
}

func TestADroppingCustomerLeavesARealNegotiation(t *testing.T) {
	t.Parallel()
	s := newSandbox(t)
	dropping, staying := s.start(t, "simulate", "consumers/c0", "--as", "dropping:500"), s.start(t, "consumer", "consumers/c1")
	shop := s.start(t, "jobshop", "jobshop", "--on-absent", "continue", "--patience", "4s")
	if printed := dropping(1) + shop(0) + staying(0); !strings.Contains(printed, "dropped out") || !strings.Contains(printed, "not bound by it: c0") {
		t.Errorf("they printed\n%s", printed)
	}
}

func TestSimulateRefusesAPartnerThatDoesNotFit(t *testing.T) {
	t.Parallel()
	s := newSandbox(t)
	if printed := s.start(t, "simulate", "consumers/c0", "--as", "colluding")(2); !strings.Contains(printed, "needs its partner's private file") {
		t.Errorf("it printed\n%s", printed)
	}
	s.start(t, "consumer", "consumers/c1")
	s.start(t, "jobshop", "jobshop")
	stranger := "../../scenarios/examples/tiny/consumers/acme.yaml"
	if printed := s.start(t, "simulate", "consumers/c0", "--as", "colluding", "--partner", stranger)(2); !strings.Contains(printed, `"acme" has no job`) {
		t.Errorf("it printed\n%s", printed)
	}
}

// sandbox is a small scenario with kits and a broker.
type sandbox struct {
	scenario string
	broker   *brokertest.Broker
}

func newSandbox(t *testing.T) sandbox {
	scenario, kits := filepath.Join(t.TempDir(), "scenario"), t.TempDir()
	startLogged(t, "generate", "--jobs", "6", "--machines", "2", "--consumers", "2", "--objective", "weighted-completion", "--out", scenario).succeed(t)
	startLogged(t, "init", scenario, "--out", kits, "--broker-url", "tls://127.0.0.1:0").succeed(t)
	return sandbox{scenario, brokertest.Serve(t, kits)}
}

// start starts a party. The function returned waits for it to exit with a status, and gives all that it printed.
func (s sandbox) start(t *testing.T, command, kit string, args ...string) func(status int) string {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	cmd := exec.CommandContext(ctx, "parley", append([]string{command, filepath.Join(s.broker.Dir, kit), "--broker-url", s.broker.URL()}, args...)...)
	var printed bytes.Buffer
	cmd.Stdout, cmd.Stderr = &printed, &printed
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cancel(); _ = cmd.Wait() }) // it may have been waited for
	return func(status int) string {
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != status {
			t.Fatalf("%v: %v, want status %d\n%s", cmd.Args, err, status, &printed)
		}
		return printed.String()
	}
}

func (s sandbox) trueCosts(t *testing.T, text string) []float64 {
	scenario, badScenario := scenarios.Load(s.scenario)
	behaviour, badBehaviour := customer.Parse(text)
	if err := errors.Join(badScenario, badBehaviour); err != nil {
		t.Fatal(err)
	}
	job := trial.Job{Setting: trial.Setting{Mechanism: trial.Ladder, Customer: behaviour, Seed: 1, Effort: 1}, Scenario: trial.Plain(scenario)}
	result, err := job.Run(t.Context(), trial.Builtin())
	if err != nil {
		t.Fatal(err)
	}
	return result.Winner
}

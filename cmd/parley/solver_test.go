package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/parley/parley/agents"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/testing/brokertest"
)

func TestKillingASolverLosesNoAnswer(t *testing.T) {
	const path = "../../agents/examples/parallel-machines.yaml"
	solver, client := brokertest.Member(broker.Solver, "solver"), brokertest.Member(broker.Client, "acme")
	b := brokertest.Start(t, solver, client)
	working := make(chan *os.Process, 10)
	for range 2 {
		startSolverProcess(t, working, filepath.Join(b.Dir, solver.Folder()), b.URL())
	}

	var stdout, stderr bytes.Buffer
	solve := exec.CommandContext(t.Context(), "parley", "solve", path, "--json", "--kit", filepath.Join(b.Dir, client.Folder()), "--broker-url", b.URL())
	solve.Stdout, solve.Stderr = &stdout, &stderr
	solved := make(chan error, 1)
	go func() { solved <- solve.Run() }()
	select {
	case victim := <-working:
		if err := victim.Kill(); err != nil {
			t.Fatal(err)
		}
	case err := <-solved:
		t.Fatalf("solve ended before a solver began: %v\n%s", err, &stderr)
	}
	if err := <-solved; err != nil || !strings.Contains(stderr.String(), "lost the solver") {
		t.Fatalf("solve should lose one solver and succeed: %v\n%s", err, &stderr)
	}

	var got agents.Answer
	if err := json.Unmarshal(stdout.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if want := solveHere(t, path); !reflect.DeepEqual(&got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// startSolverProcess sends the process to working each time that it begins on a problem.
func startSolverProcess(t *testing.T, working chan<- *os.Process, kit, url string) {
	cmd := exec.CommandContext(t.Context(), "parley", "solver", kit, "--broker-url", url)
	log, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // it is killed, here or by the test
	go func() {
		for lines := bufio.NewScanner(log); lines.Scan(); {
			if strings.Contains(lines.Text(), `"solving"`) {
				working <- cmd.Process
			}
		}
	}()
}

func solveHere(t *testing.T, path string) *agents.Answer {
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	problem, err := agents.Parse(path, file)
	if err != nil {
		t.Fatal(err)
	}
	answer, err := problem.Solve(t.Context(), agents.Options{Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

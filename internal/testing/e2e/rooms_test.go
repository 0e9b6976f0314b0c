package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/protocol"
)

const smallProblem = "../../../agents/examples/slack-due-date.yaml"

// parleyProgram starts today's binary or the released one.
type parleyProgram func(t *testing.T, args ...string) *process

func today(t *testing.T, args ...string) *process { return parley(t, args...) }

// addRival returns the kits of a second room on the deployment's broker.
func (d *deployment) addRival(t *testing.T, program parleyProgram) string {
	kits := t.TempDir()
	program(t, "init", d.scenario, "--out", kits, "--broker-kit", d.kit("broker"), "--room", "rival").exits(0)
	return kits
}

func (d *deployment) eachRoomUsesItsOwnSolver(t *testing.T, rivalKits string, asSolver, asClient parleyProgram) {
	rivalSolver := asSolver(t, "solver", filepath.Join(rivalKits, "solver")).logs("the solver is up")
	client := asClient(t, "solve", smallProblem, "--kit", d.kit("acme")).logs("waiting for a solver")
	ownSolver := asSolver(t, "solver", d.kit("solver"))
	client.exits(0)
	ownSolver.logs("solving")
	rivalSolver.neverLogged("solving")

	asClient(t, "solve", smallProblem, "--kit", filepath.Join(rivalKits, "jobshop")).exits(0)
	rivalSolver.logs("rival~jobshop")
	ownSolver.neverLogged("rival~jobshop")
}

func TestASolversKitHearsNothingOfAnotherRoom(t *testing.T) {
	t.Parallel()
	for name, serve := range map[string]func(*deployment){
		"parley broker": func(d *deployment) { d.start("broker") },
		"nats-server":   func(d *deployment) { d.ownNATS(installedNATS, "") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "tiny"), 1)
			rivalKits := d.addRival(t, today)
			serve(d)
			conn, _, err := value(broker.OpenKit(filepath.Join(rivalKits, "solver"))).Connect(t.Context())
			must(t, err)
			defer conn.Close()
			heard := value(conn.SubscribeSync(protocol.Root + ".solve.>"))
			must(t, conn.Flush())

			d.eachRoomUsesItsOwnSolver(t, rivalKits, today, today)
			// The other room asked first, so this is one of its requests if any came through.
			if first := value(heard.NextMsg(hang)).Subject; first != protocol.SolveSubject("rival~jobshop~jobshop", protocol.SolveOpen, "slack-due-date") {
				t.Errorf("the rival's solver heard %s", first)
			}
		})
	}
}

func TestASolverTurnsAwayAnotherRoomThatSharesItsAccount(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	rivalKits := d.addRival(t, today)
	betweenAccounts := regexp.MustCompile(`\]\s*\}\s*"PARLEY_rival": \{\s*users: \[`)
	overwrite(t, betweenAccounts.ReplaceAllString(fileText(d.kit("broker"), "users.conf"), ""), d.kit("broker"), "users.conf")
	d.ownNATS(newestNATS, "")
	d.eachRoomUsesItsOwnSolver(t, rivalKits, today, today)
}

func TestReleasedSolversAndClientsKeepToTheirRoom(t *testing.T) {
	t.Parallel()
	if os.Getenv("PARLEY_RELEASED") == "" {
		t.Skip("PARLEY_RELEASED names no binary; .ci/released runs this test")
	}
	for name, programs := range map[string]struct{ broker, solver parleyProgram }{
		"only the broker is new":   {today, released},
		"only the solvers are new": {released, today},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := &deployment{t: t, scenario: example(t, "tiny"), kits: t.TempDir()}
			d.shop = loadPublic(d.scenario)
			released(t, "init", d.scenario, "--out", d.kits, "--broker-url", freeURL()).exits(0)
			rivalKits := d.addRival(t, released)
			programs.broker(t, "broker", d.kit("broker"))
			d.eachRoomUsesItsOwnSolver(t, rivalKits, programs.solver, released)
		})
	}
}

package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestPartiesRedialWhenTheServerLowersItsPayloadLimit(t *testing.T) {
	t.Parallel()
	scenario := example(t, "tiny")
	d := deploy(t, scenario, 1)
	server := d.ownNATS(newestNATS, "")
	flags := []string{"--rounds", "5", "--blind"}
	parties := []*process{
		d.start("acme").logs("waiting for the job shop"),
		d.start("jobshop", flags...).logs("inviting"),
	}
	// The parties that are connected do not learn of it, and even a signature is longer.
	d.configureNATS("max_payload: 64")
	server.reloads()
	d.start("borg")
	d.start("tally")
	for _, party := range parties {
		party.exits(0, "starting again", "Maximum Payload Violation").neverLogged("revoked")
	}
	sameSchedule(t, d.result("acme").Schedule, undisturbed(t, scenario, flags...))
}

func TestTheShopRedialsAtTheLastSteps(t *testing.T) {
	t.Parallel()
	// After acme's approval the shop still has to collect a signature; after its own, to hand out the result.
	for _, approver := range []string{"acme", "jobshop"} {
		t.Run(approver, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "tiny"), 1)
			server := d.ownNATS(newestNATS, "")
			flags := map[string][]string{"jobshop": {"--rounds", "5"}}
			flags[approver] = append(flags[approver], "--approve")
			parties := map[string]*process{}
			for _, party := range d.shop.Parties() {
				parties[party] = d.start(party, flags[party]...)
			}
			parties[approver].logs(asks)
			d.configureNATS("max_payload: 256") // enough for a signature, but not for a schedule
			server.reloads()
			d.answer("approve", approver).exits(0)
			parties["jobshop"].exits(0, "Maximum Payload Violation", "every party has its copy").neverLogged("revoked")
			parties["acme"].exits(0)
		})
	}
}

func TestASolverRedialsWhenTheServerLowersItsPayloadLimit(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	server := d.ownNATS(newestNATS, "")
	solver := d.start("solver").logs("the solver is up")
	d.configureNATS("max_payload: 1024")
	server.reloads()
	parley(t, "solve", smallProblem, "--kit", d.kit("acme")).exits(0)
	solver.logs("Maximum Payload Violation")

	// This limit it does learn of, as it reconnects.
	server.kill()
	d.ownNATS(newestNATS, "max_payload: 512")
	parley(t, "solve", smallProblem, "--kit", d.kit("acme")).exits(0)
}

func TestAReplacedCertificateIsNamedAndTheNewOneTakenUp(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	server := d.start("broker")
	atAcme := copyOf(t, d.kit("acme"))
	acme := parley(t, "consumer", atAcme).logs("waiting for the job shop")
	for _, name := range []string{"broker.crt", "broker.key"} {
		must(t, os.Remove(filepath.Join(d.kit("broker"), name)))
	}
	d.initAgain()
	server.restart()
	acme.logs("not the broker that this kit trusts").logs(filepath.Join(atAcme, "broker.crt"))

	must(t, os.Rename(filepath.Join(d.kit("acme"), "broker.crt"), filepath.Join(atAcme, "broker.crt")))
	d.start("borg")
	d.reachAgreement()
	acme.exits(0, "reconnected")
}

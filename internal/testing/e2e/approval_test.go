package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/agreement"
)

// asks is what an agent says of each proposal that it puts to a person.
const asks = "A proposal waits for your approval"

func (d *deployment) answer(verdict, party string, flags ...string) *process {
	return parley(d.t, append([]string{verdict, d.kit(party)}, flags...)...)
}

func (d *deployment) outFile(party, name string) string {
	return filepath.Join(d.kit(party), "out", name)
}

func (d *deployment) proposalCode(party string) string {
	page := value(os.ReadFile(d.outFile(party, "proposal.html")))
	return string(regexp.MustCompile(`Its code is (\w+)`).FindSubmatch(page)[1])
}

// lacks demands that none of the parties has any of the files.
func (d *deployment) lacks(parties []string, names ...string) {
	d.t.Helper()
	for _, party := range parties {
		for _, name := range names {
			if _, err := os.Stat(d.outFile(party, name)); err == nil {
				d.t.Errorf("%s has a %s", party, name)
			}
		}
	}
}

func (p *process) asked(times int) {
	p.t.Helper()
	if got := strings.Count(p.stderr.String(), asks); got != times {
		p.t.Errorf("%v asks %d times, want %d:\n%s", p.cmd.Args[1:], got, times, &p.stderr)
	}
}

func TestApprovalOutlastsPatienceAndEveryRestart(t *testing.T) {
	t.Parallel()
	const patience = 2 * time.Second
	d := deploy(t, example(t, "tiny"), 1)
	out := t.TempDir()
	server := d.start("broker")
	acme := d.start("acme", "--approve", "--out", out).logs("waiting for the job shop")
	borg := d.start("borg").logs("waiting for the job shop")
	d.answer("approve", "acme").exits(1, "no proposal is waiting")
	shop := d.start("jobshop", "--rounds", "20", "--patience", patience.String()).logs("acme is waiting for a person")
	acme.logs(asks)
	proposal := value(agreement.Read(filepath.Join(out, agreement.ProposalFile)))
	page := string(value(os.ReadFile(filepath.Join(out, "proposal.html"))))
	if !strings.Contains(page, "Not yet signed") || !strings.Contains(page, "parley approve "+d.kit("acme")) || len(proposal.Signatures) > 0 {
		t.Error("the proposal does not say that it is unsigned, or how to answer")
	}
	time.Sleep(4 * patience)

	acme.kill()
	time.Sleep(2 * patience)
	acme = acme.restart().logs(asks)

	borg = borg.restart().logs("waiting for the job shop")
	shop = shop.restart().logs("signing")
	borg.logs("joined")

	server.kill()
	time.Sleep(2 * patience)
	server.restart()
	shop.logs("reconnected")

	// The answer comes while both the agent and the shop are down.
	acme.kill()
	shop.kill()
	d.answer("approve", "acme").exits(0, "Approved", "axle")
	d.answer("decline", "acme").exits(1, "already been approved")
	shop = shop.restart().logs("inviting")
	time.Sleep(2 * patience)
	acme.restart().exits(0).asked(0)
	shop.exits(0)
	borg.exits(0)
	sameSchedule(t, d.result("borg").Schedule, proposal.Schedule)
	if left := value(filepath.Glob(filepath.Join(out, "proposal.*"))); len(left) > 0 {
		t.Errorf("%v are left", left)
	}
}

func TestADeclineEndsBothSidesAndARerunAsksAgain(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	acme := d.start("acme", "--approve")
	borg := d.start("borg")
	shop := d.start("jobshop", "--rounds", "20", "--approve").logs(asks)
	acme.logs(asks)
	d.answer("decline", "acme").exits(0, "Declined")
	acme.exits(1, "declined")
	shop.exits(1, `"acme"`, "declined")
	d.lacks(d.shop.Parties(), agreement.File, agreement.ProposalFile, "proposal.html")
	d.answer("approve", "jobshop").exits(1, "withdrawn")

	acme = acme.restart()
	shop = shop.restart().logs(asks)
	acme.logs(asks)
	d.answer("decline", "jobshop").exits(0)
	shop.exits(1, "the job shop has declined")
	d.lacks(d.shop.Parties(), agreement.File)

	// A shop that is stopped can be answered before it is back.
	shop.restart().logs(asks).kill()
	d.answer("approve", "jobshop").exits(0)
	d.answer("approve", "acme").exits(0)
	shop.restart().exits(0).asked(0)
	acme.exits(0).asked(1)
	borg.exits(0)
	d.result("acme")
}

func TestTheShopGoesOnWithoutADeclinerAndAsksNobodyTwice(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "demo"), 1)
	d.start("broker")
	consumers := d.startConsumers("--approve")
	shop := d.start("jobshop", "--rounds", "20", "--on-absent", "continue", "--approve").logs(asks)
	for _, consumer := range consumers {
		consumer.logs(asks)
	}
	d.answer("approve", "aerlo").exits(0)
	d.answer("approve", "jobshop").exits(0)
	d.answer("decline", "brimwell").exits(0)
	consumers[1].exits(1, "declined")
	d.answer("approve", "corvane").exits(0)

	shop.exits(0, "Absent, and not bound by it: brimwell").asked(1)
	consumers[0].exits(0).asked(1)
	consumers[2].exits(0).asked(1)
	if r := d.result("aerlo"); !slices.Equal(r.Absent, []string{"brimwell"}) || len(r.Signatures) != 3 {
		t.Errorf("absent %v, %d signatures", r.Absent, len(r.Signatures))
	}
	d.lacks([]string{"brimwell"}, agreement.File, agreement.ProposalFile)
}

func TestASwappedProposalNeedsItsCode(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	acme := d.start("acme", "--approve")
	d.start("borg")
	shop := d.start("jobshop", "--rounds", "20", "--out", t.TempDir()).logs("acme is waiting for a person")
	first := d.proposalCode("acme")
	shop.kill()

	shop = d.start("jobshop", "--rounds", "20", "--seed", "2")
	acme.logs("It replaces one that nobody answered")
	d.answer("approve", "acme").exits(1, "give its code with --code")
	d.answer("approve", "acme", "--code", first).exits(1, "is not the code")
	eventually(t, func() bool {
		_, err := os.Stat(d.outFile("acme", agreement.ProposalFile))
		return err == nil
	})
	d.answer("approve", "acme", "--code", d.proposalCode("acme")).exits(0)
	shop.exits(0)
	if r := d.result("acme"); r.Seed != 2 {
		t.Errorf("acme signed the schedule of seed %d", r.Seed)
	}
}

func TestTheShopStopsWaitingForAPersonInTheEnd(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("acme", "--approve").logs("waiting for the job shop")
	d.start("borg").logs("waiting for the job shop")
	d.start("jobshop", "--rounds", "20", "--patience", "3s", "--approval-patience", "4s").exits(1, `"acme": nobody has approved its proposal in 4s`)
	d.answer("approve", "broker").exits(2)
}

func TestCtrlCEndsTheWaitForApproval(t *testing.T) {
	t.Parallel()
	scenario := example(t, "tiny")
	d := deploy(t, scenario, 1)
	d.start("broker")
	d.startConsumers()
	shop := d.start("jobshop", "--rounds", "20", "--approve").logs(asks)
	must(t, shop.cmd.Process.Signal(os.Interrupt))
	shop.exits(1, "interrupted", "the same command resumes")
	d.answer("approve", "jobshop", "--code", d.proposalCode("jobshop")).exits(0)
	shop.restart().exits(0).asked(0)

	// A run's kits are gone once it ends, so nothing may be left that asks for an answer.
	out := t.TempDir()
	run := parley(t, "run", scenario, "--rounds", "20", "--approve", "--out", out).logs(asks)
	must(t, run.cmd.Process.Signal(os.Interrupt))
	run.exits(1, "interrupted")
	if left := value(filepath.Glob(filepath.Join(out, "proposal.*"))); len(left) > 0 {
		t.Errorf("%v are left", left)
	}
}

func TestAnotherConsumerMayRestartWhileAPersonDecides(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	acme := d.start("acme", "--approve")
	borg := d.start("borg")
	shop := d.start("jobshop", "--rounds", "20")
	acme.logs(asks)
	borg = borg.restart().logs("waiting for the job shop")
	d.answer("approve", "acme").exits(0)
	shop.exits(0, "every party has its copy")
	borg.exits(0)
	d.result("borg")
}

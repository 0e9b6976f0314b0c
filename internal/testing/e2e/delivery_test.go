package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheShopRemembersWhoHasConfirmed(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	// borg can sign, but a file is in the way of its copy.
	obstacle := d.outFile("borg", "agreements")
	must(t, os.Mkdir(filepath.Dir(obstacle), 0o755))
	overwrite(t, "", obstacle)
	acme := d.start("acme")
	borg := d.start("borg")
	shop := d.start("jobshop", "--rounds=5")
	shop.exits(0, "borg has not confirmed its copy")
	acme.exits(0)
	first := d.result("acme")

	borg.exits(2, obstacle)
	must(t, os.Remove(obstacle))
	borg = borg.restart()
	shop.restart().exits(0, "already signed", "every party has its copy").neverLogged("acme has not confirmed")
	borg.exits(0)
	if got := d.result("borg").Negotiation; got != first.Negotiation {
		t.Fatalf("borg has the result of %s, not of %s", got, first.Negotiation)
	}

	d.startConsumers()
	d.reachAgreement()
	if d.result("acme").Negotiation == first.Negotiation {
		t.Error("the next negotiation handed out the old agreement")
	}
}

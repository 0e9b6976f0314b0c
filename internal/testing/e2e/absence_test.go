package e2e

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
)

func TestALateConsumerIsToldThatItIsAbsent(t *testing.T) {
	t.Parallel()
	isLate := func(kits, mode string) func(*testing.T) {
		return func(t *testing.T) {
			d := deploy(t, example(t, "tiny"), 1, kits)
			d.start("broker")
			d.start("tally").logs("waiting for the job shop")
			d.start("acme").logs("waiting for the job shop")
			shop := d.start("jobshop", mode, "--rounds=5", "--patience=4s", "--on-absent=continue", "--approve").logs("going on without borg")
			d.start("borg").exits(1, "went on without this consumer")
			serving := d.start("borg", "--serve").logs("went on without this consumer")
			shop.logs(asks)
			d.answer("approve", "jobshop").exits(0)
			shop.exits(0)
			if serving.ended() {
				t.Errorf("a serving consumer has stopped:\n%s", &serving.stderr)
			}
		}
	}
	sideBySide(t, map[string]func(*testing.T){
		"open":               isLate("--discreet=false", "--blind=false"),
		"discreet and blind": isLate("--discreet", "--blind"),
	})
}

func TestTheOthersAreToldThatAPartyDeclined(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
	acme := d.start("acme")
	borg := d.start("borg")
	shop := d.start("jobshop", "--rounds=20").exits(1, "declined")
	acme.exits(1)
	borg.logs("a party declined")

	overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
	acme.restart()
	shop.restart().exits(0)
	borg.exits(0)
}

func TestAReusedOutSetsFormerConsumersAside(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(out, "consumers", "drafts"), 0o755))
	var signedByBorg []string
	for range 2 {
		scenario := mondaysShop(t)
		_, first := run(t, scenario, out, "--rounds=5")
		signedByBorg = append(signedByBorg, first.Negotiation)
		overwrite(t, strings.Replace(mondaysOrders, "  - {name: zq7-bolt", "# ", 1), scenario, "public.yaml")
		run(t, scenario, out, "--rounds=5", "--from", out, "--now=1")
		parley(t, "verify", scenario, filepath.Join(out, "consumers", "acme"), "--chain").exits(0, "Before it, "+first.Negotiation)
	}

	var left []string
	for _, entry := range value(os.ReadDir(filepath.Join(out, "consumers"))) {
		left = append(left, entry.Name())
	}
	if !slices.Equal(left, []string{"acme", "drafts"}) {
		t.Fatalf("the consumers are %v", left)
	}
	for i, folder := range []string{"borg-1", "borg"} {
		if kept := value(agreement.Read(filepath.Join(out, "former-consumers", folder, agreement.File))); kept.Negotiation != signedByBorg[i] {
			t.Errorf("%s holds %s, not %s", folder, kept.Negotiation, signedByBorg[i])
		}
	}
}

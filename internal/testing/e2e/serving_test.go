package e2e

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAServingConsumerReadsItsPrivateFileAnew(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.startConsumers("--serve")
	d.reachAgreement()
	first := d.result("borg").Schedule

	// No schedule meets this limit. It holds in the next negotiation, and once it is eased, that one goes on.
	overwrite(t, axleBy4, d.kit("acme"), "acme.yaml")
	d.start("jobshop", "--rounds=20").exits(1, `consumer "acme": it has declined`)
	overwrite(t, axleBy5, d.kit("acme"), "acme.yaml")
	d.start("jobshop", "--rounds=20").exits(0)
	if before, after := completion(first, "axle"), completion(d.result("borg").Schedule, "axle"); after != 5 {
		t.Errorf("the axle was complete at %v, and with a limit of 5 it is at %v", before, after)
	}
}

func TestAServingConsumerReadsItsKeysAnew(t *testing.T) {
	t.Parallel()
	for mode, renewed := range map[string][]string{"--blind=false": {"jobshop"}, "--blind": {"jobshop", "tally"}} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "tiny"), 1)
			d.start("broker")
			for _, consumer := range d.startConsumers("--serve", mode) {
				consumer.logs("waiting for the job shop")
			}
			for _, party := range renewed {
				parley(t, "revoke", d.kit("broker"), party).exits(0)
				must(t, os.Remove(filepath.Join(d.kit(party), "identity.seed")))
				parley(t, "keygen", d.kit(party)).exits(0)
			}
			d.initAgain()
			d.start("tally")
			d.reachAgreement(mode)
			sameSchedule(t, d.result("acme").Schedule, d.result("jobshop").Schedule)
		})
	}
}

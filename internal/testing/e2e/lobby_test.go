package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parley/parley/agreement"
)

func TestAConsumerRefusesWhatItDoesNotExpect(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	d, other := deploy(t, scenario, 1), filepath.Join(example(t, "tiny"), "public.yaml")
	stranger := strings.TrimSpace(parley(t, "keygen", t.TempDir()).exits(0).stdout.String())
	d.start("broker")
	d.start("tally", "--serve")
	d.start("brimwell", "--serve")
	d.start("corvane", "--serve")
	for _, c := range []struct{ consumer, shop, says, hears string }{
		{"--expect=" + other, "--blind=false", "not the expected", "expects another public problem"},
		{"--blind", "--blind=false", "insists on a blind one", "only in a blind negotiation"},
		{"--tally-key=" + stranger, "--blind", "not the trusted", "does not know the key"},
	} {
		consumer := d.start("aerlo", c.consumer)
		d.start("jobshop", c.shop).exits(1, `consumer "aerlo"`, c.hears)
		consumer.exits(1, c.says)
	}
	consumer := d.start("aerlo", "--blind", "--expect", filepath.Join(scenario, "public.yaml"))
	d.start("jobshop", "--blind", "--rounds", "20").exits(0)
	consumer.exits(0, "The cost to aerlo", "The report is "+filepath.Join(d.kit("aerlo"), "out", "report.html"))
}

func TestTheSameCommandNegotiatesAnewOnceAllHaveTheirCopies(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	d.start("jobshop", "--seed=9", "--patience=1ms").exits(1) // a checkpoint with no progress in it blocks nothing
	d.startConsumers("--serve")
	d.start("jobshop").exits(0)
	first := d.result("acme")
	d.start("jobshop").exits(0)
	if d.result("acme").Negotiation == first.Negotiation {
		t.Error("the first agreement was handed out again, though a private file might have changed")
	}
}

func TestOneBrokerCarriesSeveralNegotiations(t *testing.T) {
	t.Parallel()
	scenario, tiny, kits := example(t, "demo"), example(t, "tiny"), t.TempDir()
	d := deploy(t, scenario, 1)
	d.start("broker").logs("is up")
	d.startConsumers("--serve")
	shops, outs := map[string]*process{}, map[string]string{}
	for _, seed := range []string{"1", "2"} {
		outs[seed] = t.TempDir()
		shops[seed] = d.start("jobshop", "--rounds", "150", "--seed", seed, "--out", outs[seed])
	}

	// Another shop and its customers join the running broker, in a room of their own.
	parley(t, "init", tiny, "--out", kits, "--broker-kit", d.kit("broker"), "--room", "second").exits(0)
	for _, kit := range value(filepath.Glob(filepath.Join(kits, "consumers", "*"))) {
		parley(t, "consumer", kit)
	}
	parley(t, "jobshop", filepath.Join(kits, "jobshop")).exits(0, "signed")

	for seed, shop := range shops {
		shop.exits(0)
		got := value(agreement.Read(filepath.Join(outs[seed], agreement.File)))
		sameSchedule(t, got.Schedule, undisturbed(t, scenario, "--rounds", "150", "--seed", seed))
	}
	if copies := value(filepath.Glob(filepath.Join(d.kit("aerlo"), "out", "result*.json"))); len(copies) != 2 {
		t.Errorf("a consumer keeps %v of two agreements", copies)
	}
}

func TestPartiesBringTheirOwnKeysAndFiles(t *testing.T) {
	t.Parallel()
	scenario, public, home := example(t, "demo"), t.TempDir(), t.TempDir()
	must(t, os.Rename(filepath.Join(scenario, "public.yaml"), filepath.Join(public, "public.yaml")))
	key := strings.TrimSpace(parley(t, "keygen", home).exits(0).stdout.String())
	d := &deployment{t: t, scenario: public, kits: t.TempDir(), shop: loadPublic(public)}
	parley(t, "init", public, "--out", d.kits, "--broker-url", freeURL(), "--key", "aerlo="+key).exits(0, "identity.seed and aerlo.yaml")

	d.start("aerlo").exits(2, "identity.seed")
	must(t, os.Rename(filepath.Join(home, "identity.seed"), filepath.Join(d.kit("aerlo"), "identity.seed")))
	d.start("aerlo").exits(2, "aerlo.yaml")
	for _, name := range d.shop.Consumers {
		must(t, os.Rename(filepath.Join(scenario, "consumers", name+".yaml"), filepath.Join(d.kit(name), name+".yaml")))
	}
	must(t, os.Rename(filepath.Join(scenario, "jobshop.yaml"), filepath.Join(d.kit("jobshop"), "jobshop.yaml")))
	d.start("broker")
	consumers := d.startConsumers("--serve")
	d.start("jobshop", "--rounds", "20").exits(0)
	if got := d.result("aerlo").Keys["aerlo"]; got != key {
		t.Errorf("aerlo signed with %s, not its own %s", got, key)
	}

	parley(t, "revoke", d.kit("broker"), "aerlo").exits(0)
	consumers[0].exits(1, "revoked")
	d.start("aerlo").exits(1, "revoked")
	if consumers[1].ended() {
		t.Error("revoking one consumer stopped another")
	}
}

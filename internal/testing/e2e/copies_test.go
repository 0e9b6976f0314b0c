package e2e

import (
	"os"
	"slices"
	"testing"
)

const twoCopies = "two copies of it are running"

func TestASecondConsumerOnOneKitIsRefused(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1)
	d.start("broker")
	must(t, os.Chmod(d.kit("acme"), 0o500))
	t.Cleanup(func() { must(t, os.Chmod(d.kit("acme"), 0o700)) })
	files := len(value(os.ReadDir(d.kit("acme"))))
	first := d.start("acme", "--out", t.TempDir()).logs("waiting for the job shop")
	d.start("acme", "--out", t.TempDir()).exits(2, d.kit("acme"), "in use by another consumer")
	if len(value(os.ReadDir(d.kit("acme")))) != files { // which root could do
		t.Error("the consumer wrote to a read-only kit")
	}

	first = first.restart()
	d.start("borg")
	d.reachAgreement()
	first.exits(0)
}

// secondCopy starts a consumer as if on another machine, with other wishes.
func (d *deployment) secondCopy(consumer string) *process {
	kit := copyOf(d.t, d.kit(consumer))
	overwrite(d.t, "objective: makespan\n", kit, consumer+".yaml")
	return parley(d.t, "consumer", kit).logs("waiting for the job shop")
}

func TestTheShopNoticesASecondCopyInTheLobby(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "tiny"), 1, "--discreet")
	d.start("broker")
	d.start("tally")
	d.startConsumers()[0].logs("waiting for the job shop")
	d.secondCopy("acme")
	d.start("jobshop", "--blind").exits(1, `consumer "acme": `+twoCopies)
	d.lacks(d.shop.Parties(), "result.json")
}

func TestASecondCopyLeavesNoTraceInTheSchedule(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	const rounds = "--rounds=80"
	// The shop's link keeps the search going until the copy is up.
	begin := func(t *testing.T, flags ...string) (d *deployment, shop, second *process) {
		d = deploy(t, scenario, 1)
		d.blurAsRunDoes()
		d.start("broker").logs("is up")
		d.startConsumers()
		slow := layCable(t, d.urls[0], cableTraits{bitsPerSecond: crawl})
		shop = d.start("jobshop", append(flags, rounds, slow.flag())...).logs("walking")
		return d, shop, d.secondCopy("brimwell")
	}
	sideBySide(t, map[string]func(*testing.T){
		"stop": func(t *testing.T) {
			d, shop, second := begin(t)
			shop.exits(1, `consumer "brimwell": `+twoCopies)
			second.kill()
			d.start("jobshop", rounds).exits(0).neverLogged("resuming")
			sameSchedule(t, d.result("brimwell").Schedule, undisturbed(t, scenario, rounds))
		},
		"continue": func(t *testing.T) {
			d, shop, second := begin(t, "--on-absent=continue")
			shop.exits(0, twoCopies, "starts afresh")
			second.exits(1, "went on without this consumer")
			got := d.result("aerlo")
			if !slices.Equal(got.Absent, []string{"brimwell"}) {
				t.Errorf("absent are %v", got.Absent)
			}

			d.start("aerlo").logs("waiting for the job shop")
			d.start("corvane").logs("waiting for the job shop")
			d.start("brimwell", "--blind") // which refuses in the lobby
			d.start("jobshop", rounds, "--on-absent=continue").exits(0)
			sameSchedule(t, got.Schedule, d.result("jobshop").Schedule)
		},
	})
}

func TestTheShopNoticesASecondCopyOfAReleasedConsumer(t *testing.T) {
	t.Parallel()
	d := deployReleased(t, example(t, "tiny"))
	for _, kit := range []string{d.kit("acme"), d.kit("acme"), d.kit("borg")} {
		released(t, "consumer", kit).logs("waiting for the job shop")
	}
	d.start("jobshop").exits(1, `consumer "acme": `+twoCopies)
}

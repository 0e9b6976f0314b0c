package e2e

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parley/parley/schedule"
)

var kills = flag.Int("kills", 3, "how many processes TestKills kills in each shop")

func TestKills(t *testing.T) {
	t.Parallel()
	t.Run("version 1", func(t *testing.T) { killInTurn(t, example(t, "demo"), false) })
	t.Run("version 2", func(t *testing.T) { killInTurn(t, example(t, "works"), false) })
	t.Run("discreet", func(t *testing.T) { killInTurn(t, example(t, "demo"), true) })
}

// killInTurn goes through every pairing of victim and stage, and draws the moment.
func killInTurn(t *testing.T, scenario string, isDiscreet bool) {
	t.Parallel()
	discreet := fmt.Sprint("--discreet=", isDiscreet)
	modes := [][]string{{"--rounds", "400", "--batch", "100"}, {"--rounds", "400", "--batch", "100", "--blind"}, {"--rounds", "12", "--mechanism", "gdoa"}}
	const open, blind, gdoa = 0, 1, 2
	type moment struct {
		mode    int
		log     string
		lasting time.Duration
	}
	moments := []moment{
		{open, "climbing", 1200 * time.Millisecond}, {blind, "climbing", 1200 * time.Millisecond}, {gdoa, "evolving", 100 * time.Millisecond},
		{open, "inviting", 20 * time.Millisecond}, {open, "walking", 40 * time.Millisecond}, {open, "closing", 3 * time.Millisecond},
		{open, "evolving", 3 * time.Millisecond}, {blind, "walking", 40 * time.Millisecond}, {gdoa, "closing", 5 * time.Millisecond},
		{open, "signing", 3 * time.Millisecond}, {blind, "signing", 3 * time.Millisecond},
	}
	if isDiscreet { // which has no evolution
		modes = modes[:gdoa]
		moments = slices.DeleteFunc(moments, func(m moment) bool { return m.mode == gdoa || m.log == "evolving" })
	}
	var want [][]schedule.Row
	for _, flags := range modes {
		want = append(want, undisturbed(t, scenario, append(flags, discreet)...))
	}
	for i := range *kills {
		moment, rng := moments[i%len(moments)], rand.New(rand.NewPCG(uint64(i), 1))
		victim := []string{"jobshop", "broker", loadPublic(scenario).Consumers[1]}[i%3]
		if moment.mode == blind && i%4 == 1 {
			victim = "tally"
		}
		isOpening := moment.log == "evolving" || moment.log == "walking"
		if isOpening && moment.mode == open && loadPublic(scenario).Version >= 2 {
			moment.log = "loading"
		}
		t.Run(fmt.Sprintf("%d %s while %s", i, victim, moment.log), func(t *testing.T) {
			t.Parallel()
			d := deploy(t, scenario, 1, discreet)
			d.blurAsRunDoes()
			names := append(d.shop.Parties(), "broker")
			if moment.mode == blind {
				names = append(names, "tally")
			}
			running := map[string]*process{}
			for _, k := range rng.Perm(len(names)) { // any order will do
				if name := names[k]; name == "jobshop" {
					running[name] = d.start(name, modes[moment.mode]...)
				} else {
					running[name] = d.start(name)
				}
			}
			running["jobshop"].logs(moment.log)
			time.Sleep(time.Duration(rng.Int64N(int64(moment.lasting))))
			if running[victim].ended() {
				t.Log("the victim had finished")
			}
			// A shop that has delivered is done: started again, it would open a new negotiation.
			if running[victim].kill(); victim != "jobshop" || !strings.Contains(running[victim].stderr.String(), "every party has its copy") {
				running[victim] = running[victim].restart()
				running["jobshop"].exits(0)
			}
			for _, party := range d.shop.Parties() {
				result := d.result(party)
				sameSchedule(t, result.Schedule, value(result.ShopOf(d.shop)).RowsOf(want[moment.mode]))
			}
		})
	}
}

func TestAClusterOutlivesOneNode(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	d, want := deploy(t, scenario, 3), undisturbed(t, scenario, "--rounds", "600")
	var nodes []*process
	for i := range d.urls {
		node := exec.Command(value(os.Executable()))
		node.Dir, node.Env = d.kit("broker"), append(os.Environ(), fmt.Sprintf("NATS_CONFIG=nats-server-%d.conf", i+1))
		nodes = append(nodes, start(t, node))
	}
	// The consumers spread over the nodes that last; the shop can start only on the one that will not.
	for i, name := range d.shop.Consumers {
		d.start(name, "--broker-url", d.urls[1+i%2])
	}
	nodes[1].kill()
	nodes[2].kill()
	shop := d.start("jobshop", "--rounds", "600").logs("inviting")
	for _, node := range nodes[1:] {
		again := exec.Command(node.cmd.Path)
		again.Dir, again.Env = node.cmd.Dir, node.cmd.Env
		start(t, again)
	}
	shop.logs("walking")
	nodes[0].kill()
	shop.exits(0, "reconnected")
	sameSchedule(t, d.result("jobshop").Schedule, want)
}

func TestASilentConsumerEndsTheNegotiationResumably(t *testing.T) {
	t.Parallel()
	scenario := example(t, "demo")
	d, flags := deploy(t, scenario, 1), []string{"--rounds", "600", "--patience", "4s"}
	d.start("broker")
	consumers := d.startConsumers()
	for _, consumer := range consumers {
		consumer.logs("waiting for the job shop")
	}
	shop := d.start("jobshop", flags...).logs("walking")
	d.start("jobshop", flags...).exits(2, "in use by another job shop")
	consumers[1].kill()
	shop.exits(1, `consumer "brimwell": it has been silent for 4s`, "waiting for brimwell", "the same command resumes")

	path := filepath.Join(d.kit("jobshop"), "out", "checkpoint")
	saved := value(os.ReadFile(path))
	damaged := slices.Concat(saved[:100], []byte{^saved[100]}, saved[101:])
	for says, c := range map[string]struct {
		content []byte
		flags   []string
	}{
		"another seed": {saved, []string{"--seed", "2"}},
		"is damaged":   {damaged, nil},
		"damaged;":     {nil, nil},
		"newer Parley": {bytes.Replace(saved, []byte("checkpoint 1"), []byte("checkpoint 2"), 1), nil},
	} {
		must(t, os.WriteFile(path, c.content, 0o600))
		d.start("jobshop", slices.Concat(flags, c.flags)...).exits(2, path, says)
		if !bytes.Equal(value(os.ReadFile(path)), c.content) {
			t.Fatalf("the checkpoint that %s was overwritten", says)
		}
	}
	must(t, os.WriteFile(path, saved, 0o600))
	consumers[1].restart().logs("waiting for the job shop")
	shop.restart().exits(0, "resuming")
	sameSchedule(t, d.result("brimwell").Schedule, undisturbed(t, scenario, flags...))
}

func TestTheShopCanGoOnWithoutASilentConsumer(t *testing.T) {
	t.Parallel()
	for _, mode := range []string{"--mechanism=gdoa", "--rounds=600", "--blind"} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			d := deploy(t, example(t, "demo"), 1)
			d.start("broker")
			consumers := d.startConsumers()
			for _, party := range append(consumers, d.start("tally")) {
				party.logs("waiting for the job shop")
			}
			shop := d.start("jobshop", mode, "--patience", "4s", "--on-absent", "continue").logs("all parties are present")
			consumers[0].kill()
			shop.exits(0, "Absent, and not bound by it: aerlo")
			if r := d.result("corvane"); !slices.Equal(r.Absent, []string{"aerlo"}) || len(r.Signatures) != 3 {
				t.Errorf("absent %v, %d signatures", r.Absent, len(r.Signatures))
			}
		})
	}
}

package e2e

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/objective/blur"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
)

// blurAsRunDoes gives the kits the secrets of parley run with its default seed.
func (d *deployment) blurAsRunDoes() { d.blurFrom(1) }

func (d *deployment) blurFrom(seed uint64) {
	for _, party := range d.shop.Parties() {
		must(d.t, blur.FromSeed(seed, party).Write(d.kit(party)))
	}
}

// answers returns all that a consumer sent before its signature. What it sent twice counts once.
func (d *deployment) answers(consumer string) [][]byte {
	return d.answersIn(filepath.Join(d.kit(consumer), "out"))
}

func (d *deployment) answersIn(out string) (sent [][]byte) {
	last := uint64(0)
	for entry, err := range value(recording.Open(out)).Entries() {
		must(d.t, err)
		isAnswer := entry.Direction == recording.Sent && entry.Message.Kind() != protocol.KindReady
		if entry.Message.Kind() == protocol.KindSignature {
			return sent
		}
		if isAnswer && entry.Serial != last {
			sent, last = append(sent, protocol.Encode(d.shop, entry.Message)), entry.Serial
		}
	}
	d.t.Fatal("it never signed")
	return nil
}

func TestFilesThatBlurToTheSameTermsGiveTheSameAnswers(t *testing.T) {
	t.Parallel()
	const who = "aerlo"
	first, second := value(scenarios.Load(example(t, "demo"))), value(scenarios.Load(example(t, "demo")))
	secrets := []blur.Secret{blur.FromSeed(1, who), blur.FromSeed(2, who)}
	for _, s := range []*scenarios.Scenario{first, second} {
		for j := range s.Consumers[0].Jobs {
			job := &s.Consumers[0].Jobs[j]
			job.Blur, job.Latest, job.HasLatest = scenarios.Blur{Due: 6, Weight: 2}, job.Due+20, true
		}
	}
	// The second file's terms are pushed until its secret takes them where the first's takes its own.
	want := secrets[0].Consumer(first.Shop, first.Consumers[0])
	for range 20 {
		for j, got := range secrets[1].Consumer(second.Shop, second.Consumers[0]).Jobs {
			job := &second.Consumers[0].Jobs[j]
			job.Due += want.Jobs[j].Due - got.Due
			job.Latest += want.Jobs[j].Latest - got.Latest
			job.Weight *= want.Jobs[j].Weight / got.Weight
		}
	}
	if got := secrets[1].Consumer(second.Shop, second.Consumers[0]); !reflect.DeepEqual(got, want) || reflect.DeepEqual(first.Consumers[0], second.Consumers[0]) {
		t.Fatalf("%+v and %+v are no such pair", first.Consumers[0], second.Consumers[0])
	}

	var sent [][][]byte
	var printed []string
	for i, s := range []*scenarios.Scenario{first, second} {
		dir := t.TempDir()
		must(t, s.Write(dir))
		d := deploy(t, dir, 1)
		must(t, secrets[i].Write(d.kit(who)))
		d.start("broker")
		own := d.startConsumers("--record")[0]
		d.start("jobshop", "--rounds=200").exits(0)
		cost, _, _ := strings.Cut(own.exits(0).stdout.String(), d.kits)
		sent, printed = append(sent, d.answers(who)), append(printed, cost)
	}
	if len(sent[0]) < 200 || !slices.EqualFunc(sent[0], sent[1], bytes.Equal) {
		t.Errorf("the %d and %d answers differ", len(sent[0]), len(sent[1]))
	}
	if printed[0] == printed[1] {
		t.Errorf("the costs are not the true ones: both print %s", printed[0])
	}
}

func TestAConsumerWithoutBlurIsWarnedInAnOpenNegotiation(t *testing.T) {
	t.Parallel()
	const warning = "the shop can work out your due dates"
	for _, c := range []struct {
		blur, mode string
		warned     bool
	}{{"", "--blind=false", true}, {"", "--blind", false}, {"blur: {due: 2}\n", "--blind=false", false}} {
		d := deploy(t, example(t, "tiny"), 1)
		extend(t, c.blur, d.kit("acme"), "acme.yaml")
		d.start("broker")
		d.start("tally")
		consumers := d.startConsumers()
		d.start("jobshop", c.mode).exits(0)
		acme, borg := consumers[0].exits(0).stderr.String(), consumers[1].exits(0).stderr.String()
		if strings.Contains(acme, warning) != c.warned || strings.Contains(borg, warning) {
			t.Errorf("%+v: acme logs %s and borg %s", c, acme, borg)
		}
	}
	parley(t, "run", example(t, "tiny")).exits(0, "the shop can work out the due dates of acme,")
}

func TestTheSecretOfABlurOutlastsANewKey(t *testing.T) {
	t.Parallel()
	d := deploy(t, example(t, "works"), 1)
	kit := d.kit("ovrelle")
	before := value(blur.Open(kit))
	parley(t, "revoke", d.kit("broker"), "ovrelle").exits(0)
	must(t, os.Remove(filepath.Join(kit, "identity.seed")))
	key := parley(t, "keygen", kit).exits(0).stdout.String()
	parley(t, "init", d.scenario, "--out", d.kits).exits(0)
	if value(blur.Open(kit)) != before || value(broker.OpenKit(kit)).Key != strings.TrimSpace(key) {
		t.Error("the secret has changed, or the key has not")
	}
}

func TestALimitThatBlurPutsOutOfReachIsStillMet(t *testing.T) {
	t.Parallel()
	scenario := example(t, "tiny")
	overwrite(t, axleBy5+"blur: {due: 2}\n", scenario, "consumers", "acme.yaml")
	for _, mode := range []string{"--blind=false", "--blind"} {
		if end := completion(undisturbed(t, scenario, mode, "--rounds=50"), "axle"); end != 5 {
			t.Errorf("%s: the axle is complete at %v", mode, end)
		}
	}
}

package e2e

import (
	"bytes"
	encoding "encoding/binary"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// Each secret is a number that could not turn up by chance.
var secrets = map[string][]string{
	"acme":    {"7.654321", "3.141593"},
	"borg":    {"19.283746", "2.718282"},
	"jobshop": {"918273.645", "5.772157"},
}

func secretScenario(t *testing.T) string {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "consumers"), 0o700))
	steps := "operations: [{machine: saw, duration: 2}, {machine: mill, duration: 5}, {machine: saw, duration: 1}]"
	for name, text := range map[string]string{
		"public.yaml": "version: 1\nmachines: [saw, mill]\njobs:\n- {name: a, consumer: acme, " + steps + "}\n- {name: b, consumer: borg, " + steps +
			"}\n- {name: c, consumer: borg, " + steps + "}\n",
		"consumers/acme.yaml": "objective: weighted-tardiness\njobs: {a: {due: 7.654321, weight: 3.141593}}\n",
		"consumers/borg.yaml": "objective: weighted-earliness\njobs: {b: {due: 19.283746}, c: {due: 9, weight: 2.718282}}\n",
		"jobshop.yaml":        "objective: energy\nmachines: {saw: {start: 918273.645, processing: 1, idle: 5.772157}, mill: {start: 1, processing: 1, idle: 1}}\n",
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

// noSecretIn looks for the secrets of all parties but the reader, as text and as bits.
func noSecretIn(t *testing.T, where, reader string, data []byte) {
	t.Helper()
	for party, numbers := range secrets {
		for _, number := range numbers {
			bits := encoding.LittleEndian.AppendUint64(nil, math.Float64bits(value(strconv.ParseFloat(number, 64))))
			if party != reader && (bytes.Contains(data, []byte(number[:len(number)-1])) || bytes.Contains(data, bits)) {
				t.Errorf("%s holds %s's %s", where, party, number)
			}
		}
	}
	if reader == "" && (bytes.Contains(data, []byte("weighted-")) || bytes.Contains(data, []byte("energy"))) {
		t.Errorf("%s names an objective", where)
	}
}

func TestOnlyTheProblemControlChromosomesAndRankingsCrossTheBroker(t *testing.T) {
	t.Parallel()
	d := deploy(t, secretScenario(t), 1)
	tap := d.tappedBroker(t)
	processes := append(d.startConsumers("--log-level=trace"), d.start("jobshop", "--floor=gdoa", "--subpopulation=4", "--rounds=100", "--log-level=trace"))
	for i, party := range d.shop.Parties() {
		noSecretIn(t, party+"'s log", "", []byte(processes[i].exits(0).stderr.String()))
		must(t, filepath.WalkDir(filepath.Join(d.kit(party), "out"), func(path string, entry os.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				noSecretIn(t, path, party, value(os.ReadFile(path)))
			}
			return err
		}))
	}
	strictly := func(data []byte, into any) {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		must(t, decoder.Decode(into))
	}
	seen := map[protocol.Kind]bool{}
	for _, heard := range tap.messages() {
		// Decoding accounts for every byte, so only the fields below could hold more.
		m := value(protocol.Decode(d.shop, heard.data))
		switch m := m.(type) {
		case *protocol.Invite:
			if !bytes.Equal(m.Problem, value(json.Marshal(d.shop.Problem))) {
				t.Errorf("the invitation holds more than the public problem: %s", m.Problem)
			}
		case *protocol.Sign:
			strictly(m.Result, new(consent.Offer))
		case *protocol.Conclude:
			strictly(m.Result, new(agreement.Result))
		case *protocol.Sealed:
			t.Error("an open negotiation hides something")
		}
		seen[m.Kind()] = true
		noSecretIn(t, "a "+m.Kind().String()+" message", "", heard.data)
	}
	for kind := protocol.KindSign; kind <= protocol.KindNomination; kind++ {
		if !seen[kind] {
			t.Errorf("the tap saw no %s message", kind)
		}
	}
}

func TestAConsumersMistakeStaysWithIt(t *testing.T) {
	t.Parallel()
	d := deploy(t, secretScenario(t), 1)
	tap := d.tappedBroker(t)
	must(t, os.WriteFile(filepath.Join(d.kit("acme"), "acme.yaml"), []byte("objective: weighted-tardiness\njobs: {7.654321: {due: 3.141593}}\n"), 0o600))
	consumers := d.startConsumers()
	shop := d.start("jobshop").exits(1, `consumer "acme"`, "its private file does not fit")
	consumers[0].exits(2, "acme.yaml:2", "7.654321")
	noSecretIn(t, "the shop's error", "", []byte(shop.stderr.String()))
	for _, heard := range tap.messages() {
		noSecretIn(t, "the traffic", "", heard.data)
	}
}

func TestWhoCanOpenWhatInABlindNegotiation(t *testing.T) {
	t.Parallel()
	d := deploy(t, secretScenario(t), 1)
	tap := d.tappedBroker(t)
	for _, party := range append(d.startConsumers("--blind", "--record"), d.start("tally", "--record"), d.start("jobshop", "--blind", "--record", "--rounds=30")) {
		party.exits(0)
	}
	traffic := tap.messages()

	// readable tries every key that a party has or can learn on all the traffic, however nested.
	readable := func(party string) map[protocol.Kind]bool {
		var keys []*protocol.Key
		if party != "broker" {
			kit := value(broker.OpenKit(d.kit(party)))
			for _, peer := range kit.Keys {
				say, hear, err := protocol.PairKeys(kit.Identity, peer, traffic[0].negotiation)
				must(t, err)
				keys = append(keys, say, hear)
			}
		}
		kinds := map[protocol.Kind]bool{}
		var read func(protocol.Message)
		read = func(m protocol.Message) {
			kinds[m.Kind()] = true
			switch m := m.(type) {
			case *protocol.Invite:
				keys = append(keys, value(protocol.GroupKey(m.GroupKey)))
			case *protocol.Count:
				for _, ballot := range m.Ballots[:len(m.Ballots)-1] { // the last is the shop's own
					read(ballot)
				}
			case *protocol.Calibrate:
				for _, ballot := range m.Ballots[:len(m.Ballots)-1] {
					read(ballot)
				}
			case *protocol.Sealed:
				for _, key := range keys {
					if data, err := key.Open(m); err == nil {
						read(value(protocol.Decode(d.shop, data)))
					}
				}
			}
		}
		for _, heard := range traffic {
			read(value(protocol.Decode(d.shop, heard.data)))
		}
		return kinds
	}
	for party, may := range map[string]struct{ schedules, rankings bool }{
		"broker": {}, "tally": {rankings: true}, "jobshop": {schedules: true},
	} {
		k := readable(party)
		schedules := k[protocol.KindInvite] || k[protocol.KindRank] || k[protocol.KindNominate] || k[protocol.KindSign]
		if rankings := k[protocol.KindRanking] || k[protocol.KindNomination]; schedules != may.schedules || rankings != may.rankings {
			t.Errorf("%s can read schedules: %v; consumers' rankings: %v", party, schedules, rankings)
		}
	}

	// The recordings say the same.
	for party, never := range map[string]protocol.Kind{"tally": protocol.KindRank, "jobshop": protocol.KindRanking, "acme": protocol.KindVerdict} {
		r, n := value(recording.Open(filepath.Join(d.kit(party), "out"))), 0
		for entry, err := range r.Entries() {
			must(t, err)
			if n++; entry.Message.Kind() == never {
				t.Fatalf("%s recorded a %s", party, never)
			}
		}
		if n < 60 || (r.Shop == nil) != (party == "tally") {
			t.Errorf("%s recorded %d messages, and the problem %v", party, n, r.Shop)
		}
	}
}

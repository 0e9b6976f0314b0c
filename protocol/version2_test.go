package protocol_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parley/parley/internal/search/batch"
	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/internal/timing"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// assembly is the flexible shop in version 2, with its first job a part of the second.
func assembly() *schedule.Shop {
	p := flexible().Problem
	p.Version = 2
	p.Jobs[1].After = []int{0}
	return shoptest.Must(p)
}

var held = schedule.Chromosome{Sequence: []uint16{0, 0, 1, 1}, Choices: []uint16{1, 0, 0, 0}, Holds: []schedule.Time{0, 7, 0, 300}, StartLate: true}

// version2 holds the messages that version 2 adds or encodes otherwise. These bytes must never change.
var version2 = []struct {
	hex     string
	message protocol.Message
}{
	{"1702010178027b7d01550109", &protocol.Invite{Version: 2, Requires: []string{"x"}, Problem: []byte("{}"), Tally: "U", GroupKey: []byte{9}}},
	{"0d01" + "00000101" + "01000000" + "01" + "02" + "0107" + "01ac02", &protocol.Chromosomes{Fittest: []schedule.Chromosome{held}}},
	{"0e0901" + "00000101010000000102010701ac02" + "0201" + "00" + "01" + "020002000000" + "c801", &protocol.Rank{Pool: 9, Families: []protocol.Family{
		{Parent: held, Changes: []protocol.Change{nil, {{From: 2, To: 2, Hold: 200}}}},
	}}},
	{"1b0900", &protocol.Rank{Pool: 9, ByCost: true}},
	{"170201086469736372656574027b7d0000" + "020a14", &protocol.Invite{Version: 2, Requires: []string{"discreet"}, Problem: []byte("{}"), FirstCome: []schedule.Time{5, 10}}},
	{"1c0901" + "0206" + "0ac801" + "0000" + "0204", &protocol.RankEnds{Pool: 9, ByCost: true, Ends: protocol.Ends{Jobs: 2, Times: []schedule.Time{5, 100, 5, 100, 6, 102}}}},
	{"1d0308" + "0102" + "0a03", &protocol.NominateEnds{Held: 3, Rungs: 8, Added: protocol.Ends{Jobs: 1, Times: []schedule.Time{5, 3}}}},
	{"1702010d72656e65676f74696174696f6e027b7d0000" + "0161" + "0162" + "010163" + "027b7d", &protocol.Invite{
		Version: 2, Requires: []string{"renegotiation"}, Problem: []byte("{}"),
		Sequel: protocol.Sequel{Previous: "a", PreviousDigest: "b", Earlier: []string{"c"}, Past: []byte("{}")},
	}},
	{"1e", &protocol.Ready{HasNews: true}},
	{"1f0109" + "010102000000" + "000000" + "00" + "0200e807", &protocol.Count{Rule: protocol.Climb, Pool: 9, Contests: []int{2}, Tolls: []protocol.Millionths{0, 1000}}},
	{"2001", &protocol.Notice{Event: protocol.Adjourned}},
	{"18", &protocol.Pending{}},
	{"19" + "010103000000" + "020000000200", &protocol.Verdict{Winners: []int{3}, Objectors: []int{0, 2}}},
	{"1a" + "0201610162" + "02" + "90a10f" + "b0e32d", &protocol.Convene{Parties: []string{"a", "b"}, Shares: []protocol.Millionths{250_000, 750_000}}},
	{"0f" + "020001000200" + "020003000380", &protocol.Ranking{Ranks: []int{1, 2}, Steps: []int{3, protocol.Unacceptable + 2}}},
}

func TestVersion2(t *testing.T) {
	for _, sample := range version2 {
		if got := hex.EncodeToString(protocol.Encode(assembly(), sample.message)); got != sample.hex {
			t.Errorf("%s encodes as %s, want %s", sample.message.Kind(), got, sample.hex)
		}
		data, _ := hex.DecodeString(sample.hex)
		if got, err := protocol.Decode(assembly(), data); err != nil || !reflect.DeepEqual(got, sample.message) {
			t.Errorf("%s decodes as %+v, %v", sample.message.Kind(), got, err)
		}
	}
	if next := protocol.KindNotice + 1; next.String() != "unknown" {
		t.Errorf("%s has no sample", next)
	}
}

func TestAnInvitationWithAnythingUnknownIsRefused(t *testing.T) {
	problem, _ := json.Marshal(assembly().Problem)
	if shop, err := (&protocol.Invite{Version: 2, Problem: problem}).Shop(); err != nil || shop.Digest() != assembly().Digest() {
		t.Fatal(err)
	}
	for name, invite := range map[string]*protocol.Invite{
		"a rule":       {Version: 2, Problem: bytes.Replace(problem, []byte(`"after"`), []byte(`"warm_up":5,"after"`), 1)},
		"a version":    {Version: 3, Problem: problem},
		"an extension": {Version: 2, Problem: problem, Requires: []string{"telepathy"}},
	} {
		if _, err := invite.Shop(); !errors.Is(err, protocol.ErrNewer) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := (&protocol.Invite{Problem: problem}).Shop(); err == nil || !strings.Contains(err.Error(), "version") {
		t.Errorf("a problem of version 2 in protocol 1: %v", err)
	}
}

// The codec checks a change without building its chromosome.
func TestAChangeIsAcceptedJustIfItsChildIsValid(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		shop := shoptest.Version2(rng, shoptest.Size{Jobs: 6, Operations: 1}) // so that only assemblies bind the genes
		parent, n := shoptest.Chromosome(shop, rng), shop.NumOperations()
		var change protocol.Change
		for _, from := range rng.Perm(n)[:min(n, 1+rng.IntN(3))] {
			hold := schedule.Time(timing.Of(shop).LatestHold) - 8 + schedule.Time(rng.IntN(10))
			change = append(change, protocol.Move{From: uint16(from), To: uint16(rng.IntN(n + 1)), Hold: hold})
		}
		slices.SortFunc(change, func(a, b protocol.Move) int { return int(a.To) - int(b.To) })
		family := protocol.Family{Parent: parent, Changes: []protocol.Change{change}}
		_, err := protocol.Decode(shop, protocol.Encode(shop, &protocol.Rank{Families: []protocol.Family{family}}))
		if want := shop.CheckChromosome(family.Child(shop, 0)); (err == nil) != (want == nil) {
			t.Fatalf("the codec says %v, and the shop %v", err, want)
		}
	})
}

// FuzzDecode demands that whatever is accepted is stable, and safe to decode into schedules.
func FuzzDecode(f *testing.F) {
	for _, sample := range slices.Concat(version1, version2) {
		data, _ := hex.DecodeString(sample.hex)
		f.Add(data)
	}
	shops := []*schedule.Shop{flexible(), assembly()}
	f.Fuzz(func(t *testing.T, data []byte) {
		if frame, err := protocol.ParseFrame(data); err == nil && len(new(protocol.Assembler).Add(frame)) > len(data) {
			t.Fatal("a message is longer than its frame")
		}
		for _, shop := range shops {
			if m, err := protocol.Decode(shop, data); err == nil {
				checkAccepted(t, shop, m)
			}
		}
	})
}

func checkAccepted(t *testing.T, shop *schedule.Shop, m protocol.Message) {
	encoded := protocol.Encode(shop, m)
	if again, err := protocol.Decode(shop, encoded); err != nil || !bytes.Equal(protocol.Encode(shop, again), encoded) {
		t.Fatalf("%+v came back as %+v, %v", m, again, err)
	}
	rank, ok := m.(*protocol.Rank)
	if !ok {
		return
	}
	decoder := batch.NewDecoder(shop, timing.Loads)
	for _, family := range rank.Families {
		i := 0
		decoder.Families([]protocol.Family{family}, func(got *schedule.Outcome) {
			want := shop.Outcome(shop.Decode(family.Child(shop, i)))
			if !slices.Equal(got.JobEnd, want.JobEnd) || !slices.Equal(got.MachineEnd, want.MachineEnd) || !slices.Equal(got.MachineBusy, want.MachineBusy) {
				t.Fatalf("got %v, want %v", got, want)
			}
			i++
		})
	}
}

package protocol_test

import (
	"bytes"
	"encoding/hex"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nkeys"
	"pgregory.net/rapid"

	"github.com/parley/parley/internal/testing/shoptest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// flexible has two jobs of two operations, the first of which has two machines.
func flexible() *schedule.Shop {
	p := shoptest.Classic(2, 2, 2, 1).Problem
	p.Jobs[0].Operations[0] = schedule.Operation{{Machine: 0, Duration: 1}, {Machine: 1, Duration: 2}}
	return shoptest.Must(p)
}

var (
	parent = schedule.Chromosome{Sequence: []uint16{0, 1, 1, 0}, Choices: []uint16{1, 0, 0, 0}}
	one    = []schedule.Chromosome{parent}
)

// version1 holds each message as version 1 encodes it. These bytes must never change.
var version1 = []struct {
	hex     string
	message protocol.Message
}{
	{"01027b7d01550109", &protocol.Invite{Problem: []byte("{}"), Tally: "U", GroupKey: []byte{9}}},
	{"02", &protocol.Ready{}},
	{"030602", &protocol.Refusal{Reason: protocol.BadBallot, Party: 2}},
	{"04ac02", &protocol.Probe{Attempt: 300}},
	{"0501", &protocol.Missed{Attempt: 1}},
	{"06", &protocol.Lost{}},
	{"07027b7d", &protocol.Sign{Result: []byte("{}")}},
	{"08020102", &protocol.Signature{Ed25519: []byte{1, 2}}},
	{"09027b7d", &protocol.Conclude{Result: []byte("{}")}},
	{"0a05010001010001000000", &protocol.Select{Keep: 5, Population: one}},
	{"0b05010001010001000000", &protocol.Rearrange{Keep: 5, Parents: one}},
	{"0c05070203c0cf240405010201000101000100000000", &protocol.Breed{
		Keep: 5, Seed: 7, CrossoverRounds: 2, MutationRounds: 3, Reception: 600_000, Crossover: 4, Mutation: 5, ByRank: true,
		Subpopulations: [][]schedule.Chromosome{one, nil},
	}},
	{"0d010001010001000000", &protocol.Chromosomes{Fittest: one}},
	{"0e0901000101000100000002010001000002000000", &protocol.Rank{Pool: 9, Families: []protocol.Family{
		{Parent: parent, Changes: []protocol.Change{nil, {{From: 0, To: 2}}}},
	}}},
	{"0f020002000100020007000400", &protocol.Ranking{Ranks: []int{2, 1}, Steps: []int{7, 4}}},
	{"100102010001010001000000", &protocol.Nominate{Held: 1, Rungs: 2, Added: one}},
	{"11020002000100020001000000", &protocol.Nomination{Ranks: []int{2, 1}, Rungs: []int{1, 0}}},
	{"1208010103", &protocol.Sealed{Serial: 8, Group: true, Box: []byte{3}}},
	{"13010161", &protocol.Convene{Parties: []string{"a"}}},
	{"14020202001208000103", &protocol.Calibrate{Pool: 2, Rungs: 2, Ballots: []protocol.Message{nil, &protocol.Sealed{Serial: 8, Box: []byte{3}}}}},
	{"150102010101000000000907010f010001000000", &protocol.Count{
		Rule: protocol.Climb, Pool: 2, Contests: []int{1}, Temperature: 9, Seed: 7, Ballots: []protocol.Message{&protocol.Ranking{Ranks: []int{1}}},
	}},
	{"16010103000000", &protocol.Verdict{Winners: []int{3}}},
}

func TestVersion1(t *testing.T) {
	for i, sample := range version1 {
		if sample.message.Kind() != protocol.Kind(i+1) {
			t.Fatalf("kind %d has no sample", i+1)
		}
		if got := hex.EncodeToString(protocol.Encode(flexible(), sample.message)); got != sample.hex {
			t.Errorf("%s encodes as %s, want %s", sample.message.Kind(), got, sample.hex)
		}
		data, _ := hex.DecodeString(sample.hex)
		if got, err := protocol.Decode(flexible(), data); err != nil || !reflect.DeepEqual(got, sample.message) {
			t.Errorf("%s decodes as %+v, %v", sample.message.Kind(), got, err)
		}
	}
	frames := slices.Collect(protocol.Split(5, []byte{2}, 100))
	if got := hex.EncodeToString(frames[0]); got != "010500000000000000010000000000000002" {
		t.Errorf("the frame is %s", got)
	}
	if got := protocol.Room("a.b").Up("铣 *", "id"); got != "parley.v1.room.a%2Eb.up.%E9%93%A3%20%2A.id" {
		t.Errorf("the subject is %s", got)
	}
}

func TestDecodeRefusesInvalidChromosomes(t *testing.T) {
	change := func(moves ...protocol.Move) protocol.Message {
		return &protocol.Rank{Families: []protocol.Family{{Parent: parent, Changes: []protocol.Change{moves}}}}
	}
	whole := func(sequence, choices []uint16) protocol.Message {
		return &protocol.Chromosomes{Fittest: []schedule.Chromosome{{Sequence: sequence, Choices: choices}}}
	}
	for want, m := range map[string]protocol.Message{
		`names job "j0" 3 times`:    whole([]uint16{0, 0, 0, 1}, parent.Choices),
		"job number 2":              whole([]uint16{0, 0, 2, 1}, parent.Choices),
		"picks a machine":           whole(parent.Sequence, []uint16{0, 1, 0, 0}),
		"cut short":                 whole([]uint16{0, 1}, parent.Choices),
		"past another of its job":   change(protocol.Move{From: 2, To: 0}),
		"has moved already":         change(protocol.Move{From: 0, To: 1}, protocol.Move{From: 0, To: 2}),
		"gene 9, which is missing":  change(protocol.Move{From: 9}),
		"past the end":              change(protocol.Move{From: 3, To: 5}),
		"gives gene 1 a machine th": change(protocol.Move{From: 1, To: 1, Choice: 1}),
	} {
		if _, err := protocol.Decode(flexible(), protocol.Encode(flexible(), m)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckAnswer(t *testing.T) {
	rank := &protocol.Rank{Families: protocol.Singles([]schedule.Chromosome{parent, parent})}
	nominate := &protocol.Nominate{Held: 1, Rungs: 2, Added: one}
	for want, pair := range map[string][2]protocol.Message{
		"1 entries for 2":       {rank, &protocol.Ranking{Ranks: []int{1}}},
		"outside 1 to 2":        {rank, &protocol.Ranking{Ranks: []int{1, 3}}},
		"skips a rank":          {rank, &protocol.Ranking{Ranks: []int{2, 2}}},
		"on the ladder, not 0":  {rank, &protocol.Ranking{Ranks: []int{1, 1}, Steps: []int{0, 0}}},
		"does not answer":       {rank, &protocol.Ready{}},
		"from best to worst":    {nominate, &protocol.Nomination{Ranks: []int{1, 2}, Rungs: []int{1, 0}}},
		"1 rungs, not 2":        {nominate, &protocol.Nomination{Ranks: []int{1, 2}, Rungs: []int{0}}},
		"0 chromosomes":         {&protocol.Select{Keep: 3}, &protocol.Chromosomes{}},
		"not one of its candid": {&protocol.Count{Contests: []int{2, 2}}, &protocol.Verdict{Winners: []int{0, 1}}},
	} {
		if err := protocol.CheckAnswer(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAMessageArrivesWholeOrNotAtAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		message, limit := rapid.SliceOfN(rapid.Byte(), 1, 200).Draw(t, "message"), rapid.IntRange(18, 80).Draw(t, "limit")
		lost := rapid.IntRange(0, 8).Draw(t, "lost frame")
		var a protocol.Assembler
		for attempt := range 2 {
			var got []byte
			n := 0
			for data := range protocol.Split(7, message, limit) {
				frame, err := protocol.ParseFrame(bytes.Clone(data))
				if err != nil || len(data) > limit {
					t.Fatalf("a frame of %d bytes: %v", len(data), err)
				}
				if n++; attempt == 1 || n != lost {
					got = a.Add(frame)
				}
			}
			if whole := attempt == 1 || lost == 0 || lost > n; whole != (got != nil) || whole && !bytes.Equal(got, message) {
				t.Fatalf("attempt %d gave %x", attempt, got)
			}
		}
	})
}

func TestASealOpensOnlyForItsReaderNegotiationAndSerial(t *testing.T) {
	ids, keys := make([]nkeys.KeyPair, 3), make([]string, 3)
	for i := range ids {
		ids[i], _ = nkeys.FromRawSeed(nkeys.PrefixByteUser, bytes.Repeat([]byte{byte(i)}, 32))
		keys[i], _ = ids[i].PublicKey()
	}
	pair := func(self, peer int, negotiation string) (say, hear *protocol.Key) {
		say, hear, err := protocol.PairKeys(ids[self], keys[peer], negotiation)
		if err != nil {
			t.Fatal(err)
		}
		return say, hear
	}
	say, back := pair(0, 1, "n")
	_, hear := pair(1, 0, "n")
	stored, _ := hex.DecodeString("d7dcadfe6c2222904ee32c72a918b34b7761f8aef344d8429378acc3b652a6f225")
	for _, sealed := range []*protocol.Sealed{say.Seal(4, []byte("ranks")), {Serial: 4, Box: stored}} {
		if got, err := hear.Open(sealed); err != nil || string(got) != "ranks" {
			t.Fatalf("the reader gets %q, %v", got, err)
		}
	}
	sealed := say.Seal(4, []byte("ranks"))
	_, stranger := pair(2, 0, "n")
	_, elsewhere := pair(1, 0, "m")
	for name, key := range map[string]*protocol.Key{"reflected": back, "a stranger": stranger, "another negotiation": elsewhere} {
		if _, err := key.Open(sealed); err == nil {
			t.Errorf("it opens for %s", name)
		}
	}
	if _, err := hear.Open(&protocol.Sealed{Serial: 5, Box: sealed.Box}); err == nil {
		t.Error("it opens under another serial")
	}
}

package consumer_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nkeys"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// vectors is a file of docs/vectors, as docs/protocol.md describes it. Others build on these files, so they never change.
type vectors struct {
	Seed     string
	Keys     map[string]string
	Subjects []struct{ Room, Name, ID, Down, All, Up string }
	Frames   []struct {
		Serial     uint64
		Message    hexBytes
		MaxPayload int `json:"max_payload"`
		Frames     []hexBytes
	}
	Negotiations []transcript
}

type transcript struct {
	About    string
	ID       string
	Discreet bool
	Problem  string
	Digest   string
	Limit    float64
	FromShop hexBytes `json:"from_shop"`
	ToTally  hexBytes `json:"to_tally"`
	Steps    []step
}

type step struct {
	About           string
	Serial          uint64
	Request         hexBytes
	Opened          hexBytes
	Candidates      []candidate
	Answer          hexBytes
	Lines           []string
	Text            string
	AgreementLines  []string `json:"agreement_lines"`
	AgreementDigest string   `json:"agreement_digest"`
}

type candidate struct {
	Sequence  []uint16
	Choices   []uint16
	Holds     []schedule.Time
	StartLate bool `json:"start_late"`
	Slots     []string
	Cost      float64
}

type hexBytes []byte

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

func TestVectors(t *testing.T) {
	for _, name := range []string{"protocol-1.json", "protocol-2.json"} {
		var v vectors
		decoder := json.NewDecoder(bytes.NewReader(value(os.ReadFile(filepath.Join("..", "docs", "vectors", name)))))
		decoder.DisallowUnknownFields() // or a vector would go unchecked
		if err := decoder.Decode(&v); err != nil || len(v.Negotiations) == 0 {
			t.Fatalf("%s has no negotiations: %v", name, err)
		}
		v.checkSubjectsAndFrames(t)
		for _, negotiation := range v.Negotiations {
			t.Run(name+"/"+negotiation.ID, func(t *testing.T) {
				t.Parallel()
				r := newReplay(t, v, negotiation)
				for _, s := range negotiation.Steps {
					r.take(s)
				}
			})
		}
	}
}

func (v vectors) checkSubjectsAndFrames(t *testing.T) {
	for _, s := range v.Subjects {
		room := protocol.Room(s.Room)
		if got := []string{room.Down(s.Name, s.ID), room.All(s.ID), room.Up(s.Name, s.ID)}; !slices.Equal(got, []string{s.Down, s.All, s.Up}) {
			t.Errorf("the subjects of %q are %q", s.Name, got)
		}
	}
	for _, f := range v.Frames {
		var got []hexBytes
		for frame := range protocol.Split(f.Serial, f.Message, f.MaxPayload) {
			got = append(got, bytes.Clone(frame))
		}
		if !reflect.DeepEqual(got, f.Frames) {
			t.Errorf("the frames of %x are %x", f.Message, got)
		}
	}
}

// replay plays one transcript to a real consumer.
type replay struct {
	transcript
	t        *testing.T
	mock     *mockShop
	identity nkeys.KeyPair
	shop     *schedule.Shop // of the latest invitation
	groupKey hexBytes
}

func newReplay(t *testing.T, v vectors, negotiation transcript) *replay {
	dir := t.TempDir()
	member := acme
	member.Key = v.Keys[acme.Name]
	value(broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:0"}, Members: []broker.Member{jobShop, member}, Discreet: negotiation.Discreet}))
	kitDir := filepath.Join(dir, acme.Folder())
	check(os.WriteFile(filepath.Join(kitDir, "identity.seed"), []byte(v.Seed), 0o600))
	check(jsonfile.Write(filepath.Join(kitDir, "keys.json"), struct {
		Version int
		Keys    map[string]string
	}{1, v.Keys}, 0o644))

	b := brokertest.Serve(t, dir)
	kit := b.Kit(t, acme)
	r := &replay{transcript: negotiation, t: t, mock: newMockShop(t, b), identity: kit.Identity}
	r.mock.start(consumer.Config{Kit: kit, NoReport: true, Serve: true, Objective: consumer.ObjectiveFunc(func(c consumer.Candidate) float64 {
		cost := sumOfCompletions(c.Public())
		if negotiation.Limit > 0 && cost > negotiation.Limit {
			c.Reject(cost - negotiation.Limit)
		}
		return cost
	})})
	return r
}

func sumOfCompletions(shop *schedule.Shop, out *schedule.Outcome) (sum float64) {
	for _, job := range shop.JobsOf(slices.Index(shop.Consumers, acme.Name)) {
		sum += float64(out.JobEnd[job])
	}
	return sum
}

func (r *replay) take(s step) {
	answer := r.mock.exchange(r.ID, s.Serial, s.Request)
	isBallot := s.Answer != nil && slices.Contains([]protocol.Kind{protocol.KindRanking, protocol.KindNomination}, protocol.Kind(s.Answer[0]))
	if isBallot && r.ToTally != nil {
		answer = r.open(answer, r.ToTally)
	}
	if s.Answer != nil && !bytes.Equal(answer, s.Answer) {
		r.t.Errorf("%s: the answer is %x, want %x", s.About, answer, s.Answer)
	}
	if kind := protocol.Kind(answer[0]); kind == protocol.KindRefusal || kind == protocol.KindLost {
		if s.Answer == nil {
			r.t.Errorf("%s: the answer is %x", s.About, answer)
		}
		return
	}

	plain := s.Request
	if s.Opened != nil {
		plain = r.open(s.Request, r.FromShop)
		if !bytes.Equal(plain, s.Opened) {
			r.t.Errorf("%s: it opens as %x", s.About, plain)
		}
	}
	request := value(protocol.Decode(r.shop, plain))
	if again := protocol.Encode(r.shop, request); !bytes.Equal(again, plain) {
		r.t.Errorf("%s: it is encoded as %x", s.About, again)
	}
	if got := describe(r.shop, request); !reflect.DeepEqual(got, s.Candidates) {
		r.t.Errorf("%s: the candidates are\n%+v, want\n%+v", s.About, got, s.Candidates)
	}
	switch request := request.(type) {
	case *protocol.Invite:
		r.checkProblem(request)
	case *protocol.Sign:
		r.checkSignedText(s, value(agreement.Parse(request.Result)))
	case *protocol.Conclude:
		digest := value(agreement.Parse(request.Result)).Digest()
		if digest != s.AgreementDigest || digest != hashLines(s.AgreementLines) {
			r.t.Errorf("%s: the agreement's digest is %s, and that of the lines %s", s.About, digest, hashLines(s.AgreementLines))
		}
	}
}

// open takes the key as the vectors give it, so it also checks how the consumer has derived its own.
func (r *replay) open(data, pairKey hexBytes) []byte {
	sealed, isSealed := value(protocol.Decode(nil, data)).(*protocol.Sealed)
	if !isSealed {
		r.t.Fatalf("%x is not sealed", data)
	}
	secret := pairKey
	if sealed.Group {
		secret = r.groupKey
	}
	return value(value(protocol.GroupKey(secret)).Open(sealed))
}

func (r *replay) checkProblem(invite *protocol.Invite) {
	r.shop = value(invite.Shop())
	r.groupKey = invite.GroupKey
	if r.shop.Digest() != r.Digest || hash(r.Problem) != r.Digest {
		r.t.Errorf("the problem's digest is %s, and that of its text %s; want %s", r.shop.Digest(), hash(r.Problem), r.Digest)
	}
}

func (r *replay) checkSignedText(s step, result *agreement.Result) {
	if want := fmt.Sprintf("parley agreement %d %s", result.Version, hashLines(s.Lines)); s.Text != want {
		r.t.Errorf("%s: the lines give the text %q", s.About, want)
	}
	signature := value(protocol.Decode(nil, s.Answer)).(*protocol.Signature)
	if err := r.identity.Verify([]byte(s.Text), signature.Ed25519); err != nil {
		r.t.Errorf("%s: the signature is not of the text: %v", s.About, err)
	}
}

// describe decodes the chromosomes in a request.
func describe(shop *schedule.Shop, request protocol.Message) (candidates []candidate) {
	for _, c := range chromosomesIn(shop, request) {
		plan := shop.DecodeRest(c)
		described := candidate{Sequence: c.Sequence, Choices: c.Choices, StartLate: c.StartLate, Cost: sumOfCompletions(shop, shop.Outcome(plan))}
		if slices.ContainsFunc(c.Holds, func(hold schedule.Time) bool { return hold != 0 }) {
			described.Holds = c.Holds
		}
		for _, slot := range plan {
			line := fmt.Sprint(slot.Machine, slot.Start, slot.End)
			for _, unit := range slot.With.All() {
				line += fmt.Sprint(" ", unit)
			}
			described.Slots = append(described.Slots, line)
		}
		candidates = append(candidates, described)
	}
	return candidates
}

func chromosomesIn(shop *schedule.Shop, request protocol.Message) (all []schedule.Chromosome) {
	switch request := request.(type) {
	case *protocol.Select:
		return request.Population
	case *protocol.Rearrange:
		return request.Parents
	case *protocol.Breed:
		return slices.Concat(request.Subpopulations...)
	case *protocol.Nominate:
		return request.Added
	case *protocol.Rank:
		for _, family := range request.Families {
			for i := range family.Changes {
				all = append(all, family.Child(shop.Rest(), i))
			}
		}
	}
	return all
}

func hash(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }

func hashLines(lines []string) string { return hash(strings.Join(lines, "\n") + "\n") }

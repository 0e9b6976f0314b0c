package consumer_test

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/scenarios"
	"github.com/parley/parley/schedule"
)

// Two schedules of the example tiny. acme's axle is due at 5, and costs 2 for each unit that it is late.
var (
	axleAt5  = schedule.Chromosome{Sequence: []uint16{0, 0, 1, 1, 2, 2}}
	axleAt11 = schedule.Chromosome{Sequence: []uint16{2, 2, 1, 1, 0, 0}}
)

// session is one negotiation of the example tiny between acme and a mock shop.
type session struct {
	*mockShop
	running
	broker *brokertest.Broker
	kit    *broker.Kit // acme's
	shop   *schedule.Shop
	id     string
	serial uint64
}

func newSession(t *testing.T, config consumer.Config) *session {
	t.Parallel()
	b := brokertest.Example(t, "tiny", false)
	s := &session{mockShop: newMockShop(t, b), broker: b, kit: b.Kit(t, acme), id: uuid.NewString()}
	s.shop = value(scenarios.LoadPublic(filepath.Join(b.Kit(t, jobShop).Dir, scenarios.PublicFile)))
	s.run(config)
	return s
}

func (s *session) run(config consumer.Config) {
	config.Kit = s.kit
	config.NoReport = true
	s.running = s.start(config)
}

func (s *session) restart() {
	s.stop()
	_, _ = s.wait() // it says that it was stopped
	s.run(consumer.Config{})
}

func (s *session) ask(request protocol.Message) protocol.Message {
	s.t.Helper()
	s.serial++
	return value(protocol.Decode(s.shop, s.exchange(s.id, s.serial, protocol.Encode(s.shop, request))))
}

func (s *session) expect(request, want protocol.Message) {
	s.t.Helper()
	if got := s.ask(request); !reflect.DeepEqual(got, want) {
		s.t.Fatalf("the answer to %s is %s %+v, want %s %+v", request.Kind(), got.Kind(), got, want.Kind(), want)
	}
}

// expectEnd checks that the shop gets only the reason, and that Run returns the cause.
func (s *session) expectEnd(request protocol.Message, reason protocol.Reason, cause string) {
	s.t.Helper()
	s.expect(request, &protocol.Refusal{Reason: reason})
	if _, err := s.wait(); !errors.Is(err, consumer.ErrNoAgreement) || !strings.Contains(err.Error(), cause) {
		s.t.Errorf("got %v, want %q", err, cause)
	}
}

func (s *session) invitation() *protocol.Invite {
	return &protocol.Invite{Problem: value(json.Marshal(s.shop.Problem))}
}

func (s *session) invite() {
	s.t.Helper()
	s.expect(s.invitation(), &protocol.Ready{})
}

func (s *session) offer(c schedule.Chromosome) *consent.Offer {
	keys := map[string]string{}
	for _, party := range s.shop.Parties() {
		keys[party] = s.kit.Keys[party]
	}
	return &consent.Offer{Result: agreement.Result{
		Version:     agreement.Version,
		Negotiation: s.id,
		Problem:     s.shop.Digest(),
		Schedule:    s.shop.Rows(s.shop.Decode(c)),
		Keys:        keys,
	}}
}

func toSign(offer *consent.Offer) *protocol.Sign { return &protocol.Sign{Result: value(offer.Bytes())} }

// expectSignature adds acme's signature to the offer.
func (s *session) expectSignature(offer *consent.Offer) {
	s.t.Helper()
	answer := s.ask(toSign(offer))
	signature, hasSigned := answer.(*protocol.Signature)
	if !hasSigned {
		s.t.Fatalf("acme answers %s %+v", answer.Kind(), answer)
	}
	if err := offer.AddSignature(s.shop, acme.Name, signature.Ed25519); err != nil {
		s.t.Fatal(err)
	}
}

func (s *session) signAs(m broker.Member, offer *consent.Offer) {
	check(offer.AddSignature(s.shop, m.Name, value(offer.Sign(s.shop, m.Name, s.broker.Kit(s.t, m).Identity))))
}

func (s *session) resultPath() string { return filepath.Join(s.kit.DefaultOut(), agreement.File) }

func TestARestartedConsumerIsLostUntilItHasTheInvitationAndThePool(t *testing.T) {
	s := newSession(t, consumer.Config{})
	both := []schedule.Chromosome{axleAt11, axleAt5}
	nominate := &protocol.Nominate{Rungs: 2, Added: both}
	nomination := &protocol.Nomination{Ranks: []int{2, 1}, Rungs: []int{1, 0}}
	rank := &protocol.Rank{Pool: 2, Families: protocol.Singles(both)}
	ranking := &protocol.Ranking{Ranks: []int{2, 1}, Steps: []int{3, 1}}
	s.invite()
	s.expect(nominate, nomination)
	s.expect(rank, ranking)

	s.restart()
	s.expect(rank, &protocol.Lost{})
	s.invite()
	s.expect(rank, &protocol.Lost{})
	s.expect(nominate, nomination)
	s.expect(rank, ranking)
}

func TestAMalformedRequestIsRefusedAndTheNegotiationGoesOn(t *testing.T) {
	s := newSession(t, consumer.Config{})
	malformed := &protocol.Refusal{Reason: protocol.Malformed}
	s.expect(&protocol.Invite{Problem: []byte("{")}, malformed)
	s.invite()
	s.expect(&protocol.Select{Keep: 1, Population: []schedule.Chromosome{{Sequence: make([]uint16, 6)}}}, malformed)
	s.expect(&protocol.Nominate{Rungs: 2}, malformed)
	s.expect(&protocol.Ready{}, malformed)
	s.expectSignature(s.offer(axleAt5))
}

func TestAnInvitationThatTheConsumerDoesNotAllowEndsIt(t *testing.T) {
	for cause, c := range map[string]struct {
		config consumer.Config
		change func(*protocol.Invite)
		reason protocol.Reason
	}{
		"not the expected 1234":  {config: consumer.Config{Expect: "1234"}, reason: protocol.OtherProblem},
		"insists on a blind one": {config: consumer.Config{Blind: true}, reason: protocol.BlindOnly},
		"needs a newer Parley":   {change: func(i *protocol.Invite) { i.Version = 3 }, reason: protocol.OlderProtocol},
		"for discreet negotiations": {reason: protocol.OtherDiscretion, change: func(i *protocol.Invite) {
			i.Version = 2
			i.Requires = []string{protocol.Discreet}
		}},
		`has no job of "acme"`: {reason: protocol.OtherProblem, change: func(i *protocol.Invite) {
			i.Problem = []byte(strings.Replace(string(i.Problem), "acme", "cora", 1))
		}},
	} {
		t.Run(cause, func(t *testing.T) {
			s := newSession(t, c.config)
			invite := s.invitation()
			if c.change != nil {
				c.change(invite)
			}
			s.expectEnd(invite, c.reason, cause)
		})
	}
}

func TestABlindInvitationMustBeSealedAndNameTheKitsTally(t *testing.T) {
	s := newSession(t, consumer.Config{})
	invite := s.invitation()
	invite.Tally = s.kit.Keys[schedule.ShopParty]
	invite.GroupKey = make([]byte, protocol.GroupKeySize)
	toAcme, _, err := protocol.PairKeys(s.broker.Kit(t, jobShop).Identity, s.kit.Key, s.id)
	check(err)

	malformed := &protocol.Refusal{Reason: protocol.Malformed}
	s.expect(invite, malformed)
	s.expect(toAcme.Seal(s.serial, protocol.Encode(nil, invite)), malformed) // sealed for the last request
	s.expectEnd(toAcme.Seal(s.serial+1, protocol.Encode(nil, invite)), protocol.UnknownKey, "not the trusted")
}

func TestAFaultyOfferIsNotSigned(t *testing.T) {
	for cause, spoil := range map[string]func(*session, *consent.Offer){
		"not feasible":           func(_ *session, o *consent.Offer) { o.Schedule[0].End-- },
		"another negotiation":    func(_ *session, o *consent.Offer) { o.Negotiation = uuid.NewString() },
		"differs from the kit's": func(_ *session, o *consent.Offer) { o.Keys[schedule.ShopParty] = o.Keys["borg"] },
		"went on without":        func(_ *session, o *consent.Offer) { o.Absent = []string{acme.Name} },
		"than the floor":         func(s *session, o *consent.Offer) { o.Floor = &consent.Floor{Schedule: s.offer(axleAt5).Schedule} },
	} {
		t.Run(cause, func(t *testing.T) {
			s := newSession(t, consumer.Config{})
			s.invite()
			offer := s.offer(axleAt11)
			spoil(s, offer)
			s.expectEnd(toSign(offer), protocol.BadAgreement, cause)
		})
	}
}

func TestAConsumerDeclinesWhatIsWorseThanItsOwnFloor(t *testing.T) {
	s := newSession(t, consumer.Config{FloorFIFO: true})
	s.invite()
	s.expectEnd(toSign(s.offer(axleAt11)), protocol.Declined, "its floor's cost")
}

func TestOneNegotiationGetsOneScheduleSignedEvenAfterARestart(t *testing.T) {
	s := newSession(t, consumer.Config{})
	s.invite()
	s.expectSignature(s.offer(axleAt11))

	s.restart()
	s.invite()
	withoutBorg := s.offer(axleAt11)
	withoutBorg.Absent = []string{"borg"}
	delete(withoutBorg.Keys, "borg")
	s.expectSignature(withoutBorg)
	s.expectEnd(toSign(s.offer(axleAt5)), protocol.BadAgreement, "another schedule")
}

func TestTheShopIsToldToWaitUntilTheProposalIsApproved(t *testing.T) {
	approved := make(chan struct{})
	s := newSession(t, consumer.Config{Approve: func(ctx context.Context, _ agreement.Proposal) (bool, error) {
		select {
		case <-approved:
			return true, nil
		case <-ctx.Done():
			return false, ctx.Err()
		}
	}})
	s.invite()
	offer := s.offer(axleAt5)
	s.expect(toSign(offer), &protocol.Pending{})
	s.expect(toSign(offer), &protocol.Pending{})
	isPending := func() bool {
		return protocol.Kind(s.exchange(s.id, s.serial, protocol.Encode(nil, &protocol.Probe{}))[0]) == protocol.KindPending
	}
	if !isPending() {
		t.Fatal("a probe asks for the request again, though nobody has decided")
	}
	close(approved)
	for isPending() {
		time.Sleep(time.Millisecond)
	}
	s.expectSignature(offer)
}

func TestAResultIsOnDiskWhenTheConsumerConfirmsIt(t *testing.T) {
	s := newSession(t, consumer.Config{})
	s.invite()
	offer := s.offer(axleAt11)
	s.expectSignature(offer)
	s.signAs(jobShop, offer)
	s.signAs(brokertest.Member(broker.Consumer, "borg"), offer)
	s.expect(&protocol.Conclude{Result: value(offer.Result.Bytes())}, &protocol.Ready{})
	if kept, err := agreement.Read(s.resultPath()); err != nil || !reflect.DeepEqual(kept, &offer.Result) {
		t.Errorf("it kept %+v, %v", kept, err)
	}
	if agreed, err := s.wait(); err != nil || agreed.Cost != 2*(11-5) {
		t.Errorf("the cost is %v: %v", agreed.Cost, err)
	}
}

func TestAResultThatLacksASignatureIsNotKept(t *testing.T) {
	s := newSession(t, consumer.Config{})
	s.invite()
	offer := s.offer(axleAt5)
	s.expectSignature(offer)
	s.signAs(jobShop, offer)
	s.expectEnd(&protocol.Conclude{Result: value(offer.Result.Bytes())}, protocol.BadAgreement, `"borg" is missing`)
	if _, err := os.Stat(s.resultPath()); err == nil {
		t.Error("it kept the result")
	}
}

func TestOnlyTheNoticeThatItIsLeftOutEndsAConsumer(t *testing.T) {
	s := newSession(t, consumer.Config{})
	s.ask(&protocol.Notice{Event: protocol.Adjourned})
	s.ask(&protocol.Notice{Event: 99})
	s.invite()
	s.ask(&protocol.Notice{Event: protocol.LeftOut})
	if _, err := s.wait(); !errors.Is(err, consumer.ErrNoAgreement) || !strings.Contains(err.Error(), "went on without") {
		t.Errorf("got %v", err)
	}
}

func TestRunRefusesABadConfig(t *testing.T) {
	s := newSession(t, consumer.Config{})
	own := consumer.ObjectiveFunc(bolt)
	for want, config := range map[string]consumer.Config{
		"in use by another consumer":       {Kit: s.kit},
		"needs a kit":                      {},
		"the kit of a jobshop":             {Kit: s.broker.Kit(t, jobShop)},
		"only one of Objective":            {Kit: s.kit, Objective: own, Command: "true"},
		"blur belongs in the private file": {Kit: s.kit, Blur: scenarios.Blur{Due: 1}},
		"must be a length of time":         {Kit: s.kit, Objective: own, Blur: scenarios.Blur{Due: -1}},
		"only one floor":                   {Kit: s.kit, FloorFIFO: true, Floor: s.offer(axleAt5).Schedule},
		"nowhere.json":                     {Kit: s.kit, From: "nowhere.json"},
	} {
		_, err := consumer.Run(t.Context(), config)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, consumer.ErrNoAgreement) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

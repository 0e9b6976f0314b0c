package jobshop

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	mathrand "math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// table is the other parties, as the shop reaches them over NATS.
type table struct {
	*chair
	conn     *nats.Conn
	sender   *wire.Sender
	recorder *recording.Writer

	consumers  []*peer
	tally      *peer         // nil in an open negotiation
	group      *protocol.Key // likewise
	discretion *discretion   // nil unless the negotiation is discreet

	// What a party that has restarted must be sent again, before anything else.
	invitation  *protocol.Invite
	pool        []protocol.Message
	calibration []protocol.Message

	serial     uint64
	current    atomic.Pointer[exchange]
	roundTrips int

	// asideSerial is that of roll calls and notices, which belong to no exchange.
	asideSerial    uint64
	rollCalled     time.Time
	isSearchSpoilt bool // by a consumer with two copies
}

// peer is a consumer or the tally.
type peer struct {
	name      string
	consumer  int           // its index in the shop, if it is one
	say, hear *protocol.Key // nil in an open negotiation
	assembler protocol.Assembler
	recipient *wire.Recipient
	isAbsent  atomic.Bool
	roll      roll
	faults    zerolog.Logger
}

func newTable(c *chair) (t *table, err error) {
	// A random start keeps answers to an earlier run from passing for new ones.
	t = &table{chair: c, invitation: &protocol.Invite{Version: c.shop.Version}, serial: 1 + mathrand.Uint64()>>2}
	t.asideSerial = t.serial
	if t.invitation.Problem, err = json.Marshal(c.shop.Public().Problem); err != nil {
		return nil, err
	}
	if err := c.addSequel(t.invitation, c.shop); err != nil {
		return nil, err
	}
	if c.Blind {
		if t.tally, err = t.newPeer(protocol.TallyParty); err != nil {
			return nil, err
		}
		t.invitation.Tally, t.invitation.GroupKey = c.Kit.Keys[protocol.TallyParty], make([]byte, protocol.GroupKeySize)
		rand.Read(t.invitation.GroupKey)
		if t.group, err = protocol.GroupKey(t.invitation.GroupKey); err != nil {
			return nil, err
		}
	}
	t.consumers = make([]*peer, len(c.shop.Consumers))
	for i, name := range c.shop.Consumers {
		if t.consumers[i], err = t.newPeer(name); err != nil {
			return nil, err
		}
		t.consumers[i].consumer = i
	}
	if c.Discreet {
		t.discretion, err = newDiscretion(c)
	}
	return t, err
}

func (t *table) newPeer(name string) (p *peer, err error) {
	key, known := t.Kit.Keys[name]
	if !known {
		return nil, fmt.Errorf("%s: keys.json has no key of %q; run parley init again to enrol it", t.Kit.Dir, name)
	}
	p = &peer{name: name, faults: wire.Sparingly(t.log.With().Str("from", name).Logger())}
	if t.Blind {
		p.say, p.hear, err = protocol.PairKeys(t.Kit.Identity, key, t.store.Negotiation)
	}
	return p, err
}

// listen gives each peer a subscription of its own, so that one's flood drops only its own messages.
func (t *table) listen(conn *nats.Conn) (err error) {
	t.conn = conn
	t.sender = wire.NewSender(conn)
	for _, p := range t.withTally(t.consumers) {
		if p.recipient, err = wire.NewRecipient(conn, t.Kit.Room, p.name); err != nil {
			return err
		}
		subject := t.Kit.Room.Up(p.name, t.store.Negotiation)
		if _, err := conn.Subscribe(subject, func(msg *nats.Msg) { t.receive(p, msg.Data) }); err != nil {
			return err
		}
	}
	return nil
}

// invite is the lobby: it returns when every party has accepted.
func (t *table) invite(ctx context.Context) error {
	t.log.Info().Str("problem", t.shop.Digest()).Msg("inviting the parties")
	answers, err := consumers{t}.Ask(ctx, t.invitation)
	if err != nil {
		return err
	}
	if t.sequel != nil {
		t.sequel.othersHaveNews = slices.ContainsFunc(answers, func(m protocol.Message) bool { return m != nil && m.Kind() == protocol.KindNews })
	}
	if t.tally != nil {
		if _, err := (blindTally{t}).ask(ctx, t.convention(), nil); err != nil {
			return err
		}
	}
	t.store.Declined = nil
	t.log.Info().Msg("all parties are present")
	return nil
}

func (t *table) convention() protocol.Message {
	return &protocol.Convene{Parties: t.shop.Parties(), Shares: mechanism.Shares(t.shop)}
}

// context returns the requests on which those to come build.
func (t *table) context(p *peer) []protocol.Message {
	if p == t.tally {
		return append([]protocol.Message{t.convention()}, t.calibration...)
	}
	return append([]protocol.Message{t.invitation}, t.pool...)
}

func (t *table) present() []*peer {
	return slices.DeleteFunc(slices.Clone(t.consumers), func(p *peer) bool { return slices.Contains(t.store.Absent, p.name) })
}

func (t *table) withTally(peers []*peer) []*peer {
	if t.tally == nil {
		return peers
	}
	return append(slices.Clip(peers), t.tally)
}

// giveUp leaves a consumer out, if the shop may, and otherwise returns why the negotiation ends.
func (t *table) giveUp(p *peer, cause error) error {
	if errors.Is(cause, ErrDeclined) {
		cause = fmt.Errorf("it has %w to sign", ErrDeclined)
		t.store.Declined = append(t.store.Declined, p.name)
	}
	if !t.ContinueWithout {
		return fmt.Errorf("consumer %q: %w", p.name, cause)
	}
	t.log.Warn().Err(cause).Msgf("going on without %s", p.name)
	t.live.Stands(p.name, live.Absent)
	t.store.Absent = append(t.store.Absent, p.name)
	defer t.markAbsent()
	if len(t.present()) == 0 {
		t.store.Absent = nil // so that the same command invites them all again
		return errors.New("every consumer is absent")
	}
	return nil
}

// consumers is the table as a mechanism sees it.
type consumers struct{ *table }

func (t consumers) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	present := t.present()
	replies, err := t.exchange(ctx, present, request, t.usualHearing())
	if err != nil {
		return nil, err
	}
	var faults []error
	answers, at := make([]protocol.Message, len(t.consumers), len(t.consumers)+1), 0
	for i, p := range present {
		for t.consumers[at] != p {
			at++
		}
		if answers[at] = replies[i].answer; replies[i].err != nil {
			faults = append(faults, t.giveUp(p, replies[i].err))
		}
		if errors.Is(replies[i].err, errTwoCopies) && request != t.invitation {
			t.isSearchSpoilt = true
		}
	}
	if nominate, ok := request.(*protocol.Nominate); ok {
		if nominate.Held == 0 {
			t.pool = nil
		}
		t.pool = append(t.pool, nominate)
	}
	if err := errors.Join(faults...); err != nil || !t.isSearchSpoilt {
		return answers, err
	}
	return nil, errSearchAgain
}

// blindTally is the tally's own process, as the ladder sees it.
type blindTally struct{ *table }

func (t blindTally) Calibrate(ctx context.Context, request *protocol.Calibrate) error {
	_, err := t.ask(ctx, request, request.Ballots)
	t.calibration = []protocol.Message{request}
	return err
}

func (t blindTally) Count(ctx context.Context, request *protocol.Count) (ladder.Verdict, error) {
	answer, err := t.ask(ctx, request, request.Ballots)
	if err != nil {
		return ladder.Verdict{}, err
	}
	verdict := answer.(*protocol.Verdict)
	return ladder.Verdict{Winners: verdict.Winners, Objectors: verdict.Objectors}, nil
}

// ask tries again without a ballot that the tally finds invalid, if the shop may.
func (t blindTally) ask(ctx context.Context, request protocol.Message, ballots []protocol.Message) (protocol.Message, error) {
	for {
		replies, err := t.exchange(ctx, []*peer{t.tally}, request, stopAtFault)
		if err != nil {
			return nil, err
		}
		if replies[0].err == nil {
			return replies[0].answer, nil
		}
		r, _ := errors.AsType[refused](replies[0].err)
		if r.Reason != protocol.BadBallot || r.Party >= len(ballots)-1 || ballots[r.Party] == nil {
			return nil, fmt.Errorf("the tally: %w", replies[0].err)
		}
		if err := t.giveUp(t.consumers[r.Party], errors.New("the tally finds its ballot invalid")); err != nil {
			return nil, err
		}
		ballots[r.Party] = nil
	}
}

package jobshop

import (
	"errors"
	"fmt"
	"math"
	mathrand "math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// network is the other parties, as the shop reaches them over NATS.
type network struct {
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

	serial     uint64 // of the latest exchange
	roundTrips int
	current    *exchange // nil between exchanges
	// receiving guards current, and is held for reading for as long as a frame is being received.
	receiving sync.RWMutex

	// asideSerial is that of roll calls and notices, which belong to no exchange.
	asideSerial    uint64
	rollCalled     time.Time
	isSearchSpoilt bool // by a consumer with two copies
}

// peer is a consumer or the tally.
type peer struct {
	name      string
	consumer  int           // its index in the shop, if it is one
	sealKey   *protocol.Key // for what the shop sends it; nil in an open negotiation
	openKey   *protocol.Key // for what it sends the shop; likewise
	assembler protocol.Assembler
	recipient *wire.Recipient
	isAbsent  atomic.Bool
	roll      roll
	faults    zerolog.Logger
}

func newNetwork(c *chair) (n *network, err error) {
	n = &network{chair: c, serial: firstSerial()}
	n.asideSerial = n.serial
	if n.invitation, err = c.newInvitation(); err != nil {
		return nil, err
	}
	if c.Blind {
		if n.tally, err = n.newPeer(protocol.TallyParty); err != nil {
			return nil, err
		}
		if n.group, err = protocol.GroupKey(n.invitation.GroupKey); err != nil {
			return nil, err
		}
	}
	n.consumers = make([]*peer, len(c.shop.Consumers))
	for i, name := range c.shop.Consumers {
		if n.consumers[i], err = n.newPeer(name); err != nil {
			return nil, err
		}
		n.consumers[i].consumer = i
	}
	if c.Discreet {
		n.discretion, err = newDiscretion(c)
	}
	return n, err
}

// firstSerial is random, so that answers to an earlier run cannot pass for new ones.
// It lies above [historySerial], and so low that counting on never wraps round to that.
func firstSerial() uint64 { return 1 + mathrand.Uint64N(math.MaxUint64/4) }

func (n *network) newPeer(name string) (p *peer, err error) {
	key, known := n.Kit.Keys[name]
	if !known {
		return nil, fmt.Errorf("%s: keys.json has no key of %q; run parley init again to enrol it", n.Kit.Dir, name)
	}
	p = &peer{name: name, faults: wire.Sparingly(n.log.With().Str("from", name).Logger())}
	if n.Blind {
		p.sealKey, p.openKey, err = protocol.PairKeys(n.Kit.Identity, key, n.store.Negotiation)
	}
	return p, err
}

// listen gives each peer a subscription of its own, so that one's flood drops only its own messages.
func (n *network) listen(conn *nats.Conn) (err error) {
	n.conn = conn
	n.sender = wire.NewSender(conn)
	for _, p := range n.withTally(n.consumers) {
		if p.recipient, err = wire.NewRecipient(conn, n.Kit.Room, p.name); err != nil {
			return err
		}
		subject := n.Kit.Room.Up(p.name, n.store.Negotiation)
		if _, err := conn.Subscribe(subject, func(msg *nats.Msg) { n.receive(p, msg.Data) }); err != nil {
			return err
		}
	}
	return nil
}

// history returns the requests on which those to come build.
func (n *network) history(p *peer) []protocol.Message {
	if p == n.tally {
		return append([]protocol.Message{n.convention()}, n.calibration...)
	}
	return append([]protocol.Message{n.invitation}, n.pool...)
}

func (n *network) present() []*peer {
	return slices.DeleteFunc(slices.Clone(n.consumers), func(p *peer) bool { return slices.Contains(n.store.Absent, p.name) })
}

func (n *network) withTally(peers []*peer) []*peer {
	if n.tally == nil {
		return peers
	}
	return append(slices.Clip(peers), n.tally)
}

// giveUp leaves a consumer out, if the shop may, and otherwise returns why the negotiation ends.
func (n *network) giveUp(p *peer, cause error) error {
	if errors.Is(cause, ErrDeclined) {
		cause = fmt.Errorf("it has %w to sign", ErrDeclined)
		n.store.Declined = append(n.store.Declined, p.name)
	}
	if !n.ContinueWithout {
		return fmt.Errorf("consumer %q: %w", p.name, cause)
	}
	n.log.Warn().Err(cause).Msgf("going on without %s", p.name)
	n.live.Stands(p.name, live.Absent)
	n.store.Absent = append(n.store.Absent, p.name)
	defer n.markAbsent()
	if len(n.present()) == 0 {
		n.store.Absent = nil // so that the same command invites them all again
		return errors.New("every consumer is absent")
	}
	return nil
}

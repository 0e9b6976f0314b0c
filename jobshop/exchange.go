package jobshop

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

// NATS delivers a message at most once, so the shop makes up for losses. While
// an answer is overdue it sends probes, which cost a busy party nothing, and it
// repeats the request only when the answer to a probe shows a loss.
const (
	firstProbe      = 250 * time.Millisecond
	firstLobbyProbe = 20 * time.Millisecond
	slowestProbe    = 500 * time.Millisecond
	firstReminder   = 2 * time.Second
	remindEvery     = 30 * time.Second
)

// exchange is one request and the wait for its answers.
type exchange struct {
	serial  uint64
	request protocol.Message
	longest int // the most bytes that an answer can have
	hearing hearing

	mu      sync.Mutex
	all     map[*peer]*wait // only of a request to sign
	waiting map[*peer]*wait
	changed chan struct{}
}

// reply is a peer's answer, or why there is none.
type reply struct {
	answer  protocol.Message
	err     error
	pending bool // it has said that a person has yet to decide
}

// wait is where an exchange stands with one peer.
type wait struct {
	request []byte // encoded, but not sealed
	reply   *reply
	attempt int
	needs   need
	resent  bool  // since the last probe; a peer cannot make the shop repeat itself faster
	fault   error // of the last message refused
}

type need int

const (
	needsNothing need = iota
	needsRequest
	needsContext
)

// refused is the error of a peer that answered with a refusal.
type refused protocol.Refusal

func (r refused) Error() string { return "it refused, since " + r.Reason.String() }

// Is makes a consumer's refusal to sign an [ErrDeclined].
func (r refused) Is(target error) bool { return target == ErrDeclined && r.Reason == protocol.Declined }

// exchange puts a request to some peers. It fails as a whole only through no fault of theirs.
func (t *table) exchange(ctx context.Context, peers []*peer, request protocol.Message, h hearing) ([]reply, error) {
	t.serial++
	t.roundTrips++
	replies := make([]reply, len(peers))
	x := &exchange{
		serial: t.serial, request: request, longest: protocol.LongestAnswer(t.shop, request),
		hearing: h, waiting: make(map[*peer]*wait, len(peers)), changed: make(chan struct{}, 1),
	}
	for i, p := range peers {
		x.waiting[p] = &wait{reply: &replies[i]}
	}
	if request.Kind() == protocol.KindSign {
		x.all = maps.Clone(x.waiting)
	}
	encoded, err := t.encode(peers, request)
	if err != nil {
		return nil, err
	}
	for i, p := range peers {
		x.waiting[p].request = encoded[i]
	}
	t.current.Store(x)
	defer t.current.Store(nil)

	t.record(peers, x.serial, request, encoded[0])
	isForAll := peers[0] != t.tally && len(peers) == len(t.present())
	if isForAll && request != t.invitation && t.discretion == nil {
		wire.Publish(t.conn, t.Kit.Room.All(t.store.Negotiation), x.serial, seal(t.group, x.serial, encoded[0]))
	} else {
		for i, p := range peers {
			t.send(p, x.serial, encoded[i])
		}
	}
	pause := firstProbe
	if request == t.invitation {
		pause = firstLobbyProbe
	}
	if err := t.await(ctx, x, pause); err != nil {
		return nil, err
	}
	return replies, nil
}

// encode returns a request as each of the peers gets it. They are consumers, or the tally alone.
func (t *table) encode(peers []*peer, request protocol.Message) (encoded [][]byte, err error) {
	if t.discretion == nil || peers[0] == t.tally {
		encoded = slices.Repeat([][]byte{protocol.Encode(t.shop, request)}, len(peers))
	} else if encoded, err = t.discretion.encode(peers, request); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(encoded, func(data []byte) bool { return len(data) > protocol.MaxMessageBytes-1024 }) {
		return nil, fmt.Errorf("a %s message is past the limit of %d MiB; use a smaller batch", request.Kind(), protocol.MaxMessageBytes>>20)
	}
	return encoded, nil
}

func (t *table) await(ctx context.Context, x *exchange, pause time.Duration) error {
	began := time.Now()
	reachable, unreachable, remind := began, began, began.Add(firstReminder)
	probe := time.NewTimer(min(pause, t.Patience))
	defer probe.Stop()
	for {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-x.changed:
		case now := <-probe.C:
			// Time without a broker is nobody's silence.
			switch {
			case t.conn.IsClosed():
				return broker.WhyDown(t.conn)
			case !t.conn.IsConnected() && now.Sub(reachable) > t.longestPatience(x):
				return fmt.Errorf("the broker has been out of reach for %v: %w", t.longestPatience(x), broker.WhyDown(t.conn))
			case !t.conn.IsConnected():
				unreachable = now
			default:
				reachable = now
				t.abandon(x, now.Sub(unreachable))
				if names := t.probe(x); now.After(remind) && names != "" {
					t.log.Info().Msgf("waiting for %s", names)
					remind = now.Add(remindEvery)
				}
			}
			pause = min(pause*3/2, slowestProbe)
			probe.Reset(pause)
		}
		done, err := t.repeat(x)
		if err := errors.Join(err, t.noteApprovals(x)); err != nil || done {
			return err
		}
	}
}

// probe returns the names of those whose answers are overdue.
func (t *table) probe(x *exchange) string {
	x.mu.Lock()
	defer x.mu.Unlock()
	var names []string
	for _, p := range t.withTally(t.consumers) {
		if w := x.waiting[p]; w != nil {
			if !w.reply.pending { // that has been logged, and may last for days
				names = append(names, p.name)
			}
			w.resent = false
			wire.Publish(t.conn, t.Kit.Room.Down(p.name, t.store.Negotiation), x.serial, protocol.Encode(nil, &protocol.Probe{Attempt: w.attempt}))
		}
	}
	return strings.Join(names, ", ")
}

// repeat sends again what peers have missed, and reports whether none is left to wait for.
func (t *table) repeat(x *exchange) (done bool, err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for p, w := range x.waiting {
		if w.needs == needsNothing || w.resent {
			continue
		}
		if w.needs == needsContext {
			for _, earlier := range t.context(p) {
				encoded, err := t.encode([]*peer{p}, earlier)
				if err != nil {
					return false, err
				}
				t.send(p, 0, encoded[0]) // no exchange has serial 0, so the answers are dropped
			}
		}
		t.send(p, x.serial, w.request)
		w.attempt, w.needs, w.resent = w.attempt+1, needsNothing, true
	}
	return len(x.waiting) == 0, nil
}

func (t *table) send(p *peer, serial uint64, data []byte) {
	wire.Publish(t.conn, t.Kit.Room.Down(p.name, t.store.Negotiation), serial, seal(p.say, serial, data))
}

func seal(key *protocol.Key, serial uint64, data []byte) []byte {
	if key == nil {
		return data
	}
	return protocol.Encode(nil, key.Seal(serial, data))
}

// hear takes a peer's valid message, or the fault in an invalid one.
func (x *exchange) hear(p *peer, m protocol.Message, fault error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	w := x.waiting[p]
	if w == nil {
		return
	}
	switch m := m.(type) {
	case nil:
		w.fault = fault
		return
	case *protocol.Missed:
		if m.Attempt == w.attempt {
			w.needs = max(w.needs, needsRequest)
		}
	case *protocol.Lost:
		w.needs = needsContext
	case *protocol.Refusal:
		w.reply.err = refused(*m)
		delete(x.waiting, p)
		if x.hearing == stopAtFault {
			clear(x.waiting)
		}
	case *protocol.Pending:
		w.reply.pending = true
	default:
		w.reply.answer = m
		delete(x.waiting, p)
	}
	if len(x.waiting) == 0 || w.needs != needsNothing || w.reply.pending {
		select {
		case x.changed <- struct{}{}:
		default:
		}
	}
}

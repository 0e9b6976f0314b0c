package jobshop

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"
	"sync"
	"time"

	"github.com/parley/parley/broker"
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
	sending sync.WaitGroup

	mu      sync.Mutex
	all     map[*peer]*wait
	waiting map[*peer]*wait
	changed chan struct{}
	// arriving is when the answers last grew by a stride, and arrived is their growth since.
	arriving time.Time
	arrived  int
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

	isSending    bool
	isMoving     bool      // it has given a receipt since the last probe
	confirmed    uint64    // its receipts then
	excusedUntil time.Time // the last time that its request was seen to be on its way
	received     int       // the most bytes of an answer that have arrived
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
		x.waiting[p] = &wait{reply: &replies[i], confirmed: p.recipient.Confirmed()}
	}
	x.all = maps.Clone(x.waiting)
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
	t.callRoll()
	defer x.sending.Wait()
	ctx, stopSending := context.WithCancel(ctx)
	defer stopSending()
	t.send(ctx, x, peers, encoded)
	pause := firstProbe
	if request == t.invitation {
		pause = firstLobbyProbe
	}
	if err := t.await(ctx, x, pause); err != nil {
		return nil, err
	}
	return replies, nil
}

func (t *table) await(ctx context.Context, x *exchange, pause time.Duration) error {
	began := time.Now()
	reachable, unreachable, remind := began, began, began.Add(firstReminder)
	probe := time.NewTimer(min(pause, t.Patience))
	defer probe.Stop()
	for {
		select {
		case <-ctx.Done():
			return errors.Join(context.Cause(ctx), t.noteConfirmations(x))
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
				x.noteProgress(now)
				t.abandon(x, unreachable, now)
				t.probe(x)
				if now.After(remind) && t.remind(x) {
					remind = now.Add(remindEvery)
				}
			}
			pause = min(pause*3/2, slowestProbe)
			probe.Reset(pause)
		}
		done, err := t.repeat(ctx, x)
		t.rejectCopies(x)
		if err := errors.Join(err, t.noteApprovals(x), t.noteConfirmations(x)); err != nil || done {
			return err
		}
	}
}

// probe asks after the answers that are overdue. A request that is still being sent cannot have been missed.
func (t *table) probe(x *exchange) {
	var probes []parcel
	x.mu.Lock()
	for p, w := range x.waiting {
		if !w.isSending {
			w.resent = false
			probes = append(probes, t.probeFor(p, x.serial, w.attempt))
		}
	}
	x.mu.Unlock()
	for _, probe := range probes {
		t.publish(probe)
	}
}

// remind logs whom the shop is waiting for, and reports whether there is anyone.
func (t *table) remind(x *exchange) bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	var receiving, overdue []string
	for _, p := range t.withTally(t.consumers) {
		switch w := x.waiting[p]; {
		case w == nil, w.reply.pending: // that has been logged, and may last for days
		case w.isSending && (w.isMoving || !p.recipient.OwesReceipt()):
			receiving = append(receiving, p.name)
		default:
			overdue = append(overdue, p.name)
		}
	}
	if receiving != nil {
		t.log.Info().Msgf("still sending a %s message to %s", x.request.Kind(), strings.Join(receiving, ", "))
	}
	if overdue != nil {
		t.log.Info().Msgf("waiting for %s", strings.Join(overdue, ", "))
	}
	return receiving != nil || overdue != nil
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
		x.fail(p)
	case *protocol.Pending:
		w.reply.pending = true
	default:
		w.reply.answer = m
		x.release(p)
	}
	if len(x.waiting) == 0 || w.needs != needsNothing || w.reply.pending {
		x.signal()
	}
}

// release stops waiting for a peer. The caller holds x.mu.
func (x *exchange) release(p *peer) {
	delete(x.waiting, p)
	p.recipient.Excuse()
}

// fail releases a peer that gives no answer, and everyone if that ends the exchange. The caller holds x.mu.
func (x *exchange) fail(p *peer) {
	x.release(p)
	if x.hearing == stopAtFault {
		clear(x.waiting)
	}
}

func (x *exchange) signal() {
	select {
	case x.changed <- struct{}{}:
	default:
	}
}

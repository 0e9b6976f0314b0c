package wire

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/parley/parley/protocol"
)

// askAgainAfter makes up for a receipt that was lost, or asked of a party that was not there.
const askAgainAfter = 500 * time.Millisecond

// Recipient is how far one party has read what a [Sender] has sent it.
//
// A receipt is the answer to a probe whose serial is the count of bytes so far, so parties of every
// release give them. The probes have a negotiation ID of their own, lest they break into a message.
type Recipient struct {
	conn    *nats.Conn
	subject string

	// Bytes so far: all that were sent, those that a receipt was asked for, and those that it was given for.
	sent      atomic.Uint64
	asked     atomic.Uint64
	confirmed atomic.Uint64

	isExcused atomic.Bool
	changed   chan struct{}
}

// NewRecipient listens for a party's receipts, on the job shop's connection.
func NewRecipient(conn *nats.Conn, room protocol.Room, party string) (*Recipient, error) {
	id := uuid.NewString()
	r := &Recipient{conn: conn, subject: room.Down(party, id), changed: make(chan struct{}, 1)}
	_, err := conn.Subscribe(room.Up(party, id), r.takeReceipt)
	return r, err
}

// Confirmed returns how many bytes are no longer on their way to the party.
func (r *Recipient) Confirmed() uint64 { return r.confirmed.Load() }

// OwesReceipt reports whether the party has yet to give a receipt that it was asked for.
func (r *Recipient) OwesReceipt() bool { return r.confirmed.Load() < r.asked.Load() }

// Excuse lets messages go on without waiting for the party, until [Recipient.Expect].
func (r *Recipient) Excuse() {
	r.isExcused.Store(true)
	r.wake()
}

// Expect makes messages wait for the party again.
func (r *Recipient) Expect() { r.isExcused.Store(false) }

func (r *Recipient) takeReceipt(msg *nats.Msg) {
	frame, err := protocol.ParseFrame(msg.Data)
	if err == nil && frame.Serial > r.confirmed.Load() && frame.Serial <= r.asked.Load() {
		r.confirmed.Store(frame.Serial)
		r.wake()
	}
}

func (r *Recipient) wake() {
	select {
	case r.changed <- struct{}{}:
	default:
	}
}

// awaitRoom waits until less than a [Window] is on its way to the party.
func (r *Recipient) awaitRoom(ctx context.Context) {
	for r.sent.Load()-r.confirmed.Load() >= Window && !r.isExcused.Load() {
		select {
		case <-ctx.Done():
			return
		case <-r.changed:
		case <-time.After(askAgainAfter):
			r.askForReceipt()
		}
	}
}

// noteSent asks for a receipt after each [Stride].
func (r *Recipient) noteSent(bytes int) {
	sent := r.sent.Add(uint64(bytes))
	if sent-r.asked.Load() >= Stride {
		r.askForReceipt()
	}
}

func (r *Recipient) askForReceipt() {
	sent := r.sent.Load()
	r.asked.Store(sent)
	if r.conn.IsConnected() { // or they would pile up until it is
		Publish(r.conn, r.subject, sent, protocol.Encode(nil, &protocol.Probe{}))
	}
}

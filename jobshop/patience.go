package jobshop

import (
	"fmt"
	"slices"
	"time"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

const (
	// deliveryPatience is short because a party that has its copy has left, and
	// cannot say so again if its word was lost.
	deliveryPatience = 10 * time.Second
	// declinedPatience is for a consumer that declined and left. It can come back with
	// other limits, but a shop that is told to go on without it should not wait for that.
	declinedPatience = 5 * time.Second
	// excusedRepeats keeps a peer from gaining time for ever by asking for the request again.
	excusedRepeats = 3
)

// onFault says what an exchange does once a peer has refused or fallen silent.
type onFault int

const (
	stopAtFault onFault = iota
	waitForTheRest
)

// usualOnFault stops at a fault if that ends the negotiation anyway.
func (n *network) usualOnFault() onFault {
	if n.ContinueWithout {
		return waitForTheRest
	}
	return stopAtFault
}

// patience returns how long a peer may leave a request unanswered.
func (n *network) patience(p *peer, request protocol.Message) time.Duration {
	switch {
	case request.Kind() == protocol.KindConclude:
		return min(n.Patience, deliveryPatience)
	case slices.Contains(n.store.Awaited, p.name):
		// Its machine may well be off while its person sleeps.
		return max(n.Patience, n.ApprovalPatience)
	case n.ContinueWithout && request == n.invitation && slices.Contains(n.store.Declined, p.name):
		return min(n.Patience, declinedPatience)
	}
	return n.Patience
}

// longestPatience is how long the broker may be out of reach: as long as anyone would be waited for.
func (n *network) longestPatience(x *exchange) (longest time.Duration) {
	for _, p := range n.withTally(n.consumers) {
		longest = max(longest, n.patience(p, x.request))
	}
	return longest
}

// noteProgress excuses the peers whose requests are moving, or are held up through no fault of theirs.
func (x *exchange) noteProgress(now time.Time) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for p, w := range x.waiting {
		confirmed := p.recipient.Confirmed()
		w.isMoving = confirmed > w.confirmed
		w.confirmed = confirmed
		isHeldUp := w.isSending && !p.recipient.OwesReceipt()
		if (w.isMoving || isHeldUp) && w.attempt <= excusedRepeats {
			w.excusedUntil = now
		}
	}
}

// noteArrival takes a frame of an answer. While long answers arrive, any other may be queued behind them.
func (x *exchange) noteArrival(p *peer, frame protocol.Frame) {
	x.mu.Lock()
	defer x.mu.Unlock()
	w := x.waiting[p]
	end := frame.Offset + len(frame.Part)
	if w == nil || end <= w.received {
		return
	}
	x.arrived += end - w.received
	w.received = end
	if x.arrived >= wire.Stride {
		x.arrived = 0
		x.arriving = time.Now()
	}
}

// abandon stops waiting for the peers whose time is up. It counts from since, or from when a message last moved.
func (n *network) abandon(x *exchange, since, now time.Time) {
	x.mu.Lock()
	defer x.mu.Unlock()
	before := len(x.waiting)
	for p, w := range x.waiting {
		patience := n.patience(p, x.request)
		waited := min(now.Sub(since), now.Sub(x.arriving), now.Sub(w.excusedUntil))
		switch {
		case waited < patience:
			continue
		case w.reply.pending:
			w.reply.err = fmt.Errorf("nobody has approved its proposal in %v", patience)
		case w.fault != nil:
			w.reply.err = fmt.Errorf("it has sent nothing valid for %v: %w", patience, w.fault)
		default:
			w.reply.err = fmt.Errorf("it has been silent for %v", patience)
		}
		x.release(p)
	}
	if len(x.waiting) < before && x.onFault == stopAtFault {
		clear(x.waiting)
	}
}

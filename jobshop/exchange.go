package jobshop

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/parley/parley/protocol"
)

// exchange is one request and the wait for its answers.
type exchange struct {
	serial  uint64
	request protocol.Message
	longest int // the most bytes that an answer can have
	onFault onFault
	sending sync.WaitGroup

	mu      sync.Mutex
	all     map[*peer]*wait
	waiting map[*peer]*wait // those of all that have yet to answer
	changed chan struct{}   // wakes the wait for answers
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
	attempt int // how often the request has been repeated
	needs   need
	resent  bool  // since the last probe; a peer cannot make the shop repeat itself faster
	fault   error // of the last message refused

	isSending    bool
	isMoving     bool      // it has given a receipt since the last probe
	confirmed    uint64    // its receipts then
	excusedUntil time.Time // the last time that its request was seen to be on its way
	received     int       // the most bytes of an answer that have arrived
}

// need is what a peer must be sent again.
type need int

const (
	needsNothing need = iota
	needsRequest
	needsHistory // and then the request
)

// refused is the error of a peer that answered with a refusal.
type refused protocol.Refusal

func (r refused) Error() string { return "it refused, since " + r.Reason.String() }

// Is makes a consumer's refusal to sign an [ErrDeclined].
func (r refused) Is(target error) bool { return target == ErrDeclined && r.Reason == protocol.Declined }

// exchange puts a request to some peers, and returns a reply for each. It fails as a whole only through no fault of theirs.
func (n *network) exchange(ctx context.Context, peers []*peer, request protocol.Message, policy onFault) ([]reply, error) {
	n.serial++
	n.roundTrips++
	encoded, err := n.encode(peers, request)
	if err != nil {
		return nil, err
	}
	x := &exchange{
		serial:  n.serial,
		request: request,
		longest: protocol.LongestAnswer(n.shop, request),
		onFault: policy,
		all:     make(map[*peer]*wait, len(peers)),
		changed: make(chan struct{}, 1),
	}
	replies := make([]reply, len(peers))
	for i, p := range peers {
		x.all[p] = &wait{request: encoded[i], reply: &replies[i], confirmed: p.recipient.Confirmed()}
	}
	x.waiting = maps.Clone(x.all)
	n.setCurrent(x)
	defer n.setCurrent(nil)

	n.record(peers, x.serial, request, encoded[0])
	n.callRoll()
	defer x.sending.Wait()
	ctx, stopSending := context.WithCancel(ctx)
	defer stopSending()
	n.send(ctx, x, peers, encoded)
	if err := n.await(ctx, x); err != nil {
		return nil, err
	}
	return replies, nil
}

// setCurrent waits until no answer is being checked against the last request, whose memory
// the search then reuses. An exchange that one peer's fault ends can leave others' answers under way.
func (n *network) setCurrent(x *exchange) {
	n.receiving.Lock()
	defer n.receiving.Unlock()
	n.current = x
}

// refuse notes the fault in a peer's message, and goes on waiting for a valid one.
func (x *exchange) refuse(p *peer, fault error) {
	p.faults.Warn().Err(fault).Msgf("refused a message from %s", p.name)
	x.mu.Lock()
	defer x.mu.Unlock()
	if w := x.waiting[p]; w != nil {
		w.fault = fault
	}
}

// hear takes a peer's valid message.
func (x *exchange) hear(p *peer, m protocol.Message) {
	x.mu.Lock()
	defer x.mu.Unlock()
	w := x.waiting[p]
	if w == nil {
		return
	}
	switch m := m.(type) {
	case *protocol.Missed:
		if m.Attempt == w.attempt {
			w.needs = max(w.needs, needsRequest)
		}
	case *protocol.Lost:
		w.needs = needsHistory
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
	if x.onFault == stopAtFault {
		clear(x.waiting)
	}
}

func (x *exchange) signal() {
	select {
	case x.changed <- struct{}{}:
	default:
	}
}

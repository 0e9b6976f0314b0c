package jobshop

import (
	"errors"
	"sync"
	"time"

	"github.com/parley/parley/protocol"
)

// rollCallEvery costs each consumer a few bytes a second.
const rollCallEvery = time.Second

var (
	errTwoCopies = errors.New("two copies of it are running; stop one")
	// errSearchAgain ends a search that a consumer with two copies had a say in, when the shop goes on without it.
	errSearchAgain = errors.New("the search must start again")
)

// roll finds out whether a consumer runs twice. A call is a probe whose number is
// never repeated, and NATS delivers at most once, so a second answer is another copy's.
type roll struct {
	mu           sync.Mutex
	calls        []call
	hasTwoCopies bool

	answers  int
	shortest time.Duration // of the answers' round trips
}

type call struct {
	at       time.Time
	answered chan struct{} // closed by the first answer
}

func (r *roll) call() (number int, answered <-chan struct{}) {
	r.mu.Lock()
	defer r.mu.Unlock()
	made := call{at: time.Now(), answered: make(chan struct{})}
	r.calls = append(r.calls, made)
	return len(r.calls) - 1, made.answered
}

func (r *roll) hear(frame protocol.Frame) {
	message, _ := protocol.Decode(nil, frame.Part) // whatever else has this serial answers a notice
	answer, isAnswer := message.(*protocol.Missed)
	r.mu.Lock()
	defer r.mu.Unlock()
	if !isAnswer || answer.Attempt >= len(r.calls) {
		return
	}
	made := r.calls[answer.Attempt]
	select {
	case <-made.answered:
		r.hasTwoCopies = true
	default:
		close(made.answered)
		if took := time.Since(made.at); r.answers == 0 || took < r.shortest {
			r.shortest = took
		}
		r.answers++
	}
}

func (r *roll) quickest() (roundTrip time.Duration, answers int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.shortest, r.answers
}

func (r *roll) foundTwoCopies() bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.hasTwoCopies
}

func (n *network) rollCall(p *peer) parcel {
	number, _ := p.roll.call()
	return n.probeFor(p, n.asideSerial, number)
}

// callRoll does so if it is time. No message may be under way.
func (n *network) callRoll() {
	if time.Since(n.rollCalled) < rollCallEvery {
		return
	}
	n.rollCalled = time.Now()
	for _, p := range n.present() {
		n.publish(n.rollCall(p))
	}
}

// rejectCopies takes back the answer of each consumer that runs twice, since it may be either copy's.
func (n *network) rejectCopies(x *exchange) {
	if x.request.Kind() == protocol.KindConclude {
		return
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	for p, w := range x.all {
		if p.roll.foundTwoCopies() && !errors.Is(w.reply.err, errTwoCopies) {
			*w.reply = reply{err: errTwoCopies, pending: w.reply.pending}
			x.fail(p)
			x.signal()
		}
	}
}

// forgetSearch drops a search in which either of two copies may have answered.
func (c *chair) forgetSearch() error {
	c.log.Warn().Msg("the search starts afresh, since either copy may have had a say in it")
	c.network.isSearchSpoilt = false
	c.store.Search = nil
	c.store.ClosedEarly = false
	return c.store.save()
}

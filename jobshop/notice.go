package jobshop

import (
	"errors"
	"slices"
	"time"

	"github.com/parley/parley/protocol"
)

const (
	// tellAbsentEvery is how long a consumer that turns up late may wait to hear so.
	tellAbsentEvery = time.Second
	// lastWordsPatience is short, since nothing depends on a notice.
	lastWordsPatience = time.Second
)

// keepAbsentInformed goes on until the function that it returns is called with the shop's outcome.
func (n *network) keepAbsentInformed() (takeLeave func(error)) {
	n.markAbsent()
	stop := make(chan struct{})
	go func() {
		for {
			select {
			case <-stop:
				return
			case <-time.After(tellAbsentEvery):
				n.tellAbsent()
			}
		}
	}()
	return func(err error) {
		close(stop)
		n.takeLeave(err)
	}
}

// markAbsent shares the checkpoint's list with the goroutine that tells them.
func (n *network) markAbsent() {
	for _, p := range n.consumers {
		p.isAbsent.Store(slices.Contains(n.store.Absent, p.name))
	}
}

func (n *network) tellAbsent() {
	for _, p := range n.consumers {
		if p.isAbsent.Load() && n.conn.IsConnected() {
			n.notify(p, protocol.LeftOut)
		}
	}
}

// takeLeave tells the consumers what they would otherwise wait in vain to hear, as the shop ends with err.
func (n *network) takeLeave(err error) {
	hasDeclined := errors.Is(err, ErrDeclined)
	if !hasDeclined && len(n.store.Absent) == 0 {
		return
	}
	n.tellAbsent()
	if hasDeclined {
		for _, p := range n.present() {
			if !slices.Contains(n.store.Declined, p.name) {
				n.notify(p, protocol.Adjourned)
			}
		}
	}
	_ = n.conn.FlushTimeout(lastWordsPatience)
}

func (n *network) notify(p *peer, event protocol.Event) {
	n.publish(n.parcelFor(p, n.asideSerial, protocol.Encode(nil, &protocol.Notice{Event: event})))
}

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
func (t *table) keepAbsentInformed() (takeLeave func(error)) {
	t.markAbsent()
	stop := make(chan struct{})
	go func() {
		for {
			select {
			case <-stop:
				return
			case <-time.After(tellAbsentEvery):
				t.tellAbsent()
			}
		}
	}()
	return func(err error) {
		close(stop)
		t.takeLeave(err)
	}
}

// markAbsent shares the checkpoint's list with the goroutine that tells them.
func (t *table) markAbsent() {
	for _, p := range t.consumers {
		p.isAbsent.Store(slices.Contains(t.store.Absent, p.name))
	}
}

func (t *table) tellAbsent() {
	for _, p := range t.consumers {
		if p.isAbsent.Load() && t.conn.IsConnected() {
			t.notify(p, protocol.LeftOut)
		}
	}
}

// takeLeave tells the consumers what they would otherwise wait in vain to hear, as the shop ends with err.
func (t *table) takeLeave(err error) {
	hasDeclined := errors.Is(err, ErrDeclined)
	if !hasDeclined && len(t.store.Absent) == 0 {
		return
	}
	t.tellAbsent()
	if hasDeclined {
		for _, p := range t.present() {
			if !slices.Contains(t.store.Declined, p.name) {
				t.notify(p, protocol.Adjourned)
			}
		}
	}
	_ = t.conn.FlushTimeout(lastWordsPatience)
}

func (t *table) notify(p *peer, event protocol.Event) {
	t.publish(t.parcelFor(p, t.asideSerial, protocol.Encode(nil, &protocol.Notice{Event: event})))
}

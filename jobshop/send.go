package jobshop

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

// parcel is a message as it goes out: encoded, and sealed if need be.
type parcel struct {
	subject string
	serial  uint64
	data    []byte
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

// send puts a request on its way for the first time. What fits in a window goes at once.
func (t *table) send(ctx context.Context, x *exchange, peers []*peer, encoded [][]byte) {
	isForAll := peers[0] != t.tally && len(peers) == len(t.present()) && x.request != t.invitation && t.discretion == nil
	var parcels []parcel
	if isForAll {
		parcels = []parcel{{t.Kit.Room.All(t.store.Negotiation), x.serial, seal(t.group, x.serial, encoded[0])}}
	} else {
		for i, p := range peers {
			parcels = append(parcels, t.parcelFor(p, x.serial, encoded[i]))
		}
	}
	size := 0
	for _, one := range parcels {
		size += len(one.data)
	}
	if size <= wire.Window {
		for _, one := range parcels {
			t.publish(one)
		}
		return
	}

	x.mu.Lock()
	defer x.mu.Unlock()
	if isForAll {
		t.pace(ctx, x, peers, parcels...)
		return
	}
	for i, p := range peers {
		t.pace(ctx, x, []*peer{p}, parcels[i])
	}
}

// repeat sends again what peers have missed, and reports whether none is left to wait for.
func (t *table) repeat(ctx context.Context, x *exchange) (done bool, err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for p, w := range x.waiting {
		if w.needs == needsNothing || w.resent || w.isSending {
			continue
		}
		var parcels []parcel
		if w.needs == needsContext {
			for _, earlier := range t.context(p) {
				encoded, err := t.encode([]*peer{p}, earlier)
				if err != nil {
					return false, err
				}
				parcels = append(parcels, t.parcelFor(p, 0, encoded[0])) // no exchange has serial 0, so the answers are dropped
			}
		}
		if p != t.tally { // a second copy must show itself before its answer can count
			parcels = append(parcels, t.rollCall(p))
		}
		t.pace(ctx, x, []*peer{p}, append(parcels, t.parcelFor(p, x.serial, w.request))...)
		w.attempt++
		w.needs = needsNothing
		w.resent = true
	}
	return len(x.waiting) == 0, nil
}

// pace sends parcels in the background, as fast as the slowest of the peers takes them. The caller holds x.mu.
func (t *table) pace(ctx context.Context, x *exchange, peers []*peer, parcels ...parcel) {
	var recipients []*wire.Recipient
	var waits []*wait
	for _, p := range peers {
		if w := x.waiting[p]; w != nil {
			w.isSending = true
			p.recipient.Expect()
			recipients = append(recipients, p.recipient)
			waits = append(waits, w)
		}
	}
	x.sending.Go(func() {
		for _, one := range parcels {
			t.sender.Send(ctx, one.subject, one.serial, one.data, recipients...)
		}
		x.mu.Lock()
		defer x.mu.Unlock()
		for _, w := range waits {
			w.isSending = false
		}
		x.signal()
	})
}

func (t *table) parcelFor(p *peer, serial uint64, data []byte) parcel {
	return parcel{t.Kit.Room.Down(p.name, t.store.Negotiation), serial, seal(p.say, serial, data)}
}

// probeFor is never sealed, so that a party with no keys yet can answer it.
func (t *table) probeFor(p *peer, serial uint64, attempt int) parcel {
	return parcel{t.Kit.Room.Down(p.name, t.store.Negotiation), serial, protocol.Encode(nil, &protocol.Probe{Attempt: attempt})}
}

func (t *table) publish(one parcel) { wire.Publish(t.conn, one.subject, one.serial, one.data) }

func seal(key *protocol.Key, serial uint64, data []byte) []byte {
	if key == nil {
		return data
	}
	return protocol.Encode(nil, key.Seal(serial, data))
}

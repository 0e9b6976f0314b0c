package jobshop

import (
	"context"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

const (
	// historySerial marks what a party that has restarted is sent again. No exchange has it, so the answers are dropped.
	historySerial = 0
	// roomForSeal is more than sealing adds to a message.
	roomForSeal = 1024
)

// parcel is a message as it goes out: encoded, and sealed if need be.
type parcel struct {
	subject string
	serial  uint64
	data    []byte
}

// encode returns a request as each of the peers gets it. They are consumers, or the tally alone.
func (n *network) encode(peers []*peer, request protocol.Message) (encoded [][]byte, err error) {
	if n.discretion == nil || peers[0] == n.tally {
		encoded = slices.Repeat([][]byte{protocol.Encode(n.shop, request)}, len(peers))
	} else {
		encoded, err = n.discretion.encode(peers, request)
	}
	if err != nil {
		return nil, err
	}
	isTooLong := func(data []byte) bool { return len(data) > protocol.MaxMessageBytes-roomForSeal }
	if slices.ContainsFunc(encoded, isTooLong) {
		return nil, fmt.Errorf("a %s message is past the limit of %d MiB; use a smaller batch", request.Kind(), protocol.MaxMessageBytes>>20)
	}
	return encoded, nil
}

// send puts a request on its way for the first time. What fits in a window goes at once.
func (n *network) send(ctx context.Context, x *exchange, peers []*peer, encoded [][]byte) {
	isForEveryConsumer := peers[0] != n.tally && len(peers) == len(n.present())
	// An invitation goes to each alone: in a blind negotiation it brings the key that opens broadcasts.
	isBroadcast := isForEveryConsumer && x.request != n.invitation && n.discretion == nil
	var parcels []parcel
	if isBroadcast {
		parcels = []parcel{{n.Kit.Room.All(n.store.Negotiation), x.serial, seal(n.group, x.serial, encoded[0])}}
	} else {
		for i, p := range peers {
			parcels = append(parcels, n.parcelFor(p, x.serial, encoded[i]))
		}
	}
	size := 0
	for _, one := range parcels {
		size += len(one.data)
	}
	if size <= wire.Window {
		for _, one := range parcels {
			n.publish(one)
		}
		return
	}

	x.mu.Lock()
	defer x.mu.Unlock()
	if isBroadcast {
		n.pace(ctx, x, peers, parcels...)
		return
	}
	for i, p := range peers {
		n.pace(ctx, x, []*peer{p}, parcels[i])
	}
}

// repeat sends again what peers have missed, and reports whether none is left to wait for.
func (n *network) repeat(ctx context.Context, x *exchange) (done bool, err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	for p, w := range x.waiting {
		if w.needs == needsNothing || w.resent || w.isSending {
			continue
		}
		parcels, err := n.parcelsToRepeat(p, x.serial, w)
		if err != nil {
			return false, err
		}
		n.pace(ctx, x, []*peer{p}, parcels...)
		w.attempt++
		w.needs = needsNothing
		w.resent = true
	}
	return len(x.waiting) == 0, nil
}

// parcelsToRepeat returns the request, after all that the peer needs first.
func (n *network) parcelsToRepeat(p *peer, serial uint64, w *wait) (parcels []parcel, err error) {
	if w.needs == needsHistory {
		for _, earlier := range n.history(p) {
			encoded, err := n.encode([]*peer{p}, earlier)
			if err != nil {
				return nil, err
			}
			parcels = append(parcels, n.parcelFor(p, historySerial, encoded[0]))
		}
	}
	if p != n.tally { // a second copy must show itself before its answer can count
		parcels = append(parcels, n.rollCall(p))
	}
	return append(parcels, n.parcelFor(p, serial, w.request)), nil
}

// pace sends parcels in the background, as fast as the slowest of the peers takes them. The caller holds x.mu.
func (n *network) pace(ctx context.Context, x *exchange, peers []*peer, parcels ...parcel) {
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
			n.sender.Send(ctx, one.subject, one.serial, one.data, recipients...)
		}
		x.mu.Lock()
		defer x.mu.Unlock()
		for _, w := range waits {
			w.isSending = false
		}
		x.signal()
	})
}

func (n *network) parcelFor(p *peer, serial uint64, data []byte) parcel {
	return parcel{n.Kit.Room.Down(p.name, n.store.Negotiation), serial, seal(p.sealKey, serial, data)}
}

// probeFor is never sealed, so that a party with no keys yet can answer it.
func (n *network) probeFor(p *peer, serial uint64, attempt int) parcel {
	return parcel{n.Kit.Room.Down(p.name, n.store.Negotiation), serial, protocol.Encode(nil, &protocol.Probe{Attempt: attempt})}
}

func (n *network) publish(one parcel) { wire.Publish(n.conn, one.subject, one.serial, one.data) }

// seal leaves the message plain if there is no key, as in an open negotiation.
func seal(key *protocol.Key, serial uint64, data []byte) []byte {
	if key == nil {
		return data
	}
	return protocol.Encode(nil, key.Seal(serial, data))
}

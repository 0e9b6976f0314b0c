package wire_test

import (
	"bytes"
	"context"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
)

func (l *link) recipient() *wire.Recipient {
	recipient, err := wire.NewRecipient(l.shop, room, name)
	if err != nil {
		l.t.Fatal(err)
	}
	return recipient
}

func TestALongMessageGoesBothWaysOnThePartysReceipts(t *testing.T) {
	l := newLink(t)
	l.serve(wire.Service{})
	id := uuid.NewString()
	message := longMessage()
	recipient := l.recipient()
	ctx, cancel := context.WithTimeout(t.Context(), hang)
	defer cancel()
	wire.NewSender(l.shop).Send(ctx, room.Down(name, id), 1, message, recipient)
	if confirmed := int(recipient.Confirmed()); confirmed < len(message)-wire.Window-wire.Stride {
		t.Errorf("it sent %d bytes on receipts for %d", len(message), confirmed)
	}
	if !bytes.Equal(l.answerTo(id, 1), message) {
		t.Error("the echo differs")
	}
}

func TestTheSenderStopsAWindowAheadOfAPartyUntilItIsExcused(t *testing.T) {
	l := newLink(t)
	inbox := l.subscribe(l.party, room.Down(name, "*"))
	id := uuid.NewString()
	message := longMessage()
	recipient := l.recipient()
	var sending sync.WaitGroup
	t.Cleanup(sending.Wait)
	sending.Go(func() { wire.NewSender(l.shop).Send(t.Context(), room.Down(name, id), 1, message, recipient) })

	// A sender that waits asks for the same receipt again. Receipts for more than it has sent must not free it.
	received := 0
	asked := map[uint64]bool{}
	for {
		subject, frame := l.nextFrame(inbox)
		if subject == room.Down(name, id) {
			received += len(frame.Part)
			continue
		}
		if asked[frame.Serial] {
			break
		}
		asked[frame.Serial] = true
		wire.Publish(l.party, strings.Replace(subject, ".down.", ".up.", 1), uint64(len(message)), protocol.Encode(nil, &protocol.Missed{}))
	}
	if received > wire.Window || !recipient.OwesReceipt() {
		t.Fatalf("it sent %d bytes without a receipt; one is owed: %v", received, recipient.OwesReceipt())
	}

	recipient.Excuse()
	for received < len(message) {
		if subject, frame := l.nextFrame(inbox); subject == room.Down(name, id) {
			received += len(frame.Part)
		}
	}
}

package consumer_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/consumer"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

var (
	acme    = brokertest.Member(broker.Consumer, "acme")
	jobShop = brokertest.Member(broker.JobShop, "jobshop")
)

// hang is how long a test waits for what should take a moment.
const hang = 30 * time.Second

// mockShop holds the shop's kit, and sends acme whatever a test likes.
type mockShop struct {
	t       *testing.T
	conn    *nats.Conn
	answers *nats.Subscription
}

func newMockShop(t *testing.T, b *brokertest.Broker) *mockShop {
	conn := b.Connect(t, jobShop)
	return &mockShop{t: t, conn: conn, answers: value(conn.SubscribeSync(acme.Room.Up(acme.Name, "*")))}
}

// running is a consumer on a goroutine of its own.
type running struct {
	stop context.CancelFunc
	// wait returns what Run did.
	wait func() (consumer.Agreement, error)
}

// start runs a consumer until the test ends, and returns once it listens.
func (m *mockShop) start(config consumer.Config) running {
	ctx, stop := context.WithTimeout(m.t.Context(), hang)
	var agreed consumer.Agreement
	var err error
	var done sync.WaitGroup
	done.Go(func() { agreed, err = consumer.Run(ctx, config) })
	m.t.Cleanup(done.Wait)

	id := uuid.NewString()
	for ctx.Err() == nil {
		wire.Publish(m.conn, acme.Room.Down(acme.Name, id), 1, protocol.Encode(nil, &protocol.Probe{}))
		if msg, err := m.answers.NextMsg(10 * time.Millisecond); err == nil && msg.Subject == acme.Room.Up(acme.Name, id) {
			break
		}
	}
	return running{stop: stop, wait: func() (consumer.Agreement, error) {
		done.Wait()
		return agreed, err
	}}
}

// exchange sends an encoded request once, and returns the encoded answer.
func (m *mockShop) exchange(negotiation string, serial uint64, request []byte) []byte {
	m.t.Helper()
	wire.Publish(m.conn, acme.Room.Down(acme.Name, negotiation), serial, request)
	for {
		msg, err := m.answers.NextMsg(hang)
		if err != nil {
			m.t.Fatalf("acme does not answer: %v", err)
		}
		frame := value(protocol.ParseFrame(msg.Data))
		if msg.Subject == acme.Room.Up(acme.Name, negotiation) && frame.Serial == serial {
			return frame.Part
		}
	}
}

// value is for a call that cannot fail unless the test itself is wrong.
func value[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

package e2e

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// mockShop holds the shop's kit, and runs no rounds: it asks one consumer to sign whatever a test likes.
type mockShop struct {
	*deployment
	consumer string
	keys     map[string]string
	conn     *nats.Conn
	answers  *nats.Subscription
	serial   uint64
}

func (d *deployment) mockShop(t *testing.T, consumer string) *mockShop {
	kit := value(broker.OpenKit(d.kit("jobshop")))
	conn, _, err := kit.Connect(t.Context())
	must(t, err)
	t.Cleanup(conn.Close)
	m := &mockShop{deployment: d, consumer: consumer, conn: conn, keys: map[string]string{}}
	m.answers = value(conn.SubscribeSync(broker.DefaultRoom.Up(consumer, "*")))
	for _, party := range d.shop.Parties() {
		m.keys[party] = kit.Keys[party]
	}
	return m
}

// ask repeats a request until it is answered, since the consumer may not be listening yet.
func (m *mockShop) ask(negotiation string, request protocol.Message) protocol.Message {
	m.serial++
	for began := time.Now(); time.Since(began) < hang; {
		wire.Publish(m.conn, broker.DefaultRoom.Down(m.consumer, negotiation), m.serial, protocol.Encode(m.shop, request))
		for {
			msg, err := m.answers.NextMsg(200 * time.Millisecond)
			if err != nil {
				break
			}
			if frame := value(protocol.ParseFrame(msg.Data)); frame.Serial == m.serial {
				return value(protocol.Decode(m.shop, frame.Part))
			}
		}
	}
	m.t.Fatalf("%s does not answer", m.consumer)
	return nil
}

// offer invites the consumer, and asks it to sign a schedule.
func (m *mockShop) offer(negotiation string, rows []schedule.Row, floor *consent.Floor) protocol.Message {
	m.ask(negotiation, &protocol.Invite{Version: m.shop.Version, Problem: value(json.Marshal(m.shop.Problem))})
	offer := consent.Offer{Floor: floor, Result: agreement.Result{
		Version: agreement.VersionFor(m.shop), Negotiation: negotiation, Problem: m.shop.Digest(), Mechanism: "ladder", Schedule: rows, Keys: m.keys,
	}}
	return m.ask(negotiation, &protocol.Sign{Result: value(offer.Bytes())})
}

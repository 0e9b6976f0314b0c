package e2e

import (
	"crypto/tls"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nkeys"

	"github.com/parley/parley/protocol"
)

// tap is a broker whose operator reads everything.
type tap struct {
	t    *testing.T
	conn *nats.Conn
	sub  *nats.Subscription
}

// overheard is one whole message on the broker.
type overheard struct {
	negotiation string
	data        []byte
}

// tappedBroker serves the deployment's own list of users, with so small a payload that most messages are split.
func (d *deployment) tappedBroker(t *testing.T) *tap {
	kit := d.kit("broker")
	options := value(server.ProcessConfigFile(filepath.Join(kit, "users.conf")))
	certificate := value(tls.LoadX509KeyPair(filepath.Join(kit, "broker.crt"), filepath.Join(kit, "broker.key")))
	operator := value(nkeys.CreateUser())
	options.Host, options.Port = "127.0.0.1", value(strconv.Atoi(value(url.Parse(d.urls[0])).Port()))
	options.TLSConfig, options.TLSTimeout, options.AuthTimeout = &tls.Config{Certificates: []tls.Certificate{certificate}}, 60, 60
	options.Nkeys, options.MaxPayload, options.NoSigs = append(options.Nkeys, &server.NkeyUser{Nkey: value(operator.PublicKey()), Account: options.Accounts[0]}), 2048, true
	s := value(server.NewServer(options))
	s.Start()
	t.Cleanup(s.Shutdown)
	if !s.ReadyForConnections(hang) {
		t.Fatal("the broker does not start")
	}
	conn := value(nats.Connect(d.urls[0], nats.Secure(&tls.Config{InsecureSkipVerify: true}), nats.Nkey(value(operator.PublicKey()), operator.Sign), nats.Timeout(hang)))
	t.Cleanup(conn.Close)
	sub := value(conn.SubscribeSync(">"))
	must(t, sub.SetPendingLimits(-1, -1))
	must(t, conn.Flush())
	return &tap{t: t, conn: conn, sub: sub}
}

// messages returns all the traffic so far, and fails on anything that is not a frame of a negotiation.
func (tap *tap) messages() (all []overheard) {
	must(tap.t, tap.conn.Flush())
	assemblers := map[string]*protocol.Assembler{}
	for pending, _, _ := tap.sub.Pending(); pending > 0; pending-- {
		msg := value(tap.sub.NextMsg(hang))
		rest, inRoom := strings.CutPrefix(msg.Subject, "parley.v1.room.main.")
		if !inRoom || msg.Reply != "" || len(msg.Header) > 0 {
			tap.t.Fatalf("unexpected message on %s, with reply %q and headers %v", msg.Subject, msg.Reply, msg.Header)
		}
		if assemblers[rest] == nil {
			assemblers[rest] = new(protocol.Assembler)
		}
		if data := assemblers[rest].Add(value(protocol.ParseFrame(msg.Data))); data != nil {
			all = append(all, overheard{negotiation: rest[strings.LastIndexByte(rest, '.')+1:], data: data})
		}
	}
	return all
}

// Package brokertest starts a real broker, with kits, for a test.
package brokertest

import (
	"path/filepath"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
)

// Broker is a broker on a free loopback port, which stops with the test.
type Broker struct {
	*broker.Server
	Dir string // holds the kits
}

// Start issues kits to the members, and serves them.
func Start(t testing.TB, members ...broker.Member) *Broker {
	t.Helper()
	dir := t.TempDir()
	if _, err := broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:0"}, Members: members}); err != nil {
		t.Fatal(err)
	}
	return Serve(t, dir)
}

// Serve starts the broker of the kits in dir.
func Serve(t testing.TB, dir string) *Broker {
	t.Helper()
	server, err := broker.Start(t.Context(), filepath.Join(dir, "broker"), "")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(server.Close)
	return &Broker{Server: server, Dir: dir}
}

// Member returns a member of the default room.
func Member(role broker.Role, name string) broker.Member {
	return broker.Member{Room: broker.DefaultRoom, Role: role, Name: name}
}

// Kit opens a member's kit and points it at this broker.
func (b *Broker) Kit(t testing.TB, m broker.Member) *broker.Kit {
	t.Helper()
	kit, err := broker.OpenKit(filepath.Join(b.Dir, m.Folder()))
	if err != nil {
		t.Fatal(err)
	}
	kit.URLs = []string{b.URL()}
	return kit
}

// Connect connects as a member until the test ends.
func (b *Broker) Connect(t testing.TB, m broker.Member) *nats.Conn {
	t.Helper()
	conn, _, err := b.Kit(t, m).Connect(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(conn.Close)
	return conn
}

package broker_test

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

var (
	shop   = brokertest.Member(broker.JobShop, "jobshop")
	acme   = brokertest.Member(broker.Consumer, "acme")
	borg   = brokertest.Member(broker.Consumer, "acme.b")
	tally  = brokertest.Member(broker.Tally, "tally")
	abroad = broker.Member{Room: "other", Role: broker.Consumer, Name: "cora"}
)

const room = broker.DefaultRoom

func TestWhoMayUseWhichSubject(t *testing.T) {
	b := brokertest.Start(t, shop, acme, borg, tally, abroad)
	for _, c := range []struct {
		member             broker.Member
		subject            string
		publish, subscribe bool
	}{
		{acme, room.Up("acme", "n"), true, false},
		{acme, room.Down("acme", "n"), false, true},
		{acme, room.All("n"), false, true},
		{acme, room.Up("acme.b", "n"), false, false},
		{acme, room.Down("acme.b", "n"), false, false},
		{acme, room.Down("tally", "n"), false, false},
		{acme, protocol.Root + ".solved." + borg.Token() + ".reply", false, false},
		{acme, protocol.Root + ".solve." + borg.Token() + ".problem", false, false},
		{acme, protocol.Root + ".>", false, false},
		{acme, room.AnyDown(), false, false},
		{acme, "_INBOX.reply", false, false},
		{acme, "$JS.API.INFO", false, false},
		{acme, "$KV.bucket.key", false, false},
		{acme, "$SRV.PING", false, false},
		{acme, "$SYS.REQ.SERVER.PING", false, false},
		{shop, room.Up("acme", "n"), false, true},
		{shop, room.Down("acme", "n"), true, false},
		{shop, abroad.Room.Down("cora", "n"), false, false},
		{tally, room.All("n"), false, false},
		{tally, room.Up("acme", "n"), false, false},
		{abroad, room.All("n"), false, false},
	} {
		allowed := func(act func(*nats.Conn) error) bool {
			conn := b.Connect(t, c.member)
			defer conn.Close()
			if err := errors.Join(act(conn), conn.Flush()); err != nil {
				t.Fatal(err)
			}
			return !errors.Is(conn.LastError(), nats.ErrPermissionViolation)
		}
		publish := allowed(func(conn *nats.Conn) error { return conn.Publish(c.subject, nil) })
		subscribe := allowed(func(conn *nats.Conn) error { _, err := conn.SubscribeSync(c.subject); return err })
		if publish != c.publish || subscribe != c.subscribe {
			t.Errorf("%s on %s: may publish %v, may subscribe %v", c.member.Name, c.subject, publish, subscribe)
		}
	}
}

func TestNobodyConnectsWithoutAKey(t *testing.T) {
	b := brokertest.Start(t, acme)
	refused := func() {
		t.Helper()
		conn, err := nats.Connect(b.URL(), nats.Secure(&tls.Config{InsecureSkipVerify: true}))
		if conn.Close(); !errors.Is(err, nats.ErrAuthorization) {
			t.Fatalf("with no key: %v", err)
		}
	}
	refused()

	_, connected, err := b.Kit(t, acme).Connect(t.Context())
	if err = errors.Join(err, broker.Revoke(filepath.Join(b.Dir, "broker"), room, "acme")); err != nil {
		t.Fatal(err)
	}
	<-connected.Done()
	if _, _, err := b.Kit(t, acme).Connect(t.Context()); !errors.Is(err, broker.ErrRefused) {
		t.Errorf("with a revoked key: %v", err)
	}
	refused() // a broker with no member left must not fall open
}

func TestAKitTrustsOnlyItsOwnBroker(t *testing.T) {
	kit := brokertest.Start(t, acme).Kit(t, acme)
	kit.URLs = []string{brokertest.Start(t, acme).URL()}
	if _, _, err := kit.Connect(t.Context()); err == nil || !strings.Contains(err.Error(), "not the broker that this kit trusts") {
		t.Errorf("got %v", err)
	}
}

func TestABrokerCannotGetAnAgreementSignedAsANonce(t *testing.T) {
	b := brokertest.Start(t, acme)
	certificate, err := tls.LoadX509KeyPair(filepath.Join(b.Dir, "broker", "broker.crt"), filepath.Join(b.Dir, "broker", "broker.key"))
	listener, listenErr := net.Listen("tcp", "127.0.0.1:0")
	if err = errors.Join(err, listenErr); err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	kit := b.Kit(t, acme)
	kit.URLs = []string{"tls://" + listener.Addr().String()}
	go kit.Connect(t.Context()) //nolint:errcheck // it keeps trying until the test ends

	for nonce, signs := range map[string]bool{"an-honest-nonce": true, "parley agreement 1 " + strings.Repeat("0", 64): false} {
		conn, err := listener.Accept()
		if err != nil {
			t.Fatal(err)
		}
		_, _ = io.WriteString(conn, `INFO {"tls_required":true,"auth_required":true,"max_payload":1024,"nonce":"`+nonce+"\"}\r\n")
		_ = conn.SetDeadline(time.Now().Add(time.Minute))
		said := make([]byte, 1024)
		n, _ := tls.Server(conn, &tls.Config{Certificates: []tls.Certificate{certificate}}).Read(said)
		if conn.Close(); strings.Contains(string(said[:n]), `"sig"`) != signs {
			t.Errorf("for the nonce %q the client says %q", nonce, said[:n])
		}
	}
}

func TestIssueNeverReplacesAKey(t *testing.T) {
	dir := t.TempDir()
	issue := func(members ...broker.Member) ([]broker.Member, error) {
		return broker.Issue(broker.Order{Dir: dir, URLs: []string{"tls://127.0.0.1:4222"}, Members: members})
	}
	secrets := func() (all string) {
		for _, name := range []string{"consumers/acme/identity.seed", "broker/broker.key"} {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Mode().Perm() != 0o600 {
				t.Fatalf("%s: %v, %v", name, info, err)
			}
			all += string(data)
		}
		return all
	}
	if _, err := issue(acme); err != nil {
		t.Fatal(err)
	}
	before, imposter := secrets(), acme
	imposter.Key, _ = broker.Keygen(t.TempDir())
	if _, err := issue(acme, borg); err != nil {
		t.Fatal(err)
	}
	if _, err := issue(imposter); err == nil || !strings.Contains(err.Error(), "already has another key") {
		t.Errorf("with another key: %v", err)
	}
	if err := broker.Revoke(filepath.Join(dir, "broker"), room, "acme"); err != nil {
		t.Fatal(err)
	}
	if revoked, err := issue(acme, borg); err != nil || len(revoked) != 1 {
		t.Errorf("a revoked member came back: %v, %v", revoked, err)
	}
	if secrets() != before {
		t.Error("a key changed")
	}
}

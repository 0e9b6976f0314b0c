package wire_test

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"

	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/testing/brokertest"
	"github.com/parley/parley/protocol"
)

const (
	room = broker.DefaultRoom
	name = "acme"
	// hang is how long a test waits for what should take a moment.
	hang = 30 * time.Second
)

// link is the shop's connection and one consumer's, to a real broker.
type link struct {
	t           *testing.T
	shop, party *nats.Conn
	answers     *nats.Subscription // all that the party says
}

func newLink(t *testing.T) *link {
	t.Parallel()
	shop := brokertest.Member(broker.JobShop, "jobshop")
	party := brokertest.Member(broker.Consumer, name)
	b := brokertest.Start(t, shop, party)
	l := &link{t: t, shop: b.Connect(t, shop), party: b.Connect(t, party)}
	l.answers = l.subscribe(l.shop, room.Up(name, "*"))
	return l
}

func (l *link) subscribe(conn *nats.Conn, subject string) *nats.Subscription {
	l.t.Helper()
	subscription, err := conn.SubscribeSync(subject)
	if err := errors.Join(err, conn.Flush()); err != nil {
		l.t.Fatal(err)
	}
	return subscription
}

func (l *link) nextFrame(from *nats.Subscription) (subject string, frame protocol.Frame) {
	l.t.Helper()
	msg, err := from.NextMsg(hang)
	if err == nil {
		frame, err = protocol.ParseFrame(msg.Data)
	}
	if err != nil {
		l.t.Fatal(err)
	}
	return msg.Subject, frame
}

// answerTo returns the party's next message in a negotiation, which must have that serial.
func (l *link) answerTo(id string, serial uint64) []byte {
	l.t.Helper()
	var assembler protocol.Assembler
	for {
		subject, frame := l.nextFrame(l.answers)
		if subject != room.Up(name, id) {
			continue
		}
		if frame.Serial != serial {
			l.t.Fatalf("the answer has the serial %d, want %d", frame.Serial, serial)
		}
		if answer := assembler.Add(frame); answer != nil {
			return answer
		}
	}
}

func (l *link) expect(id string, serial uint64, request, want []byte) {
	l.t.Helper()
	wire.Publish(l.shop, room.Down(name, id), serial, request)
	if got := l.answerTo(id, serial); !bytes.Equal(got, want) {
		l.t.Fatalf("the answer to %q is %q, want %q", request, got, want)
	}
}

func (l *link) expectEcho(id string, serial uint64, request string) {
	l.t.Helper()
	l.expect(id, serial, []byte(request), []byte(request))
}

// served is a party whose sessions echo each request.
type served struct {
	wait       func() error // for Serve to return
	isDeciding atomic.Bool

	mu             sync.Mutex
	opened, closed []string
}

var errBroken = errors.New("the session is broken")

// endings has the requests after which a session returns an error.
var endings = map[string]error{"conclude": wire.ErrConcluded, "leave": wire.ErrLeftOut, "break": errBroken}

type echo struct {
	*served
	id string
}

func (echo) Handle(_ uint64, request []byte) ([]byte, error) {
	return request, endings[string(request)]
}

func (e echo) StillPending() bool { return e.isDeciding.Load() }

func (e echo) Close() error {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.closed = append(e.closed, e.id)
	return nil
}

func (s *served) sessions() (opened, closed []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.opened), slices.Clone(s.closed)
}

// serve returns once the party listens.
func (l *link) serve(service wire.Service) *served {
	s := new(served)
	service.Room = room
	service.Name = name
	service.Open = func(id string) wire.Session {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.opened = append(s.opened, id)
		return echo{s, id}
	}
	ctx, cancel := context.WithTimeout(l.t.Context(), hang)
	l.t.Cleanup(cancel)
	done := make(chan error, 1)
	go func() { done <- wire.Serve(ctx, l.party, service) }()
	s.wait = func() error { return <-done }

	for ctx.Err() == nil {
		wire.Publish(l.shop, room.Down(name, uuid.NewString()), 1, probe(0))
		if _, err := l.answers.NextMsg(10 * time.Millisecond); err == nil {
			break
		}
	}
	return s
}

func probe(attempt int) []byte  { return protocol.Encode(nil, &protocol.Probe{Attempt: attempt}) }
func missed(attempt int) []byte { return protocol.Encode(nil, &protocol.Missed{Attempt: attempt}) }

// longMessage is several windows long, and is no probe.
func longMessage() []byte {
	message := make([]byte, 5*wire.Window)
	_, _ = rand.NewChaCha8([32]byte{}).Read(message[1:])
	return message
}

func TestAProbeIsAnsweredWithoutASession(t *testing.T) {
	l := newLink(t)
	party := l.serve(wire.Service{})
	l.expect(uuid.NewString(), 7, probe(3), missed(3))
	if opened, _ := party.sessions(); len(opened) > 0 {
		t.Errorf("it opened %v", opened)
	}
}

func TestFramesOfTwoNegotiationsMayTakeTurns(t *testing.T) {
	l := newLink(t)
	l.serve(wire.Service{Broadcasts: true})
	first := uuid.NewString()
	second := uuid.NewString()
	const twoBytesAFrame = 19
	for frame := range protocol.Split(1, []byte("to all, in pieces"), twoBytesAFrame) {
		if err := l.shop.Publish(room.All(first), frame); err != nil {
			t.Fatal(err)
		}
		wire.Publish(l.shop, room.Down(name, second), 2, []byte("between"))
	}
	if got := l.answerTo(first, 1); string(got) != "to all, in pieces" {
		t.Errorf("it read %q", got)
	}
}

func TestWhatIsNotForThePartyReachesNoSession(t *testing.T) {
	l := newLink(t)
	party := l.serve(wire.Service{})
	wire.Publish(l.shop, room.All(uuid.NewString()), 1, []byte("a broadcast"))
	wire.Publish(l.shop, room.Down(name, "no-uuid"), 1, []byte("a request"))
	if err := l.shop.Publish(room.Down(name, uuid.NewString()), []byte("no frame")); err != nil {
		t.Fatal(err)
	}
	id := uuid.NewString()
	l.expectEcho(id, 2, "a request")
	if opened, _ := party.sessions(); !slices.Equal(opened, []string{id}) {
		t.Errorf("it opened %v, want only %s", opened, id)
	}
}

func TestProbesGetPendingUntilThePersonHasDecided(t *testing.T) {
	l := newLink(t)
	party := l.serve(wire.Service{})
	id := uuid.NewString()
	pending := protocol.Encode(nil, &protocol.Pending{})
	party.isDeciding.Store(true)
	l.expect(id, 5, pending, pending)
	l.expect(id, 5, probe(0), pending)
	l.expect(id, 6, probe(1), missed(1)) // a roll call
	party.isDeciding.Store(false)
	l.expect(id, 5, probe(0), missed(0))
}

func TestServeSendsTheLastAnswerAndSaysHowItEnded(t *testing.T) {
	for request, want := range map[string]error{"conclude": nil, "leave": wire.ErrLeftOut, "break": errBroken} {
		t.Run(request, func(t *testing.T) {
			l := newLink(t)
			party := l.serve(wire.Service{})
			id := uuid.NewString()
			l.expectEcho(id, 1, request)
			if err := party.wait(); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
			if _, closed := party.sessions(); !slices.Equal(closed, []string{id}) {
				t.Errorf("it closed %v", closed)
			}
		})
	}
}

func TestAPartyStaysForANegotiationThatIsUnderWay(t *testing.T) {
	l := newLink(t)
	party := l.serve(wire.Service{})
	slow := uuid.NewString()
	l.expectEcho(slow, 1, "invite")
	l.expectEcho(uuid.NewString(), 1, "conclude")
	l.expectEcho(slow, 2, "leave")
	if err := party.wait(); err != nil {
		t.Errorf("one negotiation has concluded, yet: %v", err)
	}
}

func TestAPartyThatServesForeverOutlastsAConclusion(t *testing.T) {
	l := newLink(t)
	l.serve(wire.Service{Forever: true})
	l.expectEcho(uuid.NewString(), 1, "conclude")
	l.expectEcho(uuid.NewString(), 1, "invite")
}

func TestTheSessionsThatHaveBeenQuietLongestMakeRoom(t *testing.T) {
	l := newLink(t)
	party := l.serve(wire.Service{})
	busy := uuid.NewString()
	const quiet = 40
	for range quiet {
		l.expectEcho(busy, 1, "rank")
		l.expectEcho(uuid.NewString(), 1, "invite")
	}
	if _, closed := party.sessions(); len(closed) < quiet/2 || slices.Contains(closed, busy) {
		t.Errorf("it closed %d sessions; the busy one: %v", len(closed), slices.Contains(closed, busy))
	}
}

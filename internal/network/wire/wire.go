// Package wire carries the protocol's frames over NATS: [Publish] and [Sender] for
// everyone, and [Serve] for the parties that answer the shop.
package wire

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/google/uuid"
	"github.com/nats-io/nats.go"
	"github.com/rs/zerolog"

	"github.com/parley/parley/protocol"
)

// Sparingly returns a logger for faults that another party can cause at will.
func Sparingly(log zerolog.Logger) zerolog.Logger {
	return log.Sample(&zerolog.BurstSampler{Burst: 5, Period: 10 * time.Second})
}

// Session is a party's side of one negotiation.
type Session interface {
	// Handle returns the encoded answer to an encoded request. An error stops
	// the party once that answer is sent, except for [ErrConcluded] and [ErrLeftOut].
	Handle(serial uint64, request []byte) (answer []byte, err error)
	Close() error
}

// Deliberator is a session that may answer [protocol.Pending].
type Deliberator interface {
	// StillPending reports whether the request would get that answer again.
	StillPending() bool
}

// ErrConcluded is how a session says that its negotiation is over.
var ErrConcluded = errors.New("the negotiation is concluded")

// ErrLeftOut is wrapped by the error of a session whose negotiation goes on without the party.
var ErrLeftOut = errors.New("the shop went on without this consumer")

// Service describes a party that answers the shop.
type Service struct {
	Room protocol.Room
	Name string
	// Broadcasts makes the party listen to what the shop says to all consumers.
	Broadcasts bool
	// Forever keeps the party up after its negotiations have concluded.
	Forever bool
	// Open starts a session when a negotiation is first heard of.
	Open func(negotiation string) Session
}

const (
	// mostSessions bounds memory. A session that is dropped is rebuilt when the shop next asks.
	mostSessions = 16
	// AbandonedAfter is how long a negotiation may be silent and still keep a party up.
	AbandonedAfter = 10 * time.Second
)

type session struct {
	Session
	assembler protocol.Assembler
	heard     time.Time
	pending   uint64 // the serial of the last request if its answer is pending, or else 0
}

// isPending reports whether the request with that serial still waits for a person.
func (s *session) isPending(serial uint64) bool {
	if s == nil || s.pending == 0 || s.pending != serial {
		return false
	}
	s.heard = time.Now()
	deliberator, ok := s.Session.(Deliberator)
	return ok && deliberator.StillPending()
}

type server struct {
	Service
	conn      *nats.Conn
	sender    *Sender
	log       zerolog.Logger
	sessions  map[string]*session
	concluded bool
	leftOut   error // of the latest negotiation that went on without the party
}

// Serve answers all the negotiations that the party is invited to, until one has
// concluded or left it out, and no other is under way.
func Serve(ctx context.Context, conn *nats.Conn, service Service) (err error) {
	s := &server{Service: service, conn: conn, sender: NewSender(conn), log: Sparingly(*zerolog.Ctx(ctx)), sessions: map[string]*session{}}
	// One channel for both subjects keeps the shop's messages in order.
	inbox, subjects := make(chan *nats.Msg, 1024), []string{s.Room.Down(s.Name, "*")}
	if s.Broadcasts {
		subjects = append(subjects, s.Room.All("*"))
	}
	for _, subject := range subjects {
		if _, err := conn.ChanSubscribe(subject, inbox); err != nil {
			return err
		}
	}
	defer func() {
		_ = conn.FlushTimeout(time.Second) // if the last answer is lost, the shop gives up on it
		for id := range s.sessions {
			err = errors.Join(err, s.drop(id))
		}
	}()
	tick := time.NewTicker(time.Second)
	defer tick.Stop()
	for !s.finished() {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-tick.C:
		case msg := <-inbox:
			if err := s.receive(ctx, msg); err != nil {
				return err
			}
		}
	}
	if s.concluded {
		return nil
	}
	return s.leftOut
}

func (s *server) finished() bool {
	if s.Forever || !s.concluded && s.leftOut == nil {
		return false
	}
	for _, session := range s.sessions {
		if time.Since(session.heard) < AbandonedAfter {
			return false
		}
	}
	return true
}

func (s *server) receive(ctx context.Context, msg *nats.Msg) error {
	id := msg.Subject[strings.LastIndexByte(msg.Subject, '.')+1:]
	frame, err := protocol.ParseFrame(msg.Data)
	if err = errors.Join(err, uuid.Validate(id)); err != nil {
		s.log.Warn().Err(err).Msg("refused a message from the job shop")
		return nil
	}
	reply := func(answer []byte) { s.send(ctx, s.Room.Up(s.Name, id), frame.Serial, answer) }
	if frame.Offset == 0 && protocol.Kind(frame.Part[0]) == protocol.KindProbe {
		if s.sessions[id].isPending(frame.Serial) {
			reply(protocol.Encode(nil, &protocol.Pending{}))
		} else if probe, _ := protocol.Decode(nil, frame.Part); probe != nil {
			reply(protocol.Encode(nil, (*protocol.Missed)(probe.(*protocol.Probe))))
		}
		return nil
	}
	session, err := s.session(id)
	if err != nil {
		return err
	}
	request := session.assembler.Add(frame)
	if request == nil {
		return nil
	}
	answer, err := session.Handle(frame.Serial, request)
	reply(answer)
	session.pending = 0
	if protocol.Kind(answer[0]) == protocol.KindPending {
		session.pending = frame.Serial
	}
	switch {
	case errors.Is(err, ErrConcluded):
		s.concluded = true
		return s.drop(id)
	case errors.Is(err, ErrLeftOut):
		s.leftOut = err
		return s.drop(id)
	}
	return err
}

func (s *server) send(ctx context.Context, subject string, serial uint64, answer []byte) {
	if len(answer) <= Window {
		Publish(s.conn, subject, serial, answer)
		return
	}
	s.sender.Send(ctx, subject, serial, answer)
}

func (s *server) session(id string) (*session, error) {
	if s.sessions[id] == nil {
		if len(s.sessions) == mostSessions {
			if err := s.drop(s.stalest()); err != nil {
				return nil, err
			}
		}
		s.sessions[id] = &session{Session: s.Open(id)}
	}
	s.sessions[id].heard = time.Now()
	return s.sessions[id], nil
}

func (s *server) stalest() (stalest string) {
	for id, session := range s.sessions {
		if stalest == "" || session.heard.Before(s.sessions[stalest].heard) {
			stalest = id
		}
	}
	return stalest
}

func (s *server) drop(id string) error {
	defer delete(s.sessions, id)
	return s.sessions[id].Close()
}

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

// Session is a party's side of one negotiation.
type Session interface {
	// Handle returns the encoded answer to an encoded request; there is always one.
	// An error stops the party once that answer is sent, except for [ErrConcluded] and [ErrLeftOut].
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
	// inboxFrames is far more than the shop sends ahead of an answer. It repeats what an overflow drops.
	inboxFrames = 1024
	// lastAnswerPatience is short: if the last answer is lost, the shop gives up on it.
	lastAnswerPatience = time.Second
	// checkEvery is how soon a party that hears nothing notices that its other negotiations are abandoned.
	checkEvery = time.Second
	// AbandonedAfter is how long a negotiation may be silent and still keep a party up.
	AbandonedAfter = 10 * time.Second
)

type session struct {
	Session
	assembler protocol.Assembler
	heard     time.Time
	pending   uint64 // the serial of the last request if its answer is pending, or else 0
}

// isPending reports whether the request with that serial still waits for a person. The session may be nil.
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
	s := &server{
		Service:  service,
		conn:     conn,
		sender:   NewSender(conn),
		log:      Sparingly(*zerolog.Ctx(ctx)),
		sessions: map[string]*session{},
	}
	inbox, err := s.subscribe()
	if err != nil {
		return err
	}
	defer func() {
		_ = conn.FlushTimeout(lastAnswerPatience)
		for id := range s.sessions {
			err = errors.Join(err, s.drop(id))
		}
	}()
	tick := time.NewTicker(checkEvery)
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

// subscribe returns one channel for both subjects, which keeps the shop's messages in order.
func (s *server) subscribe() (<-chan *nats.Msg, error) {
	inbox := make(chan *nats.Msg, inboxFrames)
	subjects := []string{s.Room.Down(s.Name, "*")}
	if s.Broadcasts {
		subjects = append(subjects, s.Room.All("*"))
	}
	for _, subject := range subjects {
		if _, err := s.conn.ChanSubscribe(subject, inbox); err != nil {
			return nil, err
		}
	}
	return inbox, nil
}

func (s *server) finished() bool {
	oneHasEnded := s.concluded || s.leftOut != nil
	if s.Forever || !oneHasEnded {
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
	if err := errors.Join(err, uuid.Validate(id)); err != nil {
		s.log.Warn().Err(err).Msg("refused a message from the job shop")
		return nil
	}
	if Begins(frame, protocol.KindProbe) {
		s.answerProbe(ctx, id, frame)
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
	s.reply(ctx, id, frame.Serial, answer)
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

// answerProbe opens no session: receipts are asked for under an ID that is no negotiation's.
func (s *server) answerProbe(ctx context.Context, id string, frame protocol.Frame) {
	if s.sessions[id].isPending(frame.Serial) {
		s.reply(ctx, id, frame.Serial, protocol.Encode(nil, &protocol.Pending{}))
		return
	}
	message, _ := protocol.Decode(nil, frame.Part) // a probe that cannot be read gets no answer
	if probe, isProbe := message.(*protocol.Probe); isProbe {
		s.reply(ctx, id, frame.Serial, protocol.Encode(nil, &protocol.Missed{Attempt: probe.Attempt}))
	}
}

func (s *server) reply(ctx context.Context, id string, serial uint64, answer []byte) {
	subject := s.Room.Up(s.Name, id)
	if len(answer) <= Window {
		Publish(s.conn, subject, serial, answer)
		return
	}
	s.sender.Send(ctx, subject, serial, answer)
}

// session returns that of a negotiation that has just been heard of, and opens it if need be.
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

package wire

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/protocol"
)

const (
	// Window is the most bytes that are sent ahead of a confirmation. At 256 kbit/s they arrive within the
	// 10 s that a server by default allows for a write, and a round trip of 50 ms still carries 5 MB/s.
	Window = 256 << 10
	// Stride is the size of a paced frame. With several in a window, the link stays busy while one is confirmed.
	Stride = Window / 4
	// flushPatience only has to be long: a link that is dead ends the wait by itself.
	flushPatience = 10 * time.Minute
)

// Publish sends an encoded message at once, split to fit the server; it suits one of up to a [Window].
// Like NATS itself it promises nothing: the shop notices what is lost, and asks again.
func Publish(conn *nats.Conn, subject string, serial uint64, message []byte) {
	for frame := range protocol.Split(serial, message, int(conn.MaxPayload())) {
		if err := conn.Publish(subject, frame); err != nil {
			return
		}
	}
}

// Sender paces long messages. Several may be under way at once, and their frames take turns.
type Sender struct {
	conn      *nats.Conn
	turn      chan struct{} // holds a token while a frame is being sent
	unflushed int           // the bytes that the broker may not have yet
}

// NewSender returns the sender for a connection, which needs only one.
func NewSender(conn *nats.Conn) *Sender {
	return &Sender{conn: conn, turn: make(chan struct{}, 1)}
}

// Send is [Publish], but never more than a [Window] ahead of the broker or of any of the recipients.
// It gives the message up when ctx ends or the connection is lost.
func (s *Sender) Send(ctx context.Context, subject string, serial uint64, message []byte, recipients ...*Recipient) {
	for frame := range protocol.Split(serial, message, min(Stride, int(s.conn.MaxPayload()))) {
		for _, r := range recipients {
			r.awaitRoom(ctx)
		}
		if ctx.Err() != nil {
			return
		}
		if err := s.publish(ctx, subject, frame); err != nil {
			return
		}
		for _, r := range recipients {
			r.noteSent(len(frame))
		}
	}
}

func (s *Sender) publish(ctx context.Context, subject string, frame []byte) error {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if !s.conn.IsConnected() {
		return nats.ErrDisconnected
	}
	if s.unflushed+len(frame) > Window {
		ctx, cancel := context.WithTimeout(ctx, flushPatience)
		defer cancel()
		if err := s.conn.FlushWithContext(ctx); err != nil {
			return err
		}
		s.unflushed = 0
	}
	s.unflushed += len(frame)
	return s.conn.Publish(subject, frame)
}

package jobshop_test

import (
	"slices"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/broker"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// request is a message that a mock consumer has read.
type request struct {
	protocol.Message
	serial uint64
}

// script returns what a mock consumer sends in place of its proper answer: nothing, one message or several.
type script func(r request, proper protocol.Message) []protocol.Message

func send(messages ...protocol.Message) []protocol.Message { return messages }

// mockConsumer likes all schedules alike, and answers as its script says.
type mockConsumer struct {
	kit    *broker.Kit
	conn   *nats.Conn
	script script
	shop   *schedule.Shop
	rungs  int

	mu   sync.Mutex
	read []request
}

// mock plays a consumer until the test ends.
func (s *site) mock(m broker.Member, play script) *mockConsumer {
	c := &mockConsumer{kit: s.Kit(s.t, m), conn: s.Connect(s.t, m), script: play}
	inbox := make(chan *nats.Msg, 1024)
	value(c.conn.ChanSubscribe(m.Room.Down(m.Name, "*"), inbox))
	value(c.conn.ChanSubscribe(m.Room.All("*"), inbox))
	check(c.conn.Flush())
	s.background(func() {
		for {
			select {
			case <-s.t.Context().Done():
				return
			case msg := <-inbox:
				c.receive(msg)
			}
		}
	})
	return c
}

// receive needs no assembler, since the messages of a tiny shop fit in a frame.
func (c *mockConsumer) receive(msg *nats.Msg) {
	frame := value(protocol.ParseFrame(msg.Data))
	r := request{value(protocol.Decode(c.shop, frame.Part)), frame.Serial}
	c.mu.Lock()
	c.read = append(c.read, r)
	c.mu.Unlock()
	negotiation := msg.Subject[strings.LastIndexByte(msg.Subject, '.')+1:]
	for _, answer := range c.script(r, c.properAnswer(r.Message)) {
		wire.Publish(c.conn, c.kit.Room.Up(c.kit.Name, negotiation), r.serial, protocol.Encode(c.shop, answer))
	}
}

func (c *mockConsumer) properAnswer(m protocol.Message) protocol.Message {
	allFirst := func(n int) []int { return slices.Repeat([]int{1}, n) }
	nomination := func(pool, rungs int) protocol.Message {
		c.rungs = rungs
		return &protocol.Nomination{Ranks: allFirst(pool), Rungs: make([]int, rungs)}
	}
	ranking := func(pool, candidates int) protocol.Message {
		if pool == 0 {
			return &protocol.Ranking{Ranks: allFirst(candidates)}
		}
		return &protocol.Ranking{Ranks: allFirst(candidates), Steps: slices.Repeat([]int{c.rungs}, candidates)}
	}
	switch m := m.(type) {
	case *protocol.Probe:
		return &protocol.Missed{Attempt: m.Attempt}
	case *protocol.Invite:
		c.shop = value(m.Shop())
	case *protocol.Nominate:
		return nomination(m.Held+len(m.Added), m.Rungs)
	case *protocol.NominateEnds:
		return nomination(m.Held+m.Added.Candidates(), m.Rungs)
	case *protocol.Rank:
		return ranking(m.Pool, protocol.Candidates(m.Families))
	case *protocol.RankEnds:
		return ranking(m.Pool, m.Ends.Candidates())
	case *protocol.Sign:
		signature, err := value(agreement.Parse(m.Result)).Sign(c.shop, c.kit.Name, c.kit.Identity)
		if err != nil { // it has been left out, and still hears what goes to all
			return &protocol.Refusal{Reason: protocol.BadAgreement}
		}
		return &protocol.Signature{Ed25519: signature}
	}
	return &protocol.Ready{}
}

func (c *mockConsumer) requests() []request {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.read)
}

func properly(_ request, proper protocol.Message) []protocol.Message { return send(proper) }

// always gives one answer to each request of a kind.
func always(kind protocol.Kind, answer protocol.Message) script {
	return func(r request, proper protocol.Message) []protocol.Message {
		if r.Kind() == kind {
			return send(answer)
		}
		return send(proper)
	}
}

package jobshop

import (
	"errors"

	"github.com/parley/parley/internal/live"
	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// leader is a mechanism that can tell its best schedule so far.
type leader interface {
	Leading() (schedule.Chromosome, bool)
}

func (c *chair) reader() live.Reader {
	r := live.Reader{Shop: c.shop, Labels: c.labels, Aims: c.terms.Aims(), Judge: c.standards.Judge}
	if c.sequel != nil {
		r.Before = c.sequel.Previous.Schedule
	}
	return r
}

func (n *network) showLobby() {
	var names []string
	for _, p := range n.withTally(n.consumers) {
		names = append(names, p.name)
	}
	n.live.Begin(live.Inviting, names...)
	for _, name := range n.store.Absent {
		n.live.Stands(name, live.Absent)
	}
}

// showStep tells [Config.Progress] and the live page how far the search is.
func (c *chair) showStep(m mechanism.Mechanism) {
	progress := m.Progress()
	if c.Progress != nil && progress.Stage == c.stage {
		c.Progress(progress.Stage, progress.Round, progress.Rounds)
	}
	if c.live == nil {
		return
	}
	c.live.Progress(progress.Round, progress.Rounds)
	if l, tells := m.(leader); tells && c.live.WantsLeader() {
		if best, exists := l.Leading(); exists {
			c.live.Lead(c.reader(), best)
		}
	}
}

// showAnswer runs on the peer's goroutine.
func (n *network) showAnswer(p *peer, request, answer protocol.Message) {
	switch answer := answer.(type) {
	case *protocol.Ready:
		switch request.(type) {
		case *protocol.Invite, *protocol.Convene:
			n.live.Stands(p.name, live.Present)
		}
	case *protocol.Pending:
		n.live.Stands(p.name, live.Deciding)
	case *protocol.Signature:
		n.live.Stands(p.name, live.Signed)
	case *protocol.Refusal:
		if p == n.tally && answer.Reason == protocol.BadBallot {
			return // that is a consumer's fault
		}
		standing := live.Refused
		if errors.Is(refused(*answer), ErrDeclined) {
			standing = live.Declined
		}
		n.live.Stands(p.name, standing)
	}
}

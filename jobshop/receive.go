package jobshop

import (
	"errors"
	"fmt"

	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// receive validates one frame from a peer, on that peer's own goroutine.
func (n *network) receive(p *peer, data []byte) {
	n.receiving.RLock()
	defer n.receiving.RUnlock()
	x := n.current
	frame, err := protocol.ParseFrame(data)
	if err == nil && frame.Serial == n.asideSerial {
		p.roll.hear(frame)
		return
	}
	if x == nil {
		return // it is late
	}
	if err != nil {
		x.refuse(p, err)
		return
	}
	// A party that has restarted may refuse the invitation that is sent again.
	refusesHistory := frame.Serial == historySerial && wire.Begins(frame, protocol.KindRefusal)
	if frame.Serial != x.serial && !refusesHistory {
		return // late or replayed
	}
	if frame.Length > x.longest {
		x.refuse(p, errors.New("the message is longer than any answer to the request"))
		return
	}
	x.noteArrival(p, frame)
	whole := p.assembler.Add(frame)
	if whole == nil {
		return
	}

	answer, err := n.read(p, x, whole)
	if err != nil {
		x.refuse(p, err)
		return
	}
	if refusal, isRefusal := answer.(*protocol.Refusal); isRefusal {
		n.explain(p, refusal, refusesHistory || x.request == n.invitation)
	}
	n.showAnswer(p, x.request, answer)
	x.hear(p, answer)
}

// explain logs a refusal, with the reason that its sender would give if it could.
func (n *network) explain(p *peer, refusal *protocol.Refusal, isOfInvitation bool) {
	// To a consumer of protocol 1, a later invitation is a message that it cannot read.
	isLaterProtocol := n.invitation.Version > protocol.Version || n.Discreet
	if p != n.tally && isOfInvitation && isLaterProtocol && refusal.Reason == protocol.Malformed {
		refusal.Reason = protocol.OlderProtocol
	}
	if refusal.Reason != protocol.Declined { // that is no fault, and is reported as the outcome
		p.faults.Warn().Msgf("%s refuses, since %s", p.name, refusal.Reason)
	}
}

// read decodes a whole message, unseals it if it can, and checks that it answers the request.
func (n *network) read(p *peer, x *exchange, data []byte) (protocol.Message, error) {
	m, err := protocol.Decode(n.shop, data)
	if err != nil {
		return nil, err
	}
	switch m.(type) {
	case *protocol.Missed, *protocol.Lost, *protocol.Refusal: // these answer any request, and are never sealed
		return m, nil
	}
	_, isRank := x.request.(*protocol.Rank)
	isBallot := isRank || x.request.Kind() == protocol.KindNominate
	if n.Blind && (isBallot || p == n.tally) {
		sealed, ok := m.(*protocol.Sealed)
		if !ok || sealed.Serial != x.serial {
			return nil, fmt.Errorf("a %s message is not sealed for this request", m.Kind())
		}
		if isBallot {
			return sealed, nil // only the tally can open it
		}
		if data, err = p.openKey.Open(sealed); err != nil {
			return nil, err
		}
		if m, err = protocol.Decode(nil, data); err != nil {
			return nil, err
		}
	}
	if err := protocol.CheckAnswer(x.request, m); err != nil {
		return nil, err
	}
	if m.Kind() != protocol.KindPending { // it comes twice a second
		n.recorder.Add(recording.Received, p.name, x.serial, data)
	}
	return m, nil
}

package jobshop

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// receive validates one frame from a peer, on that peer's own goroutine.
func (t *table) receive(p *peer, data []byte) {
	x := t.current.Load()
	frame, err := protocol.ParseFrame(data)
	if err == nil && frame.Serial == t.asideSerial {
		p.roll.hear(frame)
		return
	}
	// A party that has restarted may refuse the invitation that is sent again, with serial 0.
	refusesContext := err == nil && frame.Serial == 0 && frame.Offset == 0 && protocol.Kind(frame.Part[0]) == protocol.KindRefusal
	if x == nil || err == nil && frame.Serial != x.serial && !refusesContext {
		return // late or replayed
	}
	if err == nil && frame.Length > x.longest {
		err = errors.New("the message is longer than any answer to the request")
	}
	var m protocol.Message
	if err == nil {
		x.noteArrival(p, frame)
		if data = p.assembler.Add(frame); data == nil {
			return
		}
		m, err = t.read(p, x, data)
	}
	if err != nil {
		p.faults.Warn().Err(err).Msgf("refused a message from %s", p.name)
	}
	if refusal, ok := m.(*protocol.Refusal); ok {
		// To a party of protocol 1, a later invitation is a message that it cannot read.
		isInvitation := p != t.tally && (refusesContext || x.request == t.invitation)
		if isInvitation && (t.invitation.Version > protocol.Version || t.Discreet) && refusal.Reason == protocol.Malformed {
			refusal.Reason = protocol.OlderProtocol
		}
		if refusal.Reason != protocol.Declined { // that is no fault, and is reported as the outcome
			p.faults.Warn().Msgf("%s refuses, since %s", p.name, refusal.Reason)
		}
	}
	t.showAnswer(p, x.request, m)
	x.hear(p, m, err)
}

func (t *table) read(p *peer, x *exchange, data []byte) (protocol.Message, error) {
	m, err := protocol.Decode(t.shop, data)
	if err != nil {
		return nil, err
	}
	if kind := m.Kind(); kind == protocol.KindMissed || kind == protocol.KindLost || kind == protocol.KindRefusal {
		return m, nil
	}
	_, isRank := x.request.(*protocol.Rank)
	isBallot := isRank || x.request.Kind() == protocol.KindNominate
	if t.Blind && (isBallot || p == t.tally) {
		sealed, ok := m.(*protocol.Sealed)
		if !ok || sealed.Serial != x.serial {
			return nil, fmt.Errorf("a %s message is not sealed for this request", m.Kind())
		}
		if isBallot {
			return sealed, nil // only the tally can open it
		}
		if data, err = p.hear.Open(sealed); err != nil {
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
		t.recorder.Add(recording.Received, p.name, x.serial, data)
	}
	return m, nil
}

// record notes a request as the shop knows it: whole, though a discreet consumer gets only its part.
func (t *table) record(peers []*peer, serial uint64, request protocol.Message, encoded []byte) {
	switch {
	case t.recorder == nil:
	case peers[0] == t.tally:
		t.recordForTally(serial, request)
	case t.discretion != nil:
		t.recorder.Add(recording.Sent, recording.Everyone, serial, protocol.Encode(t.shop, request))
	default:
		t.recorder.Add(recording.Sent, recording.Everyone, serial, encoded)
	}
}

// recordForTally leaves out the content of the sealed ballots, which the shop only relays.
func (t *table) recordForTally(serial uint64, request protocol.Message) {
	unread := func(ballots []protocol.Message) []protocol.Message {
		ballots = slices.Clone(ballots)
		for p, ballot := range ballots {
			if sealed, ok := ballot.(*protocol.Sealed); ok {
				ballots[p] = &protocol.Sealed{Serial: sealed.Serial}
			}
		}
		return ballots
	}
	switch r := request.(type) {
	case *protocol.Count:
		count := *r
		count.Ballots, request = unread(r.Ballots), &count
	case *protocol.Calibrate:
		calibrate := *r
		calibrate.Ballots, request = unread(r.Ballots), &calibrate
	}
	t.recorder.Add(recording.Sent, protocol.TallyParty, serial, protocol.Encode(nil, request))
}

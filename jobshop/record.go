package jobshop

import (
	"slices"

	"github.com/parley/parley/internal/storage/recording"
	"github.com/parley/parley/protocol"
)

// record notes a request as the shop knows it: whole, though a discreet consumer gets only its part.
func (n *network) record(peers []*peer, serial uint64, request protocol.Message, encoded []byte) {
	switch {
	case n.recorder == nil:
	case peers[0] == n.tally:
		n.recordForTally(serial, request)
	case n.discretion != nil:
		n.recorder.Add(recording.Sent, recording.Everyone, serial, protocol.Encode(n.shop, request))
	default:
		n.recorder.Add(recording.Sent, recording.Everyone, serial, encoded)
	}
}

// recordForTally leaves out the content of the sealed ballots, which the shop only relays.
func (n *network) recordForTally(serial uint64, request protocol.Message) {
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
		count.Ballots = unread(r.Ballots)
		request = &count
	case *protocol.Calibrate:
		calibrate := *r
		calibrate.Ballots = unread(r.Ballots)
		request = &calibrate
	}
	n.recorder.Add(recording.Sent, protocol.TallyParty, serial, protocol.Encode(nil, request))
}

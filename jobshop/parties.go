package jobshop

import (
	"context"
	"errors"
	"fmt"

	"github.com/parley/parley/internal/search/ladder"
	"github.com/parley/parley/protocol"
)

// consumers is the network as a mechanism sees it.
type consumers struct{ *network }

// Ask returns an answer for each consumer, which is nil for one that is absent.
func (n consumers) Ask(ctx context.Context, request protocol.Message) ([]protocol.Message, error) {
	present := n.present()
	replies, err := n.exchange(ctx, present, request, n.usualOnFault())
	if err != nil {
		return nil, err
	}
	var faults []error
	answers := make([]protocol.Message, len(n.consumers), len(n.consumers)+1) // with room for the shop's own
	for i, p := range present {
		answers[p.consumer] = replies[i].answer
		if replies[i].err != nil {
			faults = append(faults, n.giveUp(p, replies[i].err))
		}
		if errors.Is(replies[i].err, errTwoCopies) && request != n.invitation {
			n.isSearchSpoilt = true
		}
	}
	if nominate, isNominate := request.(*protocol.Nominate); isNominate {
		n.rememberPool(nominate)
	}
	if err := errors.Join(faults...); err != nil {
		return answers, err
	}
	if n.isSearchSpoilt {
		return nil, errSearchAgain
	}
	return answers, nil
}

// rememberPool keeps the requests that have built the consumers' pool, for one that restarts.
func (n consumers) rememberPool(nominate *protocol.Nominate) {
	if nominate.Held == 0 {
		n.pool = nil
	}
	n.pool = append(n.pool, nominate)
}

// blindTally is the tally's own process, as the ladder sees it.
type blindTally struct{ *network }

func (n blindTally) Calibrate(ctx context.Context, request *protocol.Calibrate) error {
	_, err := n.ask(ctx, request, request.Ballots)
	n.calibration = []protocol.Message{request}
	return err
}

func (n blindTally) Count(ctx context.Context, request *protocol.Count) (ladder.Verdict, error) {
	answer, err := n.ask(ctx, request, request.Ballots)
	if err != nil {
		return ladder.Verdict{}, err
	}
	verdict := answer.(*protocol.Verdict)
	return ladder.Verdict{Winners: verdict.Winners, Objectors: verdict.Objectors}, nil
}

// ask tries again without a ballot that the tally finds invalid, if the shop may.
func (n blindTally) ask(ctx context.Context, request protocol.Message, ballots []protocol.Message) (protocol.Message, error) {
	for {
		replies, err := n.exchange(ctx, []*peer{n.tally}, request, stopAtFault)
		if err != nil {
			return nil, err
		}
		if replies[0].err == nil {
			return replies[0].answer, nil
		}
		r, _ := errors.AsType[refused](replies[0].err)
		consumerBallots := len(ballots) - 1 // the last is the shop's own
		blamesConsumer := r.Reason == protocol.BadBallot && r.Party < consumerBallots && ballots[r.Party] != nil
		if !blamesConsumer {
			return nil, fmt.Errorf("the tally: %w", replies[0].err)
		}
		if err := n.giveUp(n.consumers[r.Party], errors.New("the tally finds its ballot invalid")); err != nil {
			return nil, err
		}
		ballots[r.Party] = nil
	}
}

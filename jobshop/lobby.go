package jobshop

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"slices"

	"github.com/parley/parley/internal/search/mechanism"
	"github.com/parley/parley/protocol"
)

// newInvitation draws a new group key for a blind negotiation, so that none need be stored.
func (c *chair) newInvitation() (*protocol.Invite, error) {
	problem, err := json.Marshal(c.shop.Public().Problem)
	if err != nil {
		return nil, err
	}
	invitation := &protocol.Invite{Version: c.shop.Version, Problem: problem}
	if c.Blind {
		invitation.Tally = c.Kit.Keys[protocol.TallyParty]
		invitation.GroupKey = make([]byte, protocol.GroupKeySize)
		rand.Read(invitation.GroupKey)
	}
	return invitation, c.addSequel(invitation, c.shop)
}

// invite is the lobby: it returns when every party has accepted.
func (n *network) invite(ctx context.Context) error {
	n.log.Info().Str("problem", n.shop.Digest()).Msg("inviting the parties")
	answers, err := consumers{n}.Ask(ctx, n.invitation)
	if err != nil {
		return err
	}
	if n.sequel != nil {
		isNews := func(answer protocol.Message) bool { return answer != nil && answer.Kind() == protocol.KindNews }
		n.sequel.othersHaveNews = slices.ContainsFunc(answers, isNews)
	}
	if n.tally != nil {
		if _, err := (blindTally{n}).ask(ctx, n.convention(), nil); err != nil {
			return err
		}
	}
	n.store.Declined = nil
	n.log.Info().Msg("all parties are present")
	return nil
}

func (n *network) convention() protocol.Message {
	return &protocol.Convene{Parties: n.shop.Parties(), Shares: mechanism.Shares(n.shop)}
}

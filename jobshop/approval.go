package jobshop

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/desk"
	"github.com/parley/parley/protocol"
)

func (c *chair) desk() desk.Desk { return desk.Desk{Kit: c.Kit.Dir, Out: c.Out} }

// consider binds the shop to a proposal, and returns the wait for its own approval.
func (c *chair) consider(proposal agreement.Proposal) (wait func(context.Context) error, err error) {
	negotiation := c.store.Negotiation
	ledger := consent.NewLedger(c.Kit.Dir, c.Out)
	signedBefore, err := ledger.Consider(negotiation, proposal.Digest)
	if err != nil {
		return nil, err
	}
	sign := func() error {
		if err := ledger.Sign(negotiation, proposal.Digest); err != nil {
			return err
		}
		return c.desk().Clear(negotiation)
	}
	if !c.needsApproval() || signedBefore {
		return func(context.Context) error { return nil }, sign()
	}

	page, err := c.report(proposal.Result)
	if err != nil {
		return nil, err
	}
	approve, err := c.desk().Post(page, proposal, c.Approve)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) error {
		c.log.Info().Str("out", c.Out).Msg("waiting for approval")
		isApproved, err := approve(ctx, proposal)
		if err != nil {
			return err
		}
		if !isApproved {
			declined := fmt.Errorf("the job shop has %w: the proposal was not approved", ErrDeclined)
			return errors.Join(declined, c.desk().Clear(negotiation))
		}
		return sign()
	}, nil
}

// stopAsking takes back the proposal of a signing that has failed. A shop that
// is being stopped leaves it on the desk, to be answered before it is back.
func (c *chair) stopAsking(ctx context.Context) error {
	if ctx.Err() == nil {
		return c.desk().Withdraw(c.store.Negotiation)
	}
	return nil
}

// noteApprovals keeps on disk whose people have yet to decide, so that the shop is as patient after a restart.
func (n *network) noteApprovals(x *exchange) error {
	if x.request.Kind() != protocol.KindSign {
		return nil
	}
	before := slices.Clone(n.store.Awaited)
	x.mu.Lock()
	for p, w := range x.all {
		isListed := slices.Contains(n.store.Awaited, p.name)
		isOver := w.reply.answer != nil || w.reply.err != nil
		switch {
		case isOver && isListed:
			n.store.Awaited = slices.DeleteFunc(n.store.Awaited, func(name string) bool { return name == p.name })
		case !isOver && !isListed && w.reply.pending:
			n.store.Awaited = append(n.store.Awaited, p.name)
			n.log.Info().Msgf("%s is waiting for a person's approval", p.name)
		}
	}
	x.mu.Unlock()
	if slices.Equal(before, n.store.Awaited) {
		return nil
	}
	return n.store.save()
}

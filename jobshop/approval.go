package jobshop

import (
	"context"
	"errors"
	"fmt"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/desk"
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
	if c.Approve == nil && !c.AskPerson || signedBefore {
		return func(context.Context) error { return nil }, sign()
	}

	page, err := c.report(proposal.Result)
	if err != nil {
		return nil, err
	}
	approve, err := c.desk().Post(page, proposal, c.Approve)
	return func(ctx context.Context) error {
		c.log.Info().Str("out", c.Out).Msg("waiting for approval")
		switch approved, err := approve(ctx, proposal); {
		case err != nil:
			return err
		case !approved:
			return errors.Join(fmt.Errorf("the job shop has %w: the proposal was not approved", ErrDeclined), c.desk().Clear(negotiation))
		}
		return sign()
	}, err
}

// stopAsking takes back the proposal of a signing that has failed. A shop that
// is being stopped leaves it on the desk, to be answered before it is back.
func (c *chair) stopAsking(ctx context.Context) error {
	if ctx.Err() == nil {
		return c.desk().Withdraw(c.store.Negotiation)
	}
	return nil
}

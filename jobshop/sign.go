package jobshop

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

// hearObjectors asks those whose rankings called the winner unacceptable, before anyone else. If their
// limits make them decline, nobody is bound yet, so the result is dropped and the next search is free to find another.
func (c *chair) hearObjectors(ctx context.Context) error {
	var ownObjection error
	if slices.Contains(c.store.Objectors, schedule.ShopParty) {
		_, ownObjection = c.review()
	}
	awaited := slices.Clone(c.store.Awaited)
	objectors := slices.DeleteFunc(c.network.present(), func(p *peer) bool { return !slices.Contains(c.store.Objectors, p.name) })
	replies, err := c.askToSign(ctx, objectors, c.offer(), waitForTheRest)
	if err != nil {
		return err
	}

	faults := []error{ownObjection}
	objects := ownObjection != nil
	mayBeBound := false
	for i, p := range objectors {
		reply := replies[i]
		if reply.err == nil { // it ranked by blurred limits, or has changed them since
			mayBeBound = true
			continue
		}
		objects = true
		faults = append(faults, c.network.giveUp(p, reply.err))
		// A party binds itself before it asks its person, and a silent one may have signed.
		isPastLimits := errors.Is(reply.err, ErrDeclined) && !reply.pending && !slices.Contains(awaited, p.name)
		if !isPastLimits && !slices.Contains(c.store.Absent, p.name) {
			mayBeBound = true
		}
	}
	c.store.Objectors = nil
	if objects && !mayBeBound {
		c.store.Result = nil
		c.store.ClosedEarly = false
	}
	faults = append(faults, c.store.save())
	return errors.Join(faults...)
}

// sign has the shop and every consumer consent, all at the same time, and dates the result.
func (c *chair) sign(ctx context.Context) error {
	proposal, err := c.review()
	if err != nil {
		return errors.Join(err, c.store.save())
	}
	c.live.Propose(c.reader(), proposal)
	awaitApproval, err := c.consider(proposal)
	if err != nil {
		return err
	}
	var result *agreement.Result
	group, signing := errgroup.WithContext(ctx)
	group.Go(func() error { return awaitApproval(signing) })
	group.Go(func() (err error) {
		result, err = c.gatherSignatures(signing)
		return err
	})
	if err := group.Wait(); err != nil {
		if errors.Is(err, ErrDeclined) && c.store.Declined == nil {
			c.store.Declined = []string{schedule.ShopParty}
		}
		return errors.Join(err, c.stopAsking(ctx), c.store.save())
	}

	if err := c.countersign(result, c.shop, time.Now()); err != nil {
		return err
	}
	c.store.Result = result
	return nil
}

// countersign adds the shop's signature and the time of the agreement to a result, or to a consumer's part of one.
func (c *chair) countersign(result *agreement.Result, shop *schedule.Shop, at time.Time) error {
	signature, err := result.Sign(shop, schedule.ShopParty, c.Kit.Identity)
	if err != nil {
		return err
	}
	if err := result.AddSignature(shop, schedule.ShopParty, signature); err != nil {
		return err
	}
	return result.Date(shop, at, c.Kit.Identity)
}

// review holds the result against the shop's own limits and the floor.
func (c *chair) review() (proposal agreement.Proposal, err error) {
	offer := c.offer()
	plan, err := offer.Check(c.shop)
	if err != nil {
		return proposal, err
	}
	floor, err := offer.Floor.Outcome(c.shop)
	if err != nil {
		return proposal, err
	}
	cost, err := c.standards.Review(c.shop.Outcome(plan), floor)
	if errors.Is(err, consent.ErrPastLimits) {
		c.store.Declined = append(c.store.Declined, schedule.ShopParty)
		err = fmt.Errorf("the job shop has %w: %w", ErrDeclined, err)
	}
	return agreement.Proposal{Result: &offer.Result, Digest: consent.Digest(&offer.Result, plan), Cost: cost}, err
}

// gatherSignatures has every consumer that is present sign. Who is absent is part
// of what they sign, so it starts over if someone drops out meanwhile.
func (c *chair) gatherSignatures(ctx context.Context) (*agreement.Result, error) {
	for {
		offer := c.offer()
		signers := c.network.present()
		replies, err := c.askToSign(ctx, signers, offer, c.network.usualOnFault())
		if err != nil {
			return nil, err
		}
		var faults []error
		for i, p := range signers {
			fault := replies[i].err
			if signature, ok := replies[i].answer.(*protocol.Signature); ok {
				fault = offer.AddSignature(c.shop, p.name, signature.Ed25519)
			}
			if fault != nil {
				faults = append(faults, c.network.giveUp(p, fault))
			}
		}
		if err := errors.Join(faults...); err != nil {
			return nil, err
		}
		if slices.Equal(offer.Absent, c.store.Absent) {
			return &offer.Result, nil
		}
	}
}

func (c *chair) askToSign(ctx context.Context, signers []*peer, offer *consent.Offer, policy onFault) ([]reply, error) {
	unsigned, err := offer.Bytes()
	if err != nil || len(signers) == 0 {
		return nil, err
	}
	return c.network.exchange(ctx, signers, &protocol.Sign{Result: unsigned}, policy)
}

// offer returns the checkpoint's result as those who are present are to sign it.
func (c *chair) offer() *consent.Offer {
	offer := &consent.Offer{Result: *c.store.Result, Floor: c.store.Floor}
	offer.Absent = slices.Clone(c.store.Absent)
	offer.Signatures = nil
	offer.AgreedAt = time.Time{}
	offer.Stamp = ""
	offer.Keys = map[string]string{}
	for _, name := range c.shop.Parties() {
		if !slices.Contains(offer.Absent, name) {
			offer.Keys[name] = c.Kit.Keys[name]
		}
	}
	return offer
}

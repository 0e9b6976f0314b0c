package consumer

import (
	"errors"
	"slices"

	"github.com/parley/parley/agreement"
	"github.com/parley/parley/internal/consent"
	"github.com/parley/parley/internal/network/wire"
	"github.com/parley/parley/internal/objective"
	"github.com/parley/parley/internal/storage/archive"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

func (s *session) sign(request *protocol.Sign) (protocol.Message, error) {
	offer, err := consent.ParseOffer(request.Result)
	if err != nil {
		return nil, badAgreement(err)
	}
	proposal, err := s.review(offer)
	if err != nil {
		return nil, err
	}
	signedBefore, err := s.ledger.Consider(s.id, proposal.Digest)
	if errors.Is(err, consent.ErrAnother) {
		return nil, badAgreement(err)
	}
	if err != nil {
		return nil, ownFault(err)
	}
	s.showProposal(proposal)
	if s.needsApproval() && !signedBefore {
		isApproved, err := s.seekApproval(proposal)
		if err != nil {
			return nil, err
		}
		if !isApproved {
			return &protocol.Pending{}, nil
		}
	}
	if err := errors.Join(s.ledger.Sign(s.id, proposal.Digest), s.desk.Clear(s.id)); err != nil {
		return nil, ownFault(err)
	}
	signature, err := offer.Sign(s.shop, s.Kit.Name, s.Kit.Identity)
	if err != nil {
		return nil, badAgreement(err)
	}
	return &protocol.Signature{Ed25519: signature}, nil
}

// review holds an offer against the rules of the shop, the consumer's limits and the floor.
func (s *session) review(offer *consent.Offer) (proposal agreement.Proposal, err error) {
	plan, err := s.check(&offer.Result)
	if err != nil {
		return proposal, badAgreement(err)
	}
	floor, err := s.problem.outcomeOf(offer.Floor)
	if err != nil {
		return proposal, badAgreement(err)
	}
	cost, err := s.preferences.Review(s.shop.Outcome(plan), floor)
	switch {
	case errors.Is(err, consent.ErrPastLimits):
		return proposal, s.declined(err)
	case errors.Is(err, consent.ErrBelowFloor):
		return proposal, badAgreement(err)
	case err != nil:
		return proposal, ownFault(err)
	}
	return agreement.Proposal{Result: &offer.Result, Digest: consent.Digest(&offer.Result, plan), Cost: cost}, nil
}

// conclude has the copy on disk before it tells the shop so.
func (s *session) conclude(request *protocol.Conclude) (protocol.Message, error) {
	result, err := agreement.Parse(request.Result)
	if err != nil {
		return nil, badAgreement(err)
	}
	plan, err := s.check(result)
	if err != nil {
		return nil, badAgreement(err)
	}
	if err := result.Verify(s.shop, nil); err != nil {
		return nil, badAgreement(err)
	}
	if err := s.keep(result); err != nil {
		return nil, ownFault(err)
	}
	agreed, err := objective.AppraiseOne(s.preferences.Judge, s.shop.Outcome(plan))
	if err == nil && !s.NoReport {
		err = s.writeReport(result)
	}
	if err != nil {
		return nil, ownFault(err)
	}
	s.log.Info().Str("out", s.Out).Msg("kept the signed schedule")
	s.latest = Agreement{Result: result, Cost: agreed.Cost}
	if s.Agreed != nil {
		s.Agreed(s.latest)
	}
	return &protocol.Ready{}, wire.ErrConcluded
}

// keep stores a signed result, and what a later renegotiation needs to know of it.
func (s *session) keep(result *agreement.Result) error {
	kept, err := archive.Open(s.places()...)
	if err != nil {
		return err
	}
	papers := consent.Papers{Kit: s.Kit.Dir, Out: s.Out, KitOnly: s.NoReport}
	return papers.Keep(kept, result, s.shop, consent.ConsumerTerms(s.shop, s.preferences.terms))
}

// check adds what the consumer knows better than any verifier: which
// negotiation this is, and its own key and the shop's.
func (s *session) check(result *agreement.Result) (schedule.Schedule, error) {
	isDiscreetWhole := result.Discreet != nil && !result.IsPart() // that is the shop's alone
	isOfThisMode := result.Blind == (s.blind != nil) && result.IsPart() == s.Kit.Discreet && !isDiscreetWhole
	switch {
	case slices.Contains(result.Absent, s.Kit.Name):
		return nil, wire.ErrLeftOut
	case result.Negotiation != s.id || !isOfThisMode:
		return nil, errors.New("the result is that of another negotiation")
	case result.Keys[s.Kit.Name] != s.Kit.Key || result.Keys[schedule.ShopParty] != s.keys[schedule.ShopParty]:
		return nil, errors.New("the result lists a key that differs from the kit's")
	}
	if err := s.checkLink(result); err != nil {
		return nil, err
	}
	return result.Check(s.shop)
}
